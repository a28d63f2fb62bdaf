package container

import (
	"errors"
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The causes of errors, which package imagecodec exports and explains.
var (
	ErrNotHFI    = errors.New("not a .hfi file")
	ErrDamaged   = errors.New("the file is damaged")
	ErrTruncated = errors.New("the file is truncated")
	ErrTooNew    = errors.New("the file needs a newer imghuff")
)

// A fault reads as its error, and is also its cause for [errors.Is].
type fault struct{ err, cause error }

func (f fault) Error() string   { return f.err.Error() }
func (f fault) Unwrap() []error { return []error{f.err, f.cause} }

// Because returns err with a cause attached.
func Because(cause, err error) error { return fault{err, cause} }

// AsDamage gives a [raster.FormatError] the cause ErrDamaged, and leaves other errors alone.
func AsDamage(err error) error {
	if err != nil && errors.As(err, new(raster.FormatError)) {
		return Because(ErrDamaged, err)
	}
	return err
}

// TooNew reports something that a later release may have written.
func TooNew(format string, args ...any) error {
	return Because(ErrTooNew, raster.UnsupportedError(fmt.Sprintf(format, args...)))
}

func damaged(format string, args ...any) error {
	return Because(ErrDamaged, raster.FormatError("damaged: "+fmt.Sprintf(format, args...)))
}

func truncated(format string, args ...any) error {
	return Because(ErrTruncated, raster.FormatError("truncated: "+fmt.Sprintf(format, args...)))
}
