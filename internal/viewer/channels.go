package viewer

import (
	"image/color"
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/window"
)

// A channel fills in the screen's levels for the pixels of row y, from x on.
type channel func(levels []uint8, x, y int)

// A look says how a page becomes colours on the screen.
type look struct {
	colours       []channel // gray, or red, green and blue
	alpha         channel   // nil if the page is opaque
	premultiplied bool
}

func lookOf(p *raster.Page, r window.Range) (l look) {
	if p.Model == raster.Indexed {
		l = paletteLook(p, r)
	} else {
		for _, plane := range p.Planes[:p.ColourPlanes()] {
			l.colours = append(l.colours, channelOf(plane, func(sample uint64) uint8 { return r.Shade(p, window.Number(p, sample)) }))
		}
	}
	switch {
	case len(p.Extras) > 0 && p.Extras[0] != raster.Unspecified:
		opacity := window.Range{High: window.FullScale(p)}
		l.alpha = channelOf(p.Planes[p.ColourPlanes()], func(sample uint64) uint8 { return opacity.Level(window.Number(p, sample)) })
		l.premultiplied = p.Extras[0] == raster.Premultiplied
	case len(p.TransparentKey) > 0:
		l.alpha = keyChannel(p)
	}
	return l
}

func paletteLook(p *raster.Page, r window.Range) (l look) {
	part := func(level func(color.NRGBA64) uint8) channel {
		return channelOf(p.Planes[0], func(index uint64) uint8 {
			if index >= uint64(len(p.Palette)) {
				return level(color.NRGBA64{A: math.MaxUint16})
			}
			return level(p.Palette[index])
		})
	}
	l.colours = []channel{
		part(func(c color.NRGBA64) uint8 { return r.Level(float64(c.R >> 8)) }),
		part(func(c color.NRGBA64) uint8 { return r.Level(float64(c.G >> 8)) }),
		part(func(c color.NRGBA64) uint8 { return r.Level(float64(c.B >> 8)) }),
	}
	l.alpha = part(func(c color.NRGBA64) uint8 { return uint8(c.A >> 8) })
	return l
}

func keyChannel(p *raster.Page) channel {
	return func(levels []uint8, x, y int) {
		clear(levels)
		for c, key := range p.TransparentKey {
			for i := range levels {
				if p.Planes[c].At(x+i, y) != uint64(key) {
					levels[i] = math.MaxUint8
				}
			}
		}
	}
}

// channelOf looks samples of up to 16 bits up in a table.
func channelOf(plane raster.Plane, level func(sample uint64) uint8) channel {
	if plane.BytesPerSample > 2 {
		return func(levels []uint8, x, y int) {
			for i := range levels {
				levels[i] = level(plane.At(x+i, y))
			}
		}
	}
	table := new([1 << 16]uint8)
	for sample := range 1 << (8 * plane.BytesPerSample) {
		table[sample] = level(uint64(sample))
	}
	if plane.BytesPerSample == 1 {
		return func(levels []uint8, x, y int) {
			for i, sample := range plane.Row(y)[x:][:len(levels)] {
				levels[i] = table[sample]
			}
		}
	}
	return func(levels []uint8, x, y int) {
		row := plane.Row(y)[2*x:]
		for i := range levels {
			levels[i] = table[uint16(row[2*i])<<8|uint16(row[2*i+1])]
		}
	}
}
