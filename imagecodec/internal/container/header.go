package container

import (
	"fmt"
	"image"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Limits on how a page is cut up.
const (
	MaxTileSide   = 1 << 15
	MaxTilePixels = 1 << 21
	maxTiles      = 1 << 22 // in a page, over all its planes
	maxSide       = math.MaxInt32
	maxPalette    = 1 << 16
)

// A Header describes a page and how it is cut into tiles.
type Header struct {
	Page   raster.Page // without Planes; for a run, its picture
	Number int         // counted from 0; for a run, of its first page
	Run    *Run        // nil for a single page

	TileWidth, TileHeight int
	// ColourTransform says that red, green and blue are coded as green and two differences.
	ColourTransform bool

	hasMetadataRecord bool
}

// Parts returns how many coded planes, of at most 16 bits, each plane of the page is split into.
func (h *Header) Parts() int { return (h.Page.BytesPerSample() + 1) / 2 }

// TilesPerCell returns the number of coded planes. Tiles are numbered cell by
// cell, and within a cell by coded plane.
func (h *Header) TilesPerCell() int { return h.Page.PlaneCount() * h.Parts() }

// Cells returns the number of rectangles that the page is cut into.
func (h *Header) Cells() int { return h.columns() * h.rows() }

// Tiles returns the number of tiles in the page.
func (h *Header) Tiles() int { return h.Cells() * h.TilesPerCell() }

// Cell returns the i-th rectangle in reading order.
func (h *Header) Cell(i int) image.Rectangle {
	x, y := i%h.columns()*h.TileWidth, i/h.columns()*h.TileHeight
	return image.Rect(x, y, x+min(h.TileWidth, h.Page.Width-x), y+min(h.TileHeight, h.Page.Height-y))
}

func (h *Header) columns() int { return (h.Page.Width-1)/h.TileWidth + 1 }
func (h *Header) rows() int    { return (h.Page.Height-1)/h.TileHeight + 1 }

// CanTransformColour reports whether ColourTransform may be set for the page.
func CanTransformColour(p *raster.Page) bool {
	return p.Model == raster.RGB && p.Type != raster.Float && p.Bits <= 16
}

// Validate reports whether the format can hold the header. The other methods
// are safe only on one that passes.
func (h *Header) Validate() error {
	p := &h.Page
	if err := valid.Description(p); err != nil {
		return err
	}
	if p.Width > maxSide || p.Height > maxSide {
		return raster.LimitError(fmt.Sprintf("%d×%d is over the limit of %d pixels a side", p.Width, p.Height, maxSide))
	}
	if p.PlaneCount() > raster.MaxPlanes {
		return raster.LimitError(fmt.Sprintf("%d planes are over the limit of %d a page", p.PlaneCount(), raster.MaxPlanes))
	}
	if h.Run != nil && int64(p.Width)*int64(p.Height)*int64(p.PlaneCount()*p.BytesPerSample()) > MaxRunBytes {
		return raster.FormatError("invalid page: a run of too many samples")
	}
	w, t := h.TileWidth, h.TileHeight
	if w < 1 || t < 1 || w > min(p.Width, MaxTileSide) || t > min(p.Height, MaxTileSide) || w*t > MaxTilePixels {
		return raster.FormatError(fmt.Sprintf("invalid page: tiles of %d×%d", w, t))
	}
	if h.columns() > maxTiles/h.TilesPerCell()/h.rows() {
		return raster.LimitError(fmt.Sprintf("a page of %d×%d is over the limit of %d tiles", p.Width, p.Height, maxTiles))
	}
	if h.ColourTransform && !CanTransformColour(p) {
		return raster.FormatError("invalid page: a colour transform on samples that take none")
	}
	return nil
}
