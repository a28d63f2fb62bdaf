package convert

import (
	"errors"
	"io"
	"runtime/debug"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// releaseBytes is the size from which a page's memory is returned before the next is read.
const releaseBytes = 8 << 20

// EachPage hands the pages to use, and holds memory for only one large page at a time.
func EachPage(pages raster.PageReader, use func(*raster.Page) error) error {
	for {
		page, err := pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		size := page.Width * page.Height * page.PlaneCount() * page.BytesPerSample()
		if err := use(page); err != nil {
			return err
		}
		// The collector would let the next page be allocated before it frees this one.
		if size >= releaseBytes && page.Planes != nil {
			clear(page.Planes)
			debug.FreeOSMemory()
		}
	}
}

// recyclePages is EachPage for a use that keeps no samples: their memory serves the next page.
func recyclePages(pages raster.PageReader, use func(*raster.Page) error) error {
	return EachPage(pages, func(page *raster.Page) error {
		if err := use(page); err != nil {
			return err
		}
		access.Recycle(page)
		return nil
	})
}

// changedPages hands each page of a reader through a function.
type changedPages struct {
	raster.PageReader
	change func(*raster.Page) (*raster.Page, error)
}

func (c changedPages) ReadPage() (*raster.Page, error) {
	page, err := c.PageReader.ReadPage()
	if err != nil {
		return nil, err
	}
	return c.change(page)
}

// firstPages ends a reader after so many pages.
type firstPages struct {
	raster.PageReader
	left int
}

func (f *firstPages) ReadPage() (*raster.Page, error) {
	if f.left == 0 {
		return nil, io.EOF
	}
	f.left--
	return f.PageReader.ReadPage()
}
