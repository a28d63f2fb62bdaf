package container

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Limits on a run.
const (
	MaxRunPages = 1 << 12
	MaxRunBytes = 1 << 23 // of samples
)

// A Run is several small pages that are coded as one picture. Each plane of the
// picture has the samples of that plane of all the pages, one page after another.
type Run struct {
	Width, Height int // of each page
	// Unrolled says that each page is one row of the picture. Otherwise the picture is as wide as a page.
	Unrolled bool
	Metadata []Attached // one for each page
}

// PictureSize returns the width and height of the coded picture.
func (r *Run) PictureSize() (width, height int) {
	if r.Unrolled {
		return r.Width * r.Height, len(r.Metadata)
	}
	return r.Width, r.Height * len(r.Metadata)
}

// Count returns the number of pages that the header stands for.
func (h *Header) Count() int {
	if h.Run == nil {
		return 1
	}
	return len(h.Run.Metadata)
}

// Has reports whether the header stands for the page with this number.
func (h *Header) Has(page int) bool { return page >= h.Number && page-h.Number < h.Count() }

// PageSize returns the width and height of each page that the header stands for.
func (h *Header) PageSize() (width, height int) {
	if h.Run == nil {
		return h.Page.Width, h.Page.Height
	}
	return h.Run.Width, h.Run.Height
}

// Name names the header's pages for people, who count from 1.
func (h *Header) Name() string {
	if h.Run == nil {
		return fmt.Sprintf("page %d", h.Number+1)
	}
	return fmt.Sprintf("pages %d to %d", h.Number+1, h.Number+h.Count())
}

// Describe returns the i-th page that the header stands for, without planes.
// The pages of a run share no memory.
func (h *Header) Describe(i int) raster.Page {
	if h.Run == nil {
		return h.Page
	}
	p, attached := Detached(&h.Page), h.Run.Metadata[i].Clone()
	p.Width, p.Height = h.PageSize()
	p.Metadata.ICCProfile, p.Metadata.Entries = attached.ICCProfile, attached.Entries
	return p
}

// Detached returns a copy of what the pages of a run have in common, which shares no memory with p.
func Detached(p *raster.Page) raster.Page {
	common := *p
	common.Planes, common.Metadata.ICCProfile, common.Metadata.Entries = nil, nil, nil
	common.Palette, common.Extras, common.TransparentKey = slices.Clone(p.Palette), slices.Clone(p.Extras), slices.Clone(p.TransparentKey)
	return common
}

// Alike reports whether two pages can be in one run: whether they would have the same page record.
func Alike(a, b *raster.Page) bool {
	record := func(p *raster.Page) []byte {
		return (&Header{Page: *p, TileWidth: p.Width, TileHeight: p.Height}).marshal()
	}
	return bytes.Equal(record(a), record(b))
}
