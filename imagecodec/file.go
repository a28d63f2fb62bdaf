package imagecodec

import (
	"errors"
	"image"
	"io"
	"sync/atomic"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A File reads any page of a .hfi file, or any region of one, in a few reads.
// It is safe for concurrent use. It checks what it reads, and nothing else.
type File struct {
	options ReadOptions
	file    *container.File
	// Neighbouring small pages are coded together and mostly wanted together, so the last run is kept.
	lastRun       atomic.Pointer[decoding]
	lastRunHeader atomic.Pointer[container.Header]
}

// Open reads the index of the .hfi file of the given size in r. A file without
// one, because it is small, damaged or of version 1, is scanned instead. Of the
// options only Threads and MaxPixels may be set; nil means the defaults.
func Open(r io.ReaderAt, size int64, o *ReadOptions) (*File, error) {
	options, err := o.checked()
	if err != nil {
		return nil, err
	}
	if options.Page != 0 || !options.Region.Empty() || options.Salvage != nil {
		return nil, errors.New("imagecodec: Open takes no Page, Region or Salvage")
	}
	file, err := container.Open(r, size)
	if err != nil {
		return nil, err
	}
	return &File{options: options, file: file}, nil
}

// Pages returns the number of pages, which may be zero.
func (f *File) Pages() int { return f.file.Pages() }

// Original returns what the file says about what it was made from.
func (f *File) Original() raster.Original { return f.file.Reader().Original() }

// Describe returns a page, counted from 1, with its metadata but without Planes. It decodes nothing.
func (f *File) Describe(page int) (*raster.Page, error) {
	header := f.lastRunHeader.Load()
	if header == nil || !header.Has(page-1) {
		var err error
		if header, err = findPage(f.file.Reader(), page); err != nil {
			return nil, err
		}
		if header.Run != nil {
			f.lastRunHeader.Store(header)
		}
	}
	described := header.Describe(page - 1 - header.Number)
	return &described, nil
}

// ReadPage decodes a region of a page, counted from 1. The zero region means the
// whole page. The samples go into the given planes, which the result then has:
// one for each of the page's, of the region's size and with any stride. If into
// is nil, ReadPage allocates them.
func (f *File) ReadPage(page int, region image.Rectangle, into []raster.Plane) (*raster.Page, error) {
	if region.Empty() && region != (image.Rectangle{}) {
		return nil, errEmptyRegion
	}
	allocate := func(p *raster.Page) error {
		p.Planes = into
		if into == nil {
			return p.Allocate(f.options.MaxPixels)
		}
		if valid.Planes(p) != nil {
			return errors.New("imagecodec: the planes given do not suit the page and region")
		}
		return nil
	}
	d := f.lastRun.Load()
	if d == nil || !d.header.Has(page-1) {
		var err error
		if d, err = f.decode(page, region, allocate); err != nil {
			return nil, err
		}
		if d.header.Run != nil {
			f.lastRun.Store(d)
		}
	}
	return d.page(page-1-d.header.Number, region, allocate)
}

func (f *File) decode(page int, region image.Rectangle, allocate func(*raster.Page) error) (*decoding, error) {
	r := decoder{file: f.file.Reader(), pipeline: newPipeline(f.options.Threads)}
	header, err := findPage(r.file, page)
	if err != nil {
		return nil, err
	}
	d, err := newDecoding(header, region, allocate)
	if err != nil {
		return nil, err
	}
	err = r.start(d, f.options.Threads, false)
	if err == nil && d.isWhole() {
		err = r.file.EndPage()
	}
	// Even after an error, nothing may go on writing to the caller's planes.
	if earlier := r.pipeline.settle(0); earlier != nil {
		err = earlier
	}
	return d, err
}
