package imagecodec

import (
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// ReadOptions say what a [Reader] decodes, and how. The zero value means the defaults.
type ReadOptions struct {
	// Threads is the most tiles decoded at once. Zero means all cores,
	// or fewer where their memory would outweigh the page's.
	Threads int
	// MaxPixels is the limit on the pixels of a page, or of Region if there is
	// one. Zero means [raster.DefaultMaxPixels].
	MaxPixels int64

	// Page selects one page, counted from 1. Zero means all pages.
	Page int
	// Region selects a rectangle, which must lie within each page as it is
	// stored. The zero value means the whole page.
	//
	// What Page and Region leave out is neither decoded nor checked and, if the
	// input is an [io.Seeker], not read.
	Region image.Rectangle

	// Salvage, if not nil, makes the Reader go on after damage and tell it of
	// each piece. Lost samples are zero. The input must be an [io.Seeker].
	Salvage func(Damage)
}

// A Reader reads the pages of a .hfi file. It is a [raster.PageReader].
type Reader struct {
	options  ReadOptions
	file     container.Source
	pipeline pipeline
	ready    []*raster.Page // decoded and not yet handed out
	err      error          // follows the ready pages
}

var errEmptyRegion = errors.New("the region is empty")

// NewReader returns a Reader for the .hfi file that makes up the rest of r.
// Nil options mean the defaults.
func NewReader(r io.Reader, o *ReadOptions) (*Reader, error) {
	if o == nil {
		o = &ReadOptions{}
	}
	if o.Threads < 0 || o.MaxPixels < 0 || o.Page < 0 {
		return nil, errNegativeOption
	}
	if o.Region.Empty() && o.Region != (image.Rectangle{}) {
		return nil, errEmptyRegion
	}
	reader := &Reader{options: *o, pipeline: newPipeline(o.Threads)}
	var err error
	if o.Salvage != nil {
		reader.file, err = newSalvager(r, o.Salvage)
	} else {
		reader.file, err = container.NewReader(r)
	}
	if err != nil {
		return nil, err
	}
	return reader, nil
}

// ReadPage returns the next page, or io.EOF after the last. A page is returned
// only when its checksums have passed, and the last only when the file has
// ended where it should.
func (r *Reader) ReadPage() (*raster.Page, error) {
	for len(r.ready) == 0 && r.err == nil {
		ahead, err := r.startPage()
		if err == nil && r.options.Page != 0 {
			err = io.EOF
		}
		if err != nil {
			ahead = 0
		}
		if r.err = r.pipeline.settle(ahead); r.err == nil {
			r.err = err
		}
	}
	if len(r.ready) == 0 {
		return nil, r.err
	}
	page := r.ready[0]
	r.ready[0], r.ready = nil, r.ready[1:]
	return page, nil
}

// startPage reads the next page and has it decoded. It returns how many pieces may be left in progress.
func (r *Reader) startPage() (ahead int, err error) {
	header, err := r.nextHeader()
	if err != nil {
		return 0, err
	}
	d, err := r.allocate(header)
	if err != nil {
		return 0, err
	}
	if r.options.Page == 0 && r.options.Salvage == nil {
		ahead = piecesAhead(header, r.pipeline.threads)
	}
	if r.options.Threads == 0 {
		r.pipeline.limit = affordableThreads(header, 0)
	}
	for c := range piecesOf(header, d.region) {
		if err := r.submit(d, c, ahead == 0 && pieceCount(header) == 1); err != nil {
			return 0, err
		}
	}
	if r.options.Page == 0 || d.page.Width == header.Page.Width && d.page.Height == header.Page.Height {
		if err := r.file.EndPage(); err != nil {
			return 0, err
		}
	}
	r.pipeline.then(func() error {
		d.lost.report(header.Number+1, r.options.Salvage)
		r.ready = append(r.ready, d.page)
		return nil
	})
	return ahead, nil
}

func (r *Reader) nextHeader() (*container.Header, error) {
	wanted := r.options.Page
	header, err := r.file.NextPage(max(wanted-1, 0))
	switch {
	case wanted > 0 && errors.Is(err, io.EOF):
		return nil, fmt.Errorf("there is no page %d: the last is page %d", wanted, r.file.Pages())
	case wanted > 0 && err == nil && header.Number != wanted-1:
		return nil, raster.FormatError(fmt.Sprintf("nothing of page %d can be salvaged", wanted))
	}
	return header, err
}

// A decoding is a page on its way out of the file.
type decoding struct {
	page   *raster.Page
	region image.Rectangle // of the stored page
	lost   lostAreas
}

func (r *Reader) allocate(h *container.Header) (*decoding, error) {
	page, bounds := h.Page, image.Rect(0, 0, h.Page.Width, h.Page.Height)
	region := r.options.Region
	if region.Empty() {
		region = bounds
	}
	if !region.In(bounds) {
		return nil, fmt.Errorf("the region %d,%d,%d,%d is not within the %d×%d pixels of page %d",
			region.Min.X, region.Min.Y, region.Dx(), region.Dy(), page.Width, page.Height, h.Number+1)
	}
	page.Width, page.Height = region.Dx(), region.Dy()
	return &decoding{page: &page, region: region}, page.Allocate(r.options.MaxPixels)
}

// submit reads a piece's tiles and has them decoded.
func (r *Reader) submit(d *decoding, c piece, alone bool) error {
	in := payloadBuffers.get()
	tiles, err := r.readTiles(in, c)
	lost := errors.Is(err, container.ErrLost)
	if err != nil && !lost {
		return err
	}
	shown := c.cell.Intersect(d.region)
	work := func() error {
		defer payloadBuffers.put(in)
		if lost {
			return nil
		}
		err := container.AsDamage(c.decodeInto(d.page, d.region, tiles))
		if lost = err != nil && r.options.Salvage != nil; !lost {
			return err
		}
		for _, view := range c.views(d.page.Planes, shown.Sub(d.region.Min)) {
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

func (r *Reader) readTiles(in *buffer, c piece) ([]container.Tile, error) {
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
