package imagecodec

import (
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// A Writer writes pages to a .hfi file in one pass. It is a [raster.PageWriter].
// After an error the file is incomplete, and every later call fails.
type Writer struct {
	writing
	options   Options
	file      *container.Writer
	pipeline  pipeline
	headerFor func(p *raster.Page, maxPixels int64) (*container.Header, error)

	run      *gathering // small pages that wait for more of their kind
	pictures int        // pages and runs that were begun

	mayBeEmpty bool
	array      *raster.Array // what the pages must add up to, if anything
	samples    int64         // in the pages so far
}

type writing = access.Writing

var errClosed = errors.New("imagecodec: the Writer is closed")

// NewWriter returns a Writer that writes to w. Nil options mean the defaults.
func NewWriter(w io.Writer, o *Options) (*Writer, error) {
	if o == nil {
		o = &Options{}
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	writer := &Writer{options: *o, file: container.NewWriter(w), pipeline: newPipeline(o.Threads), headerFor: headerFor}
	writer.writing = access.NewWriting(writer.setOriginal, writer.writeRecipe)
	if o.Original != nil {
		writer.setOriginal(*o.Original)
		writer.array, writer.mayBeEmpty = o.Original.Array, o.Original.Array != nil
	}
	return writer, nil
}

func (w *Writer) setOriginal(o raster.Original) {
	w.mayBeEmpty = true
	w.pipeline.then(func() error { return w.file.WriteOriginal(o) })
}

// WritePage adds a page to the file. It neither changes the page nor keeps it.
// Small pages are coded in the background, so their errors may come from a later call.
func (w *Writer) WritePage(p *raster.Page) error {
	if w.pipeline.err != nil {
		return w.pipeline.err
	}
	header, err := w.headerFor(p, w.options.MaxPixels)
	if err != nil {
		return w.fail(err)
	}
	if a := w.array; a != nil && (a.Type != p.Type || (&raster.Page{Bits: a.Bits}).BytesPerSample() != p.BytesPerSample()) {
		return w.fail(errors.New("imagecodec: the page's samples are not of the array's type"))
	}
	w.samples += int64(p.Width) * int64(p.Height) * int64(p.PlaneCount())
	// The textbook coders' sizes are there to be compared, page by page.
	if w.options.Coder == Auto && suitsRun(header) {
		return w.gather(header, p)
	}
	if err := w.endRun(); err != nil {
		return err
	}
	return w.writePicture(header, p, w.options.Progress)
}

// fail makes err the Writer's error, unless earlier work has one.
func (w *Writer) fail(err error) error {
	w.pipeline.then(func() error { return err })
	return w.pipeline.settle(0)
}

func (w *Writer) gather(header *container.Header, p *raster.Page) error {
	if err := (piece{header: header}).checkIndices(p.Planes[0]); err != nil {
		return w.fail(err)
	}
	if w.run != nil && !w.run.takes(header) {
		if err := w.endRun(); err != nil {
			return err
		}
	}
	if w.run == nil {
		w.run = newGathering(p)
	}
	w.run.add(p)
	if w.options.Progress != nil {
		w.options.Progress(1)
	}
	return nil
}

// endRun has the pages that are waiting coded.
func (w *Writer) endRun() error {
	gathered := w.run
	w.run = nil
	if gathered == nil || w.pipeline.err != nil {
		return w.pipeline.err
	}
	defer gathered.release()
	picture, run := gathered.picture(&w.options)
	header, err := w.headerFor(picture, 0)
	if err != nil {
		return w.fail(err)
	}
	header.Run = run
	return w.writePicture(header, picture, nil)
}

func (w *Writer) writePicture(header *container.Header, p *raster.Page, progress func(float64)) error {
	prepared, err := container.Prepare(header, w.options.effort())
	if err != nil {
		return w.fail(err)
	}
	w.pipeline.then(func() error { return w.file.BeginPage(prepared) })
	// The first picture is never copied, as it is most often the only one.
	ahead := 0
	w.pictures++
	if w.pictures > 1 {
		ahead = piecesAhead(header, w.pipeline.threads)
	}
	if w.options.Threads == 0 && !effort.Of(w.options.effort()).EveryCore && w.pipeline.threads > minThreads {
		w.pipeline.limit = affordableEncoders(header, p)
	}
	for c := range piecesOf(header, image.Rect(0, 0, p.Width, p.Height)) {
		if w.submit(c, c.views(p.Planes, c.cell), ahead > 0, progress); w.pipeline.err != nil {
			break
		}
	}
	return w.pipeline.settle(ahead)
}

// submit has a piece coded and written. In the background it works on a copy of the samples.
func (w *Writer) submit(c piece, samples []raster.Plane, background bool, progress func(float64)) {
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
		if progress != nil && !background {
			progress(float64(c.firstTile+c.tiles()) / float64(c.header.Tiles()))
		}
		return nil
	}
	w.pipeline.submit(!background && pieceCount(c.header) == 1, work, finish)
}

// Close completes the file, which must have at least one page unless it is of
// an empty array. It does not close the underlying writer.
func (w *Writer) Close() error {
	if err := w.endRun(); err != nil {
		return err
	}
	w.pipeline.then(w.checkComplete)
	w.pipeline.then(w.file.Close)
	if err := w.pipeline.settle(0); err != nil {
		return err
	}
	w.pipeline.err = errClosed
	return nil
}

func (w *Writer) checkComplete() error {
	if w.pictures == 0 && !w.mayBeEmpty {
		return raster.FormatError("a .hfi file needs at least one page")
	}
	if w.array == nil {
		return nil
	}
	elements, err := container.Elements(w.array)
	if err == nil && elements != w.samples {
		err = fmt.Errorf("imagecodec: the pages have %d samples, and an array of shape %v has %d", w.samples, w.array.Shape, elements)
	}
	return err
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
