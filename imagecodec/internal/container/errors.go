package container

import (
	"errors"
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/cause"
)

// The causes of errors, which package imagecodec exports and explains.
var (
	ErrNotHFI    = errors.New("not a .hfi file")
	ErrDamaged   = errors.New("the file is damaged")
	ErrTruncated = errors.New("the file is truncated")
	ErrTooNew    = errors.New("the file needs a newer imghuff")
)

// AsDamage gives a [raster.FormatError] the cause ErrDamaged, and leaves other errors alone.
func AsDamage(err error) error {
	if err != nil && errors.As(err, new(raster.FormatError)) {
		return cause.Mark(err, ErrDamaged)
	}
	return err
}

// TooNew reports something that a later release may have written.
func TooNew(format string, args ...any) error {
	return cause.Mark(raster.UnsupportedError(fmt.Sprintf(format, args...)), ErrTooNew)
}

func damaged(format string, args ...any) error {
	return cause.Mark(raster.FormatError("damaged: "+fmt.Sprintf(format, args...)), ErrDamaged)
}

func truncated(format string, args ...any) error {
	return cause.Mark(raster.FormatError("truncated: "+fmt.Sprintf(format, args...)), ErrTruncated)
}
