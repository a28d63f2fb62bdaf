package imagefile

import (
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
	format raster.Format
	next   func() (*raster.Page, error)
	pages  int
	err    error
}

// NewReader returns a reader of the size bytes in r. It tells the format from the content.
func NewReader(r io.ReaderAt, size int64, o *ReadOptions) (*Reader, error) {
	if o == nil {
		o = &ReadOptions{}
	}
	f := &source.File{ReaderAt: r, Size: size, MaxPixels: o.MaxPixels, Warn: orSilent(o.Warn)}
	head, err := f.Bytes(0, min(size, headSize))
	if err != nil {
		return nil, err
	}
	d, err := detect(head, size)
	if err != nil {
		return nil, err
	}
	f.Format = d.format
	pages, err := d.open(f)
	if err != nil {
		return nil, err
	}
	return &Reader{format: d.format, next: pages.ReadPage}, nil
}

// Format returns the file's format.
func (r *Reader) Format() raster.Format { return r.format }

// ReadPage returns the next page, or io.EOF after the last one. After an error
// it returns that error again.
func (r *Reader) ReadPage() (*raster.Page, error) {
	if r.err != nil {
		return nil, r.err
	}
	p, err := r.next()
	if r.pages++; err == nil && r.pages > raster.MaxPages {
		err = raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))
	}
	if r.err = err; err != nil {
		return nil, err
	}
	p.Metadata.Source = r.format
	reduceToGray(p)
	return p, nil
}
