package imagefile

import (
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// ReadOptions are the settings of a [Reader]. Nil and zero mean the defaults.
type ReadOptions struct {
	// MaxPixels is the most pixels in a page; the default is [raster.DefaultMaxPixels].
	MaxPixels int64
	// Warn is told of each thing in the file that is not kept.
	Warn func(message string)
}

// A Reader yields the pages of an image file. It is a [raster.PageReader].
//
// Gray that is stored as RGB, as a palette or with opaque alpha comes as one
// [raster.Gray] plane. Entries named "layout:…" let a writer of the same format
// restore the stored form.
type Reader struct {
	file  *source.File
	pages raster.PageReader
	count int
	err   error
}

// NewReader returns a reader of the size bytes in r. It tells the format from the content.
func NewReader(r io.ReaderAt, size int64, o *ReadOptions) (*Reader, error) {
	if o == nil {
		o = &ReadOptions{}
	}
	return open(&source.File{ReaderAt: r, Size: size, MaxPixels: o.MaxPixels, Warn: orSilent(o.Warn)})
}

func open(f *source.File) (*Reader, error) {
	head, err := f.Bytes(0, min(f.Size, headSize))
	if err != nil {
		return nil, err
	}
	d, err := detect(head, f.Size)
	if err != nil {
		return nil, err
	}
	f.Format = d.format
	pages, err := d.open(f)
	if err != nil {
		return nil, err
	}
	return &Reader{file: f, pages: pages}, nil
}

// Format returns the file's format.
func (r *Reader) Format() raster.Format { return r.file.Format }

// Array returns what the pages make up, or nil if the file gives no shape.
func (r *Reader) Array() *raster.Array { return r.file.Survey.Array }

// OmitsPictures reports whether the file holds pictures that are not among its
// pages, as in a TIFF's SubIFDs. The answer is complete after the last page.
func (r *Reader) OmitsPictures() bool { return r.file.OmitsPictures }

// ReadPage returns the next page, or io.EOF after the last one. After an error
// it returns that error again.
func (r *Reader) ReadPage() (*raster.Page, error) {
	if r.err != nil {
		return nil, r.err
	}
	p, err := r.readPage()
	if err != nil && !errors.Is(err, io.EOF) && (r.count > 1 || r.file.ManyPages) {
		err = onPage(r.count, err)
	}
	r.err = err
	return p, err
}

func (r *Reader) readPage() (*raster.Page, error) {
	r.count, r.file.Places, r.file.FindPlaces = r.count+1, nil, nil
	p, err := r.pages.ReadPage()
	if err != nil {
		return nil, err
	}
	if r.count > raster.MaxPages {
		return nil, raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))
	}
	p.Metadata.Source = r.file.Format
	if holdsArrays(r.file.Format) {
		return p, nil
	}
	if err := reduceToGray(p); err != nil {
		return nil, err
	}
	return p, nil
}

func onPage(number int, err error) error { return fmt.Errorf("page %d: %w", number, err) }
