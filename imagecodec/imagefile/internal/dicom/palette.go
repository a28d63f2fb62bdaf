package dicom

import (
	"image/color"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The tags of red; those of green and blue follow.
const (
	tagPaletteDescriptor tag = 0x0028_1101
	tagPaletteData       tag = 0x0028_1201
)

// A palette is nil for a gray image.
type palette []color.NRGBA64

// palette returns the colours of the indices from 0 on.
func (d *dataSet) palette(p *raster.Page) palette {
	if d.text(tagPhotometric) != "PALETTE COLOR" {
		return nil
	}
	var channels [3][]uint16
	for i := range channels {
		channels[i] = d.paletteChannel(tag(i))
		if channels[i] == nil || len(channels[i]) != len(channels[0]) || p.Type != raster.Unsigned || p.Bits > 16 || p.PlaneCount() > 1 {
			d.Warn("the DICOM file's palette cannot be read, so its pages show the indices")
			return nil
		}
	}
	colours := make(palette, min(len(channels[0]), 1<<p.Bits))
	for i := range colours {
		colours[i] = color.NRGBA64{R: channels[0][i], G: channels[1][i], B: channels[2][i], A: 0xffff}
	}
	return colours
}

// paletteChannel reads a table, and repeats its first entry for the indices below it.
func (d *dataSet) paletteChannel(channel tag) []uint16 {
	descriptor, data, order := d.value(tagPaletteDescriptor+channel), d.value(tagPaletteData+channel), d.syntax.order
	if len(descriptor) != 6 {
		return nil
	}
	count := int(order.Uint16(descriptor)-1) + 1 // 0 stands for 65536
	first, bits := int(order.Uint16(descriptor[2:])), order.Uint16(descriptor[4:])
	if len(data) < count+count%2 {
		return nil
	}
	entries := make([]uint16, count)
	for i := range entries {
		if len(data) >= 2*count {
			entries[i] = order.Uint16(data[2*i:])
		} else { // two to a word, the first in its low byte
			entries[i] = order.Uint16(data[i&^1:]) >> (8 * (i & 1)) & 0xff
		}
	}
	if slices.Max(entries) <= 0xff && (bits <= 8 || len(data) < 2*count) {
		for i := range entries {
			entries[i] *= 0x101
		}
	}
	return append(slices.Repeat(entries[:1], first), entries...)
}

// apply gives a page the palette. Indices beyond it show its last colour.
func (colours palette) apply(p *raster.Page) {
	if colours == nil {
		return
	}
	beyond := max(int(sample.Largest(sample.Grid(p.Planes[0])))+1-len(colours), 0)
	p.Model, p.Palette = raster.Indexed, slices.Concat(colours, slices.Repeat(colours[len(colours)-1:], beyond))
}
