package imagecodec

import (
	"errors"
	"fmt"
	"image"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A decoding is a page, or a run of pages, on its way out of the file.
type decoding struct {
	header  *container.Header
	picture *raster.Page
	region  image.Rectangle // what picture shows of the coded picture; for a run, all
	lost    lostAreas
}

// shownPage describes the i-th page of a header as it is returned, and gives the
// rectangle of it that is shown. The zero region means all of it.
func shownPage(h *container.Header, i int, region image.Rectangle) (*raster.Page, image.Rectangle, error) {
	page := h.Describe(i)
	bounds := image.Rect(0, 0, page.Width, page.Height)
	if region.Empty() {
		region = bounds
	}
	if !region.In(bounds) {
		return nil, region, fmt.Errorf("the region %d,%d,%d,%d is not within the %d×%d pixels of page %d",
			region.Min.X, region.Min.Y, region.Dx(), region.Dy(), page.Width, page.Height, h.Number+i+1)
	}
	page.Width, page.Height = region.Dx(), region.Dy()
	return &page, region, nil
}

// newDecoding prepares for the pages of a header. Allocate gives a single page its planes.
func newDecoding(h *container.Header, region image.Rectangle, allocate func(*raster.Page) error) (*decoding, error) {
	if h.Run != nil {
		picture := h.Page
		return &decoding{header: h, picture: &picture, region: image.Rect(0, 0, picture.Width, picture.Height)}, picture.Allocate(0)
	}
	page, region, err := shownPage(h, 0, region)
	if err != nil {
		return nil, err
	}
	return &decoding{header: h, picture: page, region: region}, allocate(page)
}

func (d *decoding) isWhole() bool {
	return d.region == image.Rect(0, 0, d.header.Page.Width, d.header.Page.Height)
}

// page returns the i-th page, once all is decoded. It does not change a run, which can so be shared.
func (d *decoding) page(i int, region image.Rectangle, allocate func(*raster.Page) error) (*raster.Page, error) {
	if d.header.Run == nil {
		return d.picture, nil
	}
	page, region, err := shownPage(d.header, i, region)
	if err == nil {
		err = allocate(page)
	}
	if err != nil {
		return nil, err
	}
	for j, plane := range pageOfRun(d.picture.Planes, d.header.Run, i) {
		copyPlane(page.Planes[j], plane.Sub(region))
	}
	return page, nil
}

// A decoder has the tiles of a file decoded.
type decoder struct {
	file      container.Source
	pipeline  pipeline
	salvaging bool
}

// start reads the tiles that d needs. They are decoded once the pipeline has settled.
// Without background, the caller waits for that at once.
func (r *decoder) start(d *decoding, threads int, background bool) error {
	if threads == 0 {
		r.pipeline.limit = affordableThreads(d.header, 0)
	}
	alone := !background && (pieceCount(d.header) == 1 || pieceCount(d.header) == d.header.Cells() && inOneCell(d.header, d.region))
	for c := range piecesOf(d.header, d.region) {
		if err := r.submit(d, c, alone); err != nil {
			return err
		}
	}
	return nil
}

func inOneCell(h *container.Header, r image.Rectangle) bool {
	return r.Min.X/h.TileWidth == (r.Max.X-1)/h.TileWidth && r.Min.Y/h.TileHeight == (r.Max.Y-1)/h.TileHeight
}

// submit reads a piece's tiles and has them decoded.
func (r *decoder) submit(d *decoding, c piece, alone bool) error {
	in := payloadBuffers.get()
	tiles, err := r.readTiles(in, c)
	lost := errors.Is(err, container.ErrLost)
	if err != nil && !lost {
		return err
	}
	shown := c.cell.Intersect(d.region)
	work := func() error {
		defer payloadBuffers.put(in)
		if !lost {
			err := container.AsDamage(c.decodeInto(d.picture, d.region, tiles))
			if lost = err != nil && r.salvaging; !lost {
				return err
			}
		}
		for _, view := range c.views(d.picture.Planes, shown.Sub(d.region.Min)) {
			clearPlane(view)
		}
		return nil
	}
	r.pipeline.submit(alone, work, func() error {
		if lost {
			d.lost.add(shown)
		}
		return nil
	})
	return r.pipeline.err
}

func (r *decoder) readTiles(in *buffer, c piece) ([]container.Tile, error) {
	tiles := make([]container.Tile, c.tiles())
	for i := range tiles {
		start := len(in.bytes)
		tile, err := r.file.ReadTile(in.bytes, c.firstTile+i)
		if err != nil {
			return nil, err
		}
		in.bytes, tiles[i] = tile.Payload, container.Tile{Coder: tile.Coder, Payload: tile.Payload[start:]}
	}
	return tiles, nil
}
