package raster

import "errors"

// A FormatError reports that the input is damaged or is not an image.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError reports valid input that cannot be read, or a page that
// the chosen output cannot hold.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// A LimitError reports input beyond one of the stated limits.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// Causes of a [LimitError] that the caller can remove, for [errors.Is].
var (
	ErrPixelLimit  = errors.New("a page is over the limit of pixels")
	ErrMemoryLimit = errors.New("not enough memory")
)
