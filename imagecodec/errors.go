package imagecodec

import (
	"cmp"
	"errors"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/cause"
)

// The causes of errors in reading a .hfi file, for [errors.Is]. With
// [errors.As], ErrTooNew and ErrNoPages are a [raster.UnsupportedError], and the others a [raster.FormatError].
var (
	// ErrNotHFI is an empty file, or one with another signature.
	ErrNotHFI = container.ErrNotHFI
	// ErrDamaged is a wrong checksum, a part out of place, or a header or tile that makes no sense.
	ErrDamaged = container.ErrDamaged
	// ErrTruncated is a file that ends early.
	ErrTruncated = container.ErrTruncated
	// ErrTooNew is a format version, record or coder that this release does not know.
	ErrTooNew = container.ErrTooNew
	// ErrNoPages is a sound file without pixels: an empty array, or a file that is kept as it is.
	ErrNoPages = errors.New("the file has no pages")
)

func errNoPagesIn(file container.Source) error {
	original, reason := file.Original(), "it keeps another file as it is"
	if original.Grade == raster.PixelsOnly {
		reason = "it is of an empty array"
	}
	return cause.Mark(raster.UnsupportedError(ErrNoPages.Error()+": "+cmp.Or(original.Note, reason)), ErrNoPages)
}
