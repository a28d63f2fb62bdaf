package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/arrays"
	"github.com/imghuff/imghuff/internal/spool"
)

// A Writer writes the stored values of pages as one little-endian array.
type Writer struct {
	out      io.Writer
	array    *raster.Array
	held     spool.Spool // the elements, while the shape is not known
	first    *raster.Page
	pages    int64
	elements int64
	source   locate.Source
}

// NewWriter returns a Writer of the given array. If that is nil the pages must
// be alike, and its axes are pages, rows, columns and planes, the first and last only if there are several.
func NewWriter(w io.Writer, array *raster.Array) *Writer { return &Writer{out: w, array: array} }

// WritePage adds a page's samples, with its planes interleaved.
func (w *Writer) WritePage(p *raster.Page) error {
	if w.pages++; w.first == nil {
		w.first = &raster.Page{Width: p.Width, Height: p.Height, Type: p.Type, Bits: p.Bits, Model: p.Model, Extras: p.Extras}
		if w.array != nil {
			if err := w.writeHeader(w.array); err != nil {
				return err
			}
		}
	}
	first, out := w.first, w.out
	if p.Type == raster.Float && !slices.Contains([]int{16, 32, 64}, p.Bits) {
		return raster.UnsupportedError(fmt.Sprintf("NumPy has no floats of %d bits; use .tif", p.Bits))
	}
	alike := p.Type == first.Type && p.BytesPerSample() == first.BytesPerSample()
	if w.array == nil {
		alike, out = alike && p.Width == first.Width && p.Height == first.Height && p.PlaneCount() == first.PlaneCount(), &w.held
	}
	if !alike {
		_ = w.held.Close() // it cannot fail
		return raster.UnsupportedError(fmt.Sprintf("one array cannot hold pages that differ in size or type, as page %d does; use .tif, or choose one page", w.pages))
	}
	size := p.BytesPerSample()
	layout := locate.Layout{Fields: locate.Interleaved(0, p.PlaneCount(), 8*size), Swap: size}
	err := w.source.Open(locate.Samples{Rect: locate.Whole(p), Layout: layout}, p)
	defer w.source.Close()
	w.elements += w.source.Left() / int64(size)
	for err == nil && w.source.Left() > 0 {
		_, err = out.Write(w.source.Next(w.source.Left()))
	}
	return err
}

// Close completes the file.
func (w *Writer) Close() error {
	defer func() { _ = w.held.Close() }() // it cannot fail
	if w.array != nil {
		if elements, _ := arrays.Elements(w.array.Shape); elements != w.elements {
			return raster.FormatError(fmt.Sprintf("the pages have %d samples, which is not an array of the shape %v", w.elements, w.array.Shape))
		}
		return nil
	}
	shape := []int64{int64(w.first.Height), int64(w.first.Width)}
	if w.pages > 1 {
		shape = slices.Insert(shape, 0, w.pages)
	}
	if planes := w.first.PlaneCount(); planes > 1 {
		shape = append(shape, int64(planes))
	}
	if err := w.writeHeader(&raster.Array{Shape: shape}); err != nil {
		return err
	}
	_, err := io.Copy(w.out, w.held.Reader())
	return err
}

func (w *Writer) writeHeader(array *raster.Array) error {
	const alignment, lengthSize = 64, 2
	size := w.first.BytesPerSample()
	descr := fmt.Sprintf("<%c%d", "uif"[w.first.Type], size)
	if array.Bool && size == 1 {
		descr = "|b1"
	} else if size == 1 {
		descr = "|" + descr[1:]
	}
	shape, order := slices.Clone(array.Shape), "False"
	if array.Fortran {
		slices.Reverse(shape)
		order = "True"
	}
	axes := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	if len(shape) == 1 {
		axes += ","
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", descr, order, axes)
	header := []byte(signature + "\x01\x00")
	text += strings.Repeat(" ", -(len(header)+lengthSize+len(text)+1)&(alignment-1)) + "\n"
	_, err := w.out.Write(append(binary.LittleEndian.AppendUint16(header, uint16(len(text))), text...))
	return err
}
