package raster

import (
	"fmt"
	"math"

	"github.com/imghuff/imghuff/internal/cause"
	"github.com/imghuff/imghuff/internal/memory"
)

// Limits on what is read and written, so that a small file cannot ask for
// unbounded memory or time.
const (
	DefaultMaxPixels = 1 << 31   // pixels in a page, unless an option says otherwise
	MaxPages         = 1 << 20   // pages in a file
	MaxPlanes        = 1<<16 - 1 // planes in a page
	MaxMetadataBytes = 1 << 28   // metadata of a page
)

// planesPerPixelLimit is how many planes a page at the pixel limit may have: RGB and alpha.
const planesPerPixelLimit = 4

// CheckSize reports whether the page's dimensions are valid and within
// maxPixels, which is [DefaultMaxPixels] if zero. It allocates nothing.
func (p *Page) CheckSize(maxPixels int64) error {
	if maxPixels <= 0 {
		maxPixels = DefaultMaxPixels
	}
	if p.Width < 1 || p.Height < 1 {
		return FormatError(fmt.Sprintf("a size of %d×%d holds no pixels", p.Width, p.Height))
	}
	if p.Bits > 64 {
		return FormatError(fmt.Sprintf("samples of %d bits are too wide", p.Bits))
	}
	if int64(p.Width) > maxPixels/int64(p.Height) {
		return limitError(ErrPixelLimit, "%d×%d is over the limit of %d pixels a page", p.Width, p.Height, maxPixels)
	}
	pixels, planes := int64(p.Width)*int64(p.Height), int64(p.PlaneCount())
	if planes > MaxPlanes {
		return LimitError(fmt.Sprintf("%d planes are over the limit of %d a page", planes, MaxPlanes))
	}
	if pixels > math.MaxInt/planes/int64(p.BytesPerSample()) || pixels*planes/planesPerPixelLimit > maxPixels {
		return limitError(ErrPixelLimit, "%d planes of %d×%d are over the limit of %d pixels a page", planes, p.Width, p.Height, maxPixels)
	}
	return nil
}

// Allocate gives the page zeroed planes, if [Page.CheckSize] allows it and, on
// Linux, they fit in the memory that the process may use.
func (p *Page) Allocate(maxPixels int64) error {
	if err := p.CheckSize(maxPixels); err != nil {
		return err
	}
	planes, stride := make([]Plane, p.PlaneCount()), p.Width*p.BytesPerSample()
	for i := range planes {
		pix := memory.Reuse(stride * p.Height)
		if pix == nil && !memory.Fits(int64(stride*p.Height*(len(planes)-i))) {
			return limitError(ErrMemoryLimit, "not enough memory: a page of %d×%d needs %d MB, over the limit of what this process can get",
				p.Width, p.Height, stride*p.Height*len(planes)/1e6)
		}
		if pix == nil {
			pix = make([]byte, stride*p.Height)
		}
		planes[i] = Plane{p.Width, p.Height, p.BytesPerSample(), stride, pix}
	}
	p.Planes = planes
	memory.Prefault(p.Planes[0].Pix) // one plane only, which bounds what a damaged file can cost
	return nil
}

func limitError(reason error, format string, args ...any) error {
	return cause.Mark(LimitError(fmt.Sprintf(format, args...)), reason)
}
