package bmp

import (
	"bufio"
	"errors"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
)

// What a zero count is followed by. Larger values start that many literal pixels.
const (
	endOfRow = iota
	endOfPicture
	skipAhead
)

const (
	maxRun = 255

	// Skips let a few bytes describe a blank picture of any size, so a file may
	// be short by this many bytes of runs: about 16 megapixels.
	skipAllowance = 128 << 10
)

// A runReader expands RLE4, RLE8 and OS/2's RLE24. Skipped pixels stay zero.
type runReader struct {
	*decoder
	in       *bufio.Reader
	x, y     int64
	overflow bool
	stored   [3*maxRun + 1]byte
	pixels   [3 * maxRun]byte // a byte for each plane, as the file orders them
}

func (d *decoder) readRuns() error {
	p := d.page
	if err := d.file.Allocate(p, d.available()+skipAllowance, maxRun/2.0); err != nil {
		return err
	}
	d.end = int64(d.PixelOffset)
	r := &runReader{decoder: d, in: d.file.Stream(d.end)}
	for r.y < int64(p.Height) {
		err := r.step()
		if errors.Is(err, io.EOF) && r.y == int64(p.Height)-1 && r.x >= int64(p.Width) {
			break // only the closing codes are missing
		}
		if err != nil {
			return d.file.ReadError(err)
		}
	}
	if next, _ := r.in.Peek(2); string(next) == string([]byte{0, endOfPicture}) {
		d.end += 2
	}
	if r.overflow {
		d.file.Lose("runs in the BMP go past the end of their rows; that part is not kept")
	}
	return nil
}

func (r *runReader) read(n int) ([]byte, error) {
	n, err := io.ReadFull(r.in, r.stored[:n])
	r.end += int64(n)
	return r.stored[:n], err
}

func (r *runReader) step() error {
	code, err := r.read(2)
	if err != nil {
		return err
	}
	switch count, value := int(code[0]), code[1]; {
	case count > 0:
		return r.repeat(count, value)
	case value == endOfRow:
		r.x, r.y = 0, r.y+1
	case value == endOfPicture:
		r.y = int64(r.page.Height)
	case value == skipAhead:
		offsets, err := r.read(2)
		if err != nil {
			return err
		}
		r.file.Unkept("which pixels the BMP's runs skip is not kept")
		r.x, r.y = r.x+int64(offsets[0]), r.y+int64(offsets[1])
	default:
		return r.literal(int(value))
	}
	return nil
}

func (r *runReader) repeat(count int, first byte) error {
	pattern := []byte{first, first, first}
	switch r.BitCount {
	case 4:
		pattern = []byte{first >> 4, first & 0xf}
	case 24:
		rest, err := r.read(2)
		if err != nil {
			return err
		}
		copy(pattern[1:], rest)
	}
	run := r.pixels[:count*len(r.page.Planes)]
	for filled := copy(run, pattern); filled < len(run); {
		filled += copy(run[filled:], run[:filled])
	}
	r.put(count)
	return nil
}

func (r *runReader) literal(count int) error {
	size := int(sample.PackedSize(count, int(r.BitCount)))
	stored, err := r.read(size + size%2)
	if err != nil {
		return err
	}
	if r.BitCount == 4 {
		sample.Unpack(r.pixels[:count], stored, 4)
	} else {
		copy(r.pixels[:], stored)
	}
	r.put(count)
	return nil
}

func (r *runReader) put(count int) {
	p := r.page
	if inside := min(int64(count), int64(p.Width)-r.x); inside > 0 {
		for i, plane := range p.Planes {
			from := r.pixels[len(p.Planes)-1-i:] // blue comes first
			sample.Copy(plane.Row(r.flip(int(r.y)))[r.x:], 1, from, len(p.Planes), 1, int(inside))
		}
	}
	// Some encoders code the padding of an uncompressed row too.
	padded := rowSize(p.Width, int(r.BitCount)) * 8 / int64(r.BitCount)
	r.x += int64(count)
	r.overflow = r.overflow || r.x > padded
}
