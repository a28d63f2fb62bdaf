package pnm

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// maxLineLength is the specification's limit for a line of a plain file.
const maxLineLength = 70

type encoder struct {
	page   *raster.Page
	kind   Kind
	maxval uint32
	size   int // bytes a sample in the file
	row    []byte
	values []uint16
}

// Encode writes one image of the given kind, plain if the page was read from a
// plain file. The page must be unsigned, of up to 16 bits, without extra planes:
// RGB for PPM, else Gray or WhiteIsZero, with one bit for PBM.
func Encode(w io.Writer, p *raster.Page, kind Kind) error {
	e := &encoder{page: p, kind: kind, maxval: sample.White(p.Bits, p.MaxValue), size: p.BytesPerSample()}
	if e.size == 2 && e.maxval <= 0xff {
		return raster.UnsupportedError("PNM cannot hold 16-bit samples with a maxval below 256; use .tif")
	}
	e.row, e.values = make([]byte, p.Width*len(p.Planes)*e.size), make([]uint16, p.Width*len(p.Planes))
	f := newForm(kind, storedForm(p).plain())
	out := bufio.NewWriterSize(w, min(len(e.row)*p.Height, 256<<10))
	if _, err := out.Write(e.header(f)); err != nil {
		return err
	}
	var buffer []byte
	for y := range p.Height {
		var row []byte
		switch {
		case f.plain():
			buffer = e.appendText(buffer[:0], e.samples(y))
			row = buffer
		case kind == PBM:
			row = e.packedBits(y)
		default:
			row = e.samples(y)
		}
		if _, err := out.Write(row); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (e *encoder) header(f form) []byte {
	header := []byte{'P', byte(f), '\n'}
	for _, entry := range e.page.Metadata.Entries {
		if entry.Name == EntryComment {
			// A line break would let the rest of the comment pass for the size.
			text := bytes.ReplaceAll(bytes.ReplaceAll(entry.Data, []byte("\r"), []byte("\n")), []byte("\n"), []byte("\n#"))
			header = fmt.Appendf(header, "#%s\n", text)
		}
	}
	header = fmt.Appendf(header, "%d %d\n", e.page.Width, e.page.Height)
	if e.kind != PBM {
		header = fmt.Appendf(header, "%d\n", e.maxval)
	}
	return header
}

// packedBits returns row y of a raw PBM image, in which 1 is black.
func (e *encoder) packedBits(y int) []byte {
	p := e.page
	row := e.row[:sample.PackedSize(p.Width, 1)]
	sample.Pack(row, p.Planes[0].Row(y), 1)
	if p.Model != raster.WhiteIsZero {
		sample.Invert(row)
		row[len(row)-1] &= 0xff << (8*len(row) - p.Width)
	}
	return row
}

// samples returns row y, interleaved, with zero as the kind defines it: white in PBM, else black.
func (e *encoder) samples(y int) []byte {
	p := e.page
	if p.Model == raster.RGB {
		for i, plane := range p.Planes {
			sample.Copy(e.row[i*e.size:], len(p.Planes)*e.size, plane.Row(y), e.size, e.size, p.Width)
		}
		return e.row
	}
	if (p.Model == raster.WhiteIsZero) == (e.kind == PBM) {
		return p.Planes[0].Row(y)
	}
	sample.Load(e.values, p.Planes[0].Row(y), e.size)
	for x, value := range e.values {
		e.values[x] = uint16(e.maxval) - value
	}
	sample.Store(e.row, e.values, e.size)
	return e.row
}

func (e *encoder) appendText(text, row []byte) []byte {
	const longestSample = len(" 65535")
	sample.Load(e.values, row, e.size)
	lineStart := 0
	for _, value := range e.values {
		if len(text)-lineStart > maxLineLength-longestSample {
			text = append(text, '\n')
			lineStart = len(text)
		}
		if len(text) > lineStart {
			text = append(text, ' ')
		}
		text = strconv.AppendUint(text, uint64(value), 10)
	}
	return append(text, '\n')
}
