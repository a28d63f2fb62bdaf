// Package locate describes where a page's samples lie in its file. A format's
// reader says so, and package recipe keeps everything else as it is.
//
// The recipe is checked against the file, and whatever differs is stored as a
// correction. So a wrong description costs bytes, but never loses any.
package locate

import (
	"errors"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Reader yields the pages of a file together with their places. It leaves out
// pages that it cannot read if the file has others, and says so in the Survey.
type Reader interface {
	raster.PageReader
	// Places returns, in any order, the places of the page that was read last.
	Places() []Place
	// Survey describes the whole file. It is asked after the first ReadPage,
	// even if that returned io.EOF, and again at the end for further losses.
	Survey() Survey
	// Close frees what the reader holds, such as an envelope's content.
	Close() error
}

// A Survey is what has to be known about a file before its first page is stored.
type Survey struct {
	// Uncompressed says that every page has places, and none has stages.
	Uncompressed bool
	// Unwritable says that only a recipe can give a file of this format back.
	Unwritable bool
	// Losses has a warning for each thing that the pages and their metadata do
	// not hold. A file with losses is kept exactly, and then they are not shown.
	Losses []string
	// Note says why pictures in the file are not among its pages, or why it has none.
	Note string
	// MainPages is as in [raster.Original].
	MainPages int
	// Scattered says that some page's samples lie before an earlier page's.
	Scattered bool
	// Envelope, if not nil, holds the bytes that the places refer to.
	Envelope *Envelope
	// Array is what all the pages make up, or nil if the file gives no shape.
	Array *raster.Array
}

// An Envelope is one compressed stream from Offset on, as in a .nii.gz.
type Envelope struct {
	Offset  int64
	Stage   rebuild.Stage
	Content *io.SectionReader
}

// A Place is a stretch of the file that holds samples of one page: a strip, a
// tile, a PNG's IDAT chunks, a palette.
type Place struct {
	Offset, Length int64
	// Stages lead from the file's bytes to plain ones, outermost first.
	Stages []rebuild.Stage
	// Samples are what the plain bytes hold, one after another. There may be
	// fewer plain bytes than that, or more.
	Samples []Samples
}

// CanRetry reports whether an error is a limit of the machine's, or one that the
// caller has lowered. Such a limit must not decide what is coded, so it ends the packing.
func CanRetry(err error, maxPixels int64) bool {
	lowered := maxPixels > 0 && maxPixels < raster.DefaultMaxPixels
	return errors.Is(err, raster.ErrMemoryLimit) || lowered && errors.Is(err, raster.ErrPixelLimit)
}
