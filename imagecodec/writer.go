package imagecodec

import (
	"errors"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Writer writes pages to a .hfi file in one pass. It is a [raster.PageWriter].
// After an error the file is incomplete, and every later call fails.
type Writer struct {
	options   Options
	file      *container.Writer
	pipeline  pipeline
	pages     int
	headerFor func(p *raster.Page, maxPixels int64) (*container.Header, error)
}

var errClosed = errors.New("imagecodec: the Writer is closed")

// NewWriter returns a Writer that writes to w. Nil options mean the defaults.
func NewWriter(w io.Writer, o *Options) (*Writer, error) {
	if o == nil {
		o = &Options{}
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return &Writer{options: *o, file: container.NewWriter(w), pipeline: newPipeline(o.Threads), headerFor: headerFor}, nil
}

// WritePage adds a page to the file. It neither changes the page nor keeps it.
// Small pages are coded in the background, so their errors may come from a later call.
func (w *Writer) WritePage(p *raster.Page) error {
	if w.pipeline.err != nil {
		return w.pipeline.err
	}
	header, err := w.beginPage(p)
	if err != nil {
		w.pipeline.then(func() error { return err })
		return w.pipeline.settle(0)
	}
	// The first page is never copied, as it is most often the only one.
	ahead := 0
	if w.pages > 1 {
		ahead = piecesAhead(header, w.pipeline.threads)
	}
	if w.options.Threads == 0 && !effort.Of(w.options.effort()).EveryCore && w.pipeline.threads > minThreads {
		w.pipeline.limit = affordableEncoders(header, p, w.options.effort())
	}
	for c := range piecesOf(header, image.Rect(0, 0, p.Width, p.Height)) {
		if w.submit(c, c.views(p.Planes, c.cell), ahead > 0); w.pipeline.err != nil {
			break
		}
	}
	return w.pipeline.settle(ahead)
}

func (w *Writer) beginPage(p *raster.Page) (*container.Header, error) {
	header, err := w.headerFor(p, w.options.MaxPixels)
	if err != nil {
		return nil, err
	}
	prepared, err := container.Prepare(header)
	if err != nil {
		return nil, err
	}
	w.pages++
	w.pipeline.then(func() error { return w.file.BeginPage(prepared) })
	return header, nil
}

// submit has a piece coded and written. In the background it works on a copy of the samples.
func (w *Writer) submit(c piece, samples []raster.Plane, background bool) {
	var held *buffer
	if background {
		held = sampleBuffers.get()
		samples = held.copies(samples)
	}
	out := payloadBuffers.get()
	var tiles []container.Tile
	work := func() (err error) {
		if tiles, err = c.encode(out, samples, &w.options); held != nil {
			sampleBuffers.put(held)
		}
		return err
	}
	finish := func() error {
		defer payloadBuffers.put(out)
		for _, tile := range tiles {
			if err := w.file.WriteTile(tile); err != nil {
				return err
			}
		}
		if w.options.Progress != nil && !background {
			w.options.Progress(float64(c.firstTile+c.tiles()) / float64(c.header.Tiles()))
		}
		return nil
	}
	w.pipeline.submit(!background && pieceCount(c.header) == 1, work, finish)
}

// Close completes the file, which must have at least one page. It does not close the underlying writer.
func (w *Writer) Close() error {
	w.pipeline.then(w.file.Close)
	if err := w.pipeline.settle(0); err != nil {
		return err
	}
	w.pipeline.err = errClosed
	return nil
}

// headerFor checks a page's size and planes and decides how it is cut up.
func headerFor(p *raster.Page, maxPixels int64) (*container.Header, error) {
	if p == nil {
		return nil, errors.New("imagecodec: the page is nil")
	}
	h := &container.Header{Page: *p}
	h.Page.Planes = nil
	if p.Width > 0 && p.Height > 0 {
		h.TileWidth, h.TileHeight = auto.TileSize(p.Width, p.Height)
	}
	if err := h.Validate(); err != nil {
		return nil, err
	}
	shrinkWideCells(h)
	if err := p.CheckSize(maxPixels); err != nil {
		return nil, err
	}
	if err := valid.Planes(p); err != nil {
		return nil, err
	}
	h.ColourTransform = colourTransformPays(p)
	return h, nil
}
