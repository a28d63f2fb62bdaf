// Package access lets this module do with an imagecodec.Writer or Reader what
// the public API does not offer. Each embeds a type from here that has no
// exported field or method.
package access

import (
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/memory"
)

// MaxRecipeBytes is the most content that one recipe record holds.
const MaxRecipeBytes = 8 << 20

// A Writer is an *imagecodec.Writer.
type Writer interface{ writing() *Writing }

// Writing is the part of a Writer that this package reaches.
type Writing struct {
	setOriginal func(raster.Original)
	writeRecipe func([]byte) error
}

// NewWriting is for package imagecodec.
func NewWriting(setOriginal func(raster.Original), writeRecipe func([]byte) error) Writing {
	return Writing{setOriginal, writeRecipe}
}

func (w *Writing) writing() *Writing { return w }

// SetOriginal sets the file record, before the first page or recipe. The file
// may then have any grade, and no pages. A fault fails the Writer's next call.
func SetOriginal(w Writer, o raster.Original) { w.writing().setOriginal(o) }

// WriteRecipe adds a recipe record after the pages written so far. It does not
// keep content. An error may come from a later call.
func WriteRecipe(w Writer, content []byte) error { return w.writing().writeRecipe(content) }

// A Reader is an *imagecodec.Reader.
type Reader interface{ reading() *Reading }

// Reading is the part of a Reader that this package reaches.
type Reading struct{ onRecipe func(func([]byte) error) }

// NewReading is for package imagecodec.
func NewReading(onRecipe func(func([]byte) error)) Reading { return Reading{onRecipe} }

func (r *Reading) reading() *Reading { return r }

// OnRecipe has ReadPage call take with the content of each recipe record, after
// the pages before it have been returned. The content lasts for the call, and
// an error ends the reading. A file without pages then ends in io.EOF.
//
// Call it before the first ReadPage. It has no effect with the options Page or Salvage.
func OnRecipe(r Reader, take func(content []byte) error) { r.reading().onRecipe(take) }

// Recycle gives up a page whose samples nobody uses any more, so that a later page can have their memory.
func Recycle(page *raster.Page) {
	buffers := make([][]byte, len(page.Planes))
	for i, plane := range page.Planes {
		buffers[i] = plane.Pix
	}
	memory.Recycle(buffers...)
	page.Planes = nil
}
