package imagecodec

import "github.com/imghuff/imghuff/imagecodec/internal/container"

// The causes of errors in reading a .hfi file, for [errors.Is]. With
// [errors.As], ErrTooNew is a [raster.UnsupportedError] and the others are a [raster.FormatError].
var (
	// ErrNotHFI is an empty file, or one with another signature.
	ErrNotHFI = container.ErrNotHFI
	// ErrDamaged is a wrong checksum, a part out of place, or a header or tile that makes no sense.
	ErrDamaged = container.ErrDamaged
	// ErrTruncated is a file that ends early.
	ErrTruncated = container.ErrTruncated
	// ErrTooNew is a format version, record or coder that this release does not know.
	ErrTooNew = container.ErrTooNew
)
