// Package formats tells the commands what the table of image formats in
// imagecodec/imagefile holds, which that package does not export. The facts are
// here once imagefile is imported.
package formats

import (
	"errors"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// ErrNotImage is the cause when a file is refused because it is no image of
// any kind, rather than a damaged one or one that cannot be read.
var ErrNotImage = errors.New("not an image")

// Facts is what the commands need to know of one format.
type Facts struct {
	Format raster.Format
	// Extensions are in lower case, with the dot, the usual one first. One may have two parts, as ".nii.gz".
	Extensions []string
	Writable   bool
}

// A List is some of the formats, in the table's order.
type List []Facts

var all List

// Publish is for package imagefile, which hands over its table once.
func Publish(table List) { all = table }

// Readable returns every format.
func Readable() List { return all }

// Writable returns the formats that pages can be written in.
func Writable() List {
	return slices.DeleteFunc(slices.Clone(all), func(f Facts) bool { return !f.Writable })
}

// String names the formats for a sentence: "PNG, BMP or TIFF".
func (l List) String() string {
	names := make([]string, len(l))
	for i, f := range l {
		names[i] = f.Format.String()
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}

// Extensions returns the extensions of all the formats.
func (l List) Extensions() (extensions []string) {
	for _, f := range l {
		extensions = append(extensions, f.Extensions...)
	}
	return extensions
}

// ExtensionOf returns the end of a file name, as it is spelled there, that is
// an extension of one of the formats, or "".
func (l List) ExtensionOf(name string) string {
	for _, f := range l {
		for _, extension := range f.Extensions {
			if end := name[max(len(name)-len(extension), 0):]; strings.EqualFold(end, extension) {
				return end
			}
		}
	}
	return ""
}
