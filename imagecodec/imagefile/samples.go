package imagefile

// The functions here change how a page stores its picture, but not how it
// looks. They replace the page's slices and never write to them, so they are
// safe on a shallow copy of the caller's page.

import (
	"bytes"
	"image/color"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func white(p *raster.Page) uint32 { return sample.White(p.Bits, p.MaxValue) }

func whiteRow(p *raster.Page) []byte {
	one := make([]byte, p.BytesPerSample())
	sample.Store(one, []uint16{uint16(white(p))}, len(one))
	return bytes.Repeat(one, p.Width)
}

func mapPlane(plane raster.Plane, table []uint16, bytesPerSample int) raster.Plane {
	out := raster.NewPlane(plane.Width, plane.Height, bytesPerSample)
	sample.Map(sample.Grid(out), sample.Grid(plane), table)
	return out
}

// replacePlanes replaces each plane by a changed copy.
func replacePlanes(p *raster.Page, change func(raster.Plane) raster.Plane) {
	p.Planes = slices.Clone(p.Planes)
	for i, plane := range p.Planes {
		p.Planes[i] = change(plane)
	}
}

func applyOrientation(p *raster.Page) {
	o := sample.Orientation(p.Metadata.Orientation)
	if o.Upright() {
		return
	}
	p.Width, p.Height = o.Size(p.Width, p.Height)
	replacePlanes(p, func(stored raster.Plane) raster.Plane {
		shown := raster.NewPlane(p.Width, p.Height, stored.BytesPerSample)
		for y := range p.Height {
			o.Row(shown.Row(y), sample.Grid(stored), y)
		}
		return shown
	})
	p.Metadata.Orientation = 1
	if r := &p.Metadata.Resolution; o.Transposed() {
		r.X, r.Y = r.Y, r.X
	}
}

// deepen declares more bits for the same samples.
func deepen(p *raster.Page, bits int) {
	size := p.BytesPerSample()
	if p.Bits = bits; p.BytesPerSample() > size {
		unchanged := sample.ScaleTable(size, sample.Full(8), sample.Full(8))
		replacePlanes(p, func(plane raster.Plane) raster.Plane { return mapPlane(plane, unchanged, p.BytesPerSample()) })
	}
}

// exactDepth returns the first of the depths whose levels include all of the page's, or else the last.
func exactDepth(p *raster.Page, depths []int) int {
	for _, bits := range depths {
		if sample.Full(bits)%white(p) == 0 {
			return bits
		}
	}
	return depths[len(depths)-1]
}

// rescale stretches the samples of a page without a palette to the full range of a depth.
func rescale(p *raster.Page, bits int) {
	if white(p) == sample.Full(bits) && p.Bits == bits {
		return
	}
	table := sample.ScaleTable(p.BytesPerSample(), white(p), sample.Full(bits))
	p.Bits, p.MaxValue = bits, 0
	replacePlanes(p, func(plane raster.Plane) raster.Plane { return mapPlane(plane, table, p.BytesPerSample()) })
	p.TransparentKey = slices.Clone(p.TransparentKey)
	for i, value := range p.TransparentKey {
		p.TransparentKey[i] = table[min(int(value), len(table)-1)]
	}
}

// fitDepth brings a page to one of a format's depths: indices as they are, levels scaled.
func fitDepth(p *raster.Page, depths []int) {
	if p.Model == raster.Indexed {
		at, _ := slices.BinarySearch(depths, p.Bits)
		p.Bits, p.MaxValue = depths[at], 0
		return
	}
	rescale(p, exactDepth(p, depths))
}

func isTranslucent(c color.NRGBA64) bool { return c.A != 0xffff }

// hasPlainPalette reports whether a page's indices and its palette, and nothing else, give its picture.
func hasPlainPalette(p *raster.Page) bool {
	if p.Model != raster.Indexed || len(p.Extras) > 0 || p.TransparentKey != nil || len(p.Palette) > 1<<p.Bits {
		return false
	}
	return len(p.Palette) == 1<<p.Bits || int(sample.Largest(sample.Grid(p.Planes[0]))) < len(p.Palette)
}

// hasSmallPalette is hasPlainPalette with at most 8 bits for an index and for each part of a colour.
func hasSmallPalette(p *raster.Page) bool {
	isWide := func(c color.NRGBA64) bool { return !sample.FitsEightBits(c) }
	return p.Bits <= 8 && !slices.ContainsFunc(p.Palette, isWide) && hasPlainPalette(p)
}

// resolveModel turns WhiteIsZero and a palette into Gray or RGB.
func resolveModel(p *raster.Page) error {
	if p.Model == raster.Gray || p.Model == raster.RGB {
		return nil
	}
	luma, err := p.Luma() // exact for gray, and for colour it gives the depth and the alpha
	if err != nil {
		return err
	}
	luma.Metadata = p.Metadata
	if p.IsColour() {
		luma.Model, luma.Planes = raster.RGB, slices.Concat(paletteChannels(p, luma), luma.Planes[1:])
	}
	*p = *luma
	return nil
}

// paletteChannels returns the red, green and blue of an Indexed page at the depth of out.
func paletteChannels(p, out *raster.Page) (planes []raster.Plane) {
	for channel := range 3 {
		table := make([]uint16, max(len(p.Palette), 1<<(8*p.BytesPerSample())))
		for index, c := range p.Palette {
			table[index] = uint16(sample.Scale(uint32([...]uint16{c.R, c.G, c.B}[channel]), 0xffff, white(out)))
		}
		planes = append(planes, mapPlane(p.Planes[0], table, out.BytesPerSample()))
	}
	return planes
}
