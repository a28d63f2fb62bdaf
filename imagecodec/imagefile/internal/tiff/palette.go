package tiff

import (
	"image/color"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// hasColorMap reports whether there is a colour for every index.
func (d *directory) hasColorMap() bool {
	f, _ := d.fields.Find(tagColorMap)
	return f.IsInteger() && f.Type.Size() <= 2 && f.Count()%3 == 0 && f.Count()/3>>d.bits > 0
}

// readPalette takes a map whose entries use only their high bytes, or only their low ones, for 8-bit colours.
func (d *directory) readPalette(t *tagReader) {
	if d.bits > maxPaletteBits || d.page.Type != raster.Unsigned {
		t.fail(unsupported("a TIFF palette needs unsigned indices of up to %d bits", maxPaletteBits))
		return
	}
	if !d.hasColorMap() {
		t.fail(damaged("the colour map is missing or too short"))
		return
	}
	f, _ := d.fields.Find(tagColorMap)
	third, colours := f.Count()/3, 1<<d.bits
	var used uint64
	for i := range colours {
		used |= f.Uint(i) | f.Uint(third+i) | f.Uint(2*third+i)
	}
	shift, scale := 0, uint64(0x101)
	switch {
	case f.Type.Size() == 1 || used == 0:
	case used&0xff == 0:
		shift = 8
		d.set(mapOfHighBytes, true)
	case used <= 0xff:
		d.set(mapOfLowBytes, true)
	default:
		scale = 1
	}
	level := func(i int) uint16 { return uint16(f.Uint(i) >> shift * scale) }
	d.page.Palette = make([]color.NRGBA64, colours)
	for i := range d.page.Palette {
		d.page.Palette[i] = color.NRGBA64{R: level(i), G: level(third + i), B: level(2*third + i), A: math.MaxUint16}
	}
}

// colorMap is the inverse of readPalette.
func (p *plan) colorMap() ifd.Field {
	size, mask := 1<<p.bits, uint16(0xffff)
	palette := p.page.Palette[:min(size, len(p.page.Palette))]
	switch {
	case slices.ContainsFunc(palette, func(c color.NRGBA64) bool { return !sample.FitsEightBits(c) }):
	case p.source.has(mapOfHighBytes):
		mask = 0xff00
	case p.source.has(mapOfLowBytes):
		mask = 0x00ff
	}
	values := make([]uint64, 3*size)
	for i, c := range palette {
		values[i], values[size+i], values[2*size+i] = uint64(c.R&mask), uint64(c.G&mask), uint64(c.B&mask)
	}
	return shorts(tagColorMap, values...)
}
