package wording

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A UsageError is a wrong command line, which exits with status 2.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// UsageErrorf formats a [UsageError].
func UsageErrorf(format string, args ...any) error {
	return UsageError(fmt.Sprintf(format, args...))
}

// ErrReported fails a command whose errors have been printed already.
var ErrReported = errors.New("failed")

// InFile puts the name of the input in front of an error, if there is one.
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", InputName(name), Explained(err))
}

// Explained leaves out the system's copy of the file name, and names the flag that lifts a limit.
func Explained(err error) error {
	if errors.Is(err, raster.ErrPixelLimit) {
		return fmt.Errorf("%w; --max-pixels moves the limit", err)
	}
	return Cause(err)
}

// Cause strips the operation and paths from an error that comes straight from the system.
func Cause(err error) error {
	switch e := err.(type) { //nolint:errorlint // a wrapped error has context worth keeping
	case *fs.PathError:
		return e.Err
	case *os.LinkError:
		return e.Err
	}
	return err
}

// SuggestSalvage adds the remedy to an error that says a .hfi file is damaged.
func SuggestSalvage(err error) error {
	if errors.Is(err, imagecodec.ErrDamaged) || errors.Is(err, imagecodec.ErrTruncated) {
		return fmt.Errorf("%w; decode --salvage writes what is intact", err)
	}
	return err
}
