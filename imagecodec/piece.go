package imagecodec

import (
	"fmt"
	"image"
	"iter"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A piece is the unit of work: one cell of one plane, or of the three planes
// that the colour transform ties together. It is coded as consecutive tiles.
type piece struct {
	header             *container.Header
	cell               image.Rectangle
	firstPlane, planes int
	firstTile          int
}

// piecesOf yields the pieces that touch a region, in file order.
func piecesOf(h *container.Header, region image.Rectangle) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		for i := range h.Cells() {
			c := piece{header: h, cell: h.Cell(i)}
			for ; c.firstPlane < h.Page.PlaneCount() && c.cell.Overlaps(region); c.firstPlane += c.planes {
				c.planes, c.firstTile = 1, i*h.TilesPerCell()+c.firstPlane*h.Parts()
				if c.transformed() {
					c.planes = 3
				}
				if !yield(c) {
					return
				}
			}
		}
	}
}

func pieceCount(h *container.Header) int {
	if h.ColourTransform {
		return h.Cells() * (h.Page.PlaneCount() - 2)
	}
	return h.Cells() * h.Page.PlaneCount()
}

func (c piece) transformed() bool { return c.header.ColourTransform && c.firstPlane == 0 }

func (c piece) tiles() int { return c.planes * c.header.Parts() }

// views returns the piece's planes among a page's, cut to r.
func (c piece) views(pagePlanes []raster.Plane, r image.Rectangle) []raster.Plane {
	views := make([]raster.Plane, c.planes)
	for i := range views {
		views[i] = pagePlanes[c.firstPlane+i].Sub(r)
	}
	return views
}

// encode codes the piece's samples as tiles whose payloads lie in out.
func (c piece) encode(out *buffer, samples []raster.Plane, o *Options) ([]container.Tile, error) {
	if err := c.checkIndices(samples[0]); err != nil {
		return nil, err
	}
	// Growing by appends would leave garbage of several times the payload. A
	// coder that tries two kinds of tile on noise holds both for a moment.
	raw := c.cell.Dx() * c.cell.Dy() * c.planes * samples[0].BytesPerSample
	out.reserve(raw + raw/c.tiles() + raw/8)
	if c.header.Parts() > 1 && o.Coder == Auto {
		return c.encodeWide(out, samples, o)
	}
	return c.encodePlanes(out, samples, o)
}

func (c piece) encodePlanes(out *buffer, samples []raster.Plane, o *Options) ([]container.Tile, error) {
	tiles := make([]container.Tile, 0, c.tiles())
	for plane := range c.codedPlanes(samples) {
		start := len(out.bytes)
		coder, payloads, err := coders[o.Coder].encode(out.bytes, plane, o)
		if err != nil {
			return nil, err
		}
		out.bytes = payloads
		tiles = append(tiles, container.Tile{Coder: coder, Payload: payloads[start:]})
	}
	return tiles, nil
}

// codedPlanes yields what the coder sees of the samples. Each plane lasts until the next.
func (c piece) codedPlanes(samples []raster.Plane) iter.Seq[raster.Plane] {
	sampleType, parts := c.header.Page.Type, c.header.Parts()
	if parts == 1 && sampleType == raster.Unsigned && !c.transformed() {
		return slices.Values(samples)
	}
	return func(yield func(raster.Plane) bool) {
		scratch := sampleBuffers.get()
		defer sampleBuffers.put(scratch)
		if parts > 1 {
			part := scratch.planes(1, c.cell.Dx(), c.cell.Dy(), 2)[0]
			for i := range parts {
				if extractPart(part, samples[0], i, sampleType); !yield(part) {
					return
				}
			}
			return
		}
		planes := scratch.copies(samples)
		for _, plane := range planes {
			toUnsigned(plane, sampleType)
		}
		if c.transformed() {
			subtractColours(planes)
		}
		slices.Values(planes)(yield)
	}
}

// decode fills the piece's samples from its tiles.
func (c piece) decode(samples []raster.Plane, tiles []container.Tile) error {
	if c.header.Parts() > 1 {
		return c.decodeWide(samples[0], tiles)
	}
	for i, plane := range samples {
		if err := decodeTile(plane, tiles[i]); err != nil {
			return c.inTile(i, err)
		}
	}
	if c.transformed() {
		addColours(samples)
	}
	for _, plane := range samples {
		fromUnsigned(plane, c.header.Page.Type)
	}
	return c.checkIndices(samples[0])
}

// decodeInto fills the part of a page that the piece covers. The page shows region.
func (c piece) decodeInto(page *raster.Page, region image.Rectangle, tiles []container.Tile) error {
	shown := c.cell.Intersect(region)
	views := c.views(page.Planes, shown.Sub(region.Min))
	if shown == c.cell {
		return c.decode(views, tiles)
	}
	scratch := sampleBuffers.get()
	defer sampleBuffers.put(scratch)
	whole := scratch.planes(c.planes, c.cell.Dx(), c.cell.Dy(), page.BytesPerSample())
	if err := c.decode(whole, tiles); err != nil {
		return err
	}
	for i, view := range views {
		copyPlane(view, whole[i].Sub(shown.Sub(c.cell.Min)))
	}
	return nil
}

func (c piece) inTile(i int, err error) error {
	return fmt.Errorf("tile %d of %s: %w", c.firstTile+i+1, c.header.Name(), err)
}

// checkIndices reports a sample that the palette has no colour for.
func (c piece) checkIndices(plane raster.Plane) error {
	page := &c.header.Page
	if page.Model != raster.Indexed || c.firstPlane > 0 || len(page.Palette) >= 1<<(8*plane.BytesPerSample) {
		return nil
	}
	if index := int(sample.Largest(sample.Grid(plane))); index >= len(page.Palette) {
		return raster.FormatError(fmt.Sprintf("invalid page: index %d is outside the palette of %d colours", index, len(page.Palette)))
	}
	return nil
}
