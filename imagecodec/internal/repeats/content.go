package repeats

import (
	"encoding/binary"

	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// sections returns the ends of the parts of the content that differ in kind.
func (c *coder) sections(tile raster.Plane) []int {
	w, h := tile.Width, tile.Height
	if !c.phased {
		return []int{w * h, len(c.content)}
	}
	left, top := (w+1)/2, (h+1)/2
	return []int{left * top, w * top, w*top + left*(h/2), w * h, len(c.content)}
}

// phases returns where the symbols of row y's even and odd columns lie.
func (c *coder) phases(tile raster.Plane, y int) (even, odd []byte) {
	start, rows := 0, (tile.Height+1)/2
	if y%2 == 1 {
		start, rows = rows*tile.Width, tile.Height/2
	}
	evens, odds := (tile.Width+1)/2, tile.Width/2
	return c.content[start+y/2*evens:][:evens], c.content[start+rows*evens+y/2*odds:][:odds]
}

// putSymbols places the symbols of row y in the content.
func (c *coder) putSymbols(tile raster.Plane, y int, symbols []byte) {
	if !c.phased {
		copy(c.content[y*tile.Width:], symbols)
		return
	}
	even, odd := c.phases(tile, y)
	even[len(even)-1] = symbols[2*len(even)-2]
	for i := range odd {
		even[i], odd[i] = symbols[2*i], symbols[2*i+1]
	}
}

// symbols returns those of row y, gathered in buf if they lie apart.
func (c *coder) symbols(tile raster.Plane, y int, buf []byte) []byte {
	if !c.phased {
		return c.content[y*tile.Width:][:tile.Width]
	}
	even, odd := c.phases(tile, y)
	buf[2*len(even)-2] = even[len(even)-1]
	pairs := buf
	for ; len(odd) >= 4 && len(even) >= 4 && len(pairs) >= 8; even, odd, pairs = even[4:], odd[4:], pairs[8:] {
		binary.LittleEndian.PutUint64(pairs, spread(even)|spread(odd)<<8)
	}
	for i, v := range odd {
		pairs[2*i], pairs[2*i+1] = even[i], v
	}
	return buf
}

// spread returns four bytes with a zero after each.
func spread(b []byte) uint64 {
	return uint64(b[0]) | uint64(b[1])<<16 | uint64(b[2])<<32 | uint64(b[3])<<48
}

// threeRows returns rows of zeros, in the memory of *buf.
func threeRows[S unit](buf *[]S, width int) (a, b, c []S) {
	*buf = resized(*buf, 3*width)
	clear(*buf)
	return (*buf)[:width], (*buf)[width : 2*width], (*buf)[2*width:]
}

func (c *coder) filterNarrow(tile raster.Plane) {
	c.content = resized(c.content, tile.Width*tile.Height)
	row, up, symbols := threeRows(&c.narrowRows, tile.Width)
	for y := range tile.Height {
		if c.ranked {
			levels.Map(&c.levels, row, tile.Row(y))
		} else {
			row = tile.Row(y)
		}
		apply(c.filter, symbols, row, up)
		c.putSymbols(tile, y, symbols)
		row, up = up, row
	}
}

func (c *coder) restoreNarrow(tile raster.Plane) error {
	row, symbols, _ := threeRows(&c.narrowRows, tile.Width)
	for y := range tile.Height {
		undo(c.filter, row, c.symbols(tile, y, symbols))
		switch {
		case !c.ranked:
			copy(tile.Row(y), row)
		case int(slices.Max(row)) < len(c.levels.Values):
			levels.Unmap(&c.levels, tile.Row(y), row)
		default:
			return raster.FormatError("repeats tile uses a level that it does not list")
		}
	}
	return nil
}

func (c *coder) filterWide(tile raster.Plane) {
	c.residuals = resized(c.residuals, tile.Width*tile.Height)
	row, up, _ := threeRows(&c.rows, tile.Width)
	for y := range tile.Height {
		sample.Load(row, tile.Row(y), 2)
		apply(c.filter, c.residuals[y*tile.Width:], row, up)
		row, up = up, row
	}
	c.dictionary.fit(c.residuals)
	// Room for every escape costs less than the garbage of growing, as unused pages stay unmapped.
	c.content = resized(c.content, (1+escapeBytes)*len(c.residuals))[:len(c.residuals)]
	symbols, _, _ := threeRows(&c.narrowRows, tile.Width)
	for y := range tile.Height {
		c.content = c.dictionary.encode(c.content, symbols, c.residuals[y*tile.Width:][:tile.Width])
		c.putSymbols(tile, y, symbols)
	}
}

func (c *coder) restoreWide(tile raster.Plane) error {
	const errEscapes = raster.FormatError("repeats tile has the wrong number of escaped values")
	row, residuals, _ := threeRows(&c.rows, tile.Width)
	symbols, _, _ := threeRows(&c.narrowRows, tile.Width)
	escaped := c.content[tile.Width*tile.Height:]
	for y := range tile.Height {
		var ok bool
		if escaped, ok = c.dictionary.decode(residuals, c.symbols(tile, y, symbols), escaped); !ok {
			return errEscapes
		}
		undo(c.filter, row, residuals)
		sample.Store(tile.Row(y), row, 2)
	}
	if len(escaped) > 0 {
		return errEscapes
	}
	return nil
}
