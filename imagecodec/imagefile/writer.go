package imagefile

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/formats"
)

// WriteOptions are the settings of a writer. Nil and zero mean the defaults.
type WriteOptions struct {
	// Threads is the most goroutines that compress at once; the default is one
	// for each core. The bytes written do not depend on it.
	Threads int
	// Warn is told, when the writer is closed, what the file could not carry.
	Warn func(message string)
	// Extension chooses within the PNM family: ".pbm", ".pgm" or ".ppm". With
	// any other value each page gets the member that fits it.
	Extension string
	// Array is the shape of a .npy file. If it is nil, the pages must be alike,
	// and wait in memory or a temporary file until the writer is closed.
	Array *raster.Array
}

type writer struct {
	out     io.Writer
	format  raster.Format
	options WriteOptions
	encoder encoder
	onePage bool
	lost    losses
	pages   int
	err     error
}

var errClosed = errors.New("imagefile: the writer is closed")

// NewWriter returns a writer of a PNG, BMP, TIFF, PNM or .npy file. It converts pages
// that come from other formats. w may be a pipe; a TIFF made from another format
// is then held in a temporary file until it is known whether it needs BigTIFF,
// which an [io.WriterAt] that is also an [io.Seeker] avoids.
func NewWriter(w io.Writer, f raster.Format, o *WriteOptions) (raster.PageWriter, error) {
	out := &writer{out: w, format: f}
	if o != nil {
		out.options = *o
	}
	out.options.Warn = orSilent(out.options.Warn)
	d := findFormat(func(d *descriptor) bool { return d.format == f && d.create != nil })
	if d == nil {
		return nil, raster.UnsupportedError(fmt.Sprintf("format %v cannot be written; use %v", f, formats.Writable()))
	}
	out.encoder, out.onePage = d.create(out), !d.manyPages
	return out, nil
}

func (w *writer) WritePage(p *raster.Page) error {
	if w.err == nil {
		w.err = w.write(p)
		if w.pages++; w.err != nil && w.pages > 1 && !w.onePage && isRefusal(w.err) {
			w.err = onPage(w.pages, w.err)
		}
	}
	return w.err
}

// isRefusal tells a fault of the page from one of the output.
func isRefusal(err error) bool {
	return errors.As(err, new(raster.UnsupportedError)) || errors.As(err, new(raster.FormatError))
}

func (w *writer) write(original *raster.Page) error {
	p := new(*original) // the conversions work on a shallow copy
	dropUnused(p)
	if err := valid.Page(p); err != nil {
		return err
	}
	if w.pages > 0 && w.onePage {
		return raster.UnsupportedError(fmt.Sprintf("%v cannot hold more than one page; use .tif, or choose one page", w.format))
	}
	if err := w.fitRange(p); err != nil {
		return err
	}
	w.carryEntries(p)
	if holdsArrays(p.Metadata.Source) && !holdsArrays(w.format) { // programs for such data ignore TIFF's orientation
		applyOrientation(p)
	}
	return w.encoder.writePage(p)
}

func (w *writer) Close() error {
	if w.err != nil {
		return w.err
	}
	w.err = errClosed
	if w.pages == 0 {
		return raster.UnsupportedError(fmt.Sprintf("a %v file needs at least one page", w.format))
	}
	if w.encoder.close != nil {
		if err := w.encoder.close(); err != nil {
			return err
		}
	}
	if len(w.lost.names) > 0 {
		w.options.Warn(fmt.Sprintf("not carried into the %v file: %v", w.format, &w.lost))
	}
	return nil
}

func (w *writer) cannotHold(what string) error {
	return raster.UnsupportedError(fmt.Sprintf("%v cannot hold %s; use .tif", w.format, what))
}

// dropUnused clears fields that have no effect on the picture, so that they are no reason to refuse it.
func dropUnused(p *raster.Page) {
	if p.Model != raster.Indexed {
		p.Palette = nil
	}
	if p.Metadata.Orientation > 8 {
		p.Metadata.Orientation = 0
	}
	if p.Metadata.Resolution.Unit > raster.Metre {
		p.Metadata.Resolution = raster.Resolution{}
	}
}

// fitRange makes a page's depth, maxval and samples agree, which the conversions rely on.
func (w *writer) fitRange(p *raster.Page) error {
	if !hasLevels(p) {
		if p.MaxValue != 0 {
			w.lost.add("maxval")
		}
		if len(p.TransparentKey) > 0 {
			w.lost.add("transparent key")
		}
		p.MaxValue, p.TransparentKey = 0, nil
		return nil
	}
	if slices.ContainsFunc(p.Planes, func(plane raster.Plane) bool { return !sample.FitsDepth(sample.Grid(plane), p.Bits) }) {
		return raster.FormatError("the page has samples beyond its declared depth")
	}
	if p.Model == raster.Indexed && white(p) > sample.Full(p.Bits) {
		p.MaxValue = 0 // it says nothing about indices
	}
	if white(p) > sample.Full(p.Bits) {
		deepen(p, bits.Len16(p.MaxValue))
	}
	return nil
}
