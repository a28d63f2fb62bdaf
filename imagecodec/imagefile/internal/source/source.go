// Package source is the input of a format's reader: the file, the limits on
// what it may ask for, the wording of its faults, and what the reader finds out
// about it besides its pages.
package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/cause"
	"github.com/imghuff/imghuff/internal/memory"
)

const bufferSize = 64 << 10

// A File is an image file that is being read.
type File struct {
	io.ReaderAt
	Size      int64
	Format    raster.Format
	MaxPixels int64
	Warn      func(message string)

	// Packing says that a recipe can keep whatever the pages do not. The reader
	// then fills in Survey, by the end of the first page, and Places.
	Packing bool
	Survey  locate.Survey
	Places  []locate.Place // of the page being read
	// FindPlaces, if a reader sets it for a page, notes the Places when they turn out to be needed.
	FindPlaces func()

	HasLost       bool // Lose has been called
	ManyPages     bool // known to have more than one page
	OmitsPictures bool // it holds pictures that the reader does not yield
}

// Stream returns a buffered reader of the file from offset on.
func (f *File) Stream(offset int64) *bufio.Reader {
	rest := max(f.Size-offset, 0)
	return bufio.NewReaderSize(io.NewSectionReader(f, offset, rest), int(min(rest, bufferSize)))
}

// Bytes returns a part of the file. It allocates only what the file can back.
func (f *File) Bytes(offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > f.Size-offset {
		return nil, f.Truncated()
	}
	if length != int64(int(length)) {
		return nil, raster.LimitError("the file is too large for this computer's address space")
	}
	if err := Reserve(length); err != nil {
		return nil, err
	}
	data := make([]byte, length)
	_, err := io.ReadFull(io.NewSectionReader(f, offset, length), data)
	return data, f.ReadError(err)
}

// Damaged returns the error for a file that breaks its format's rules.
func (f *File) Damaged(format string, args ...any) error {
	return raster.FormatError(fmt.Sprintf("damaged %v: %s", f.Format, fmt.Sprintf(format, args...)))
}

// Truncated returns the error for a file that ends too early.
func (f *File) Truncated() error {
	return raster.FormatError(fmt.Sprintf("truncated %v: the file ends too early", f.Format))
}

// ReadError turns an end of file into Truncated, and leaves other errors alone.
func (f *File) ReadError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return f.Truncated()
	}
	return err
}

// CheckBacked reports whether the page is within the limits, and whether the
// available bytes could hold it at the best that the format's compression can do.
func (f *File) CheckBacked(p *raster.Page, available int64, pixelsPerByte float64) error {
	if err := p.CheckSize(f.MaxPixels); err != nil {
		return err
	}
	// The extra pixel absorbs rounding: the reader finds a file that is that little short.
	if float64(p.Width)*float64(p.Height) > float64(available)*pixelsPerByte+1 {
		return raster.FormatError(fmt.Sprintf("truncated %v: the file is too short for %d×%d pixels", f.Format, p.Width, p.Height))
	}
	return nil
}

// Allocate gives the page its planes, if CheckBacked allows it.
func (f *File) Allocate(p *raster.Page, available int64, pixelsPerByte float64) error {
	if err := f.CheckBacked(p, available, pixelsPerByte); err != nil {
		return err
	}
	return p.Allocate(f.MaxPixels)
}

// Reserve reports whether so many bytes can be allocated, besides what is in use.
// Go cannot survive a failed allocation, so a reader asks before each one whose size the file decides.
func Reserve(size int64) error {
	if memory.Fits(size) {
		return nil
	}
	message := fmt.Sprintf("not enough memory: reading it needs %d MB, over the limit of what this process can get", size/1e6)
	return cause.Mark(raster.LimitError(message), raster.ErrMemoryLimit)
}

// A Budget counts the metadata of one page against raster.MaxMetadataBytes.
type Budget struct{ spent int64 }

// Spend accounts for one more piece of metadata. Call it before allocating the piece.
func (b *Budget) Spend(length int64) error {
	const overhead = 256 // even an empty entry takes memory, and a name in a .hfi
	if b.spent += length + overhead; b.spent > raster.MaxMetadataBytes {
		return raster.LimitError(fmt.Sprintf("the metadata is over the limit of %d bytes a page", raster.MaxMetadataBytes))
	}
	return nil
}

// Left returns how many bytes can still be spent.
func (b *Budget) Left() int64 { return raster.MaxMetadataBytes - b.spent }
