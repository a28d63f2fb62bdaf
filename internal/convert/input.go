package convert

import (
	"errors"
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/formats"
)

// An Input is the bytes of one file, which may come from a pipe.
type Input interface {
	// Head returns up to n bytes from the start, without using them up.
	Head(n int) []byte
	// Stream returns the input from its start, which a pipe can do only once.
	Stream() io.Reader
	// Seekable returns the whole input, at the cost of a copy if it is a pipe.
	Seekable() (*io.SectionReader, error)
	// Size returns the length or, for a pipe, what has been read so far.
	Size() int64
}

// InputAt returns the size bytes in r as an Input.
func InputAt(r io.ReaderAt, size int64) Input { return section{io.NewSectionReader(r, 0, size)} }

type section struct{ *io.SectionReader }

func (s section) Head(n int) []byte {
	head := make([]byte, n)
	n, _ = s.ReadAt(head, 0) // a read error comes back when the input is read in earnest
	return head[:n]
}

func (s section) Stream() io.Reader { return io.NewSectionReader(s, 0, s.Size()) }

func (s section) Seekable() (*io.SectionReader, error) { return s.SectionReader, nil }

// IsImage tells by its content whether a file is an image, if perhaps a damaged one or one that cannot be read.
func IsImage(in Input) bool {
	data, err := in.Seekable()
	if err != nil || data.Size() == 0 || IsHFI(in) {
		return false
	}
	_, err = imagefile.NewReader(data, data.Size(), nil)
	return !errors.Is(err, formats.ErrNotImage)
}

// Pages reads an image file or a .hfi file, whichever the content is.
// Only for a .hfi file do options other than MaxPixels count.
func Pages(in Input, o imagecodec.ReadOptions, warn func(string)) (raster.PageReader, error) {
	if IsHFI(in) {
		return hfiPages(in, o)
	}
	data, err := in.Seekable()
	if err != nil {
		return nil, err
	}
	return imagefile.NewReader(data, data.Size(), &imagefile.ReadOptions{MaxPixels: o.MaxPixels, Warn: warn})
}
