package main

import (
	"image/color"
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A picture says how a page's samples are shown, which Pillow needs and NumPy does not.
type picture struct {
	Bits        int          `json:"bits"`
	MaxValue    uint16       `json:"max_value"`
	Model       raster.Model `json:"model"`
	Extras      []int        `json:"extras"`
	Palette     [][4]uint16  `json:"palette"`
	Key         []uint16     `json:"key"`
	Orientation uint8        `json:"orientation"`
	DPI         []float64    `json:"dpi"`
	Profile     []byte       `json:"profile"`
}

func pictureOf(p *raster.Page) *picture {
	m := &p.Metadata
	c := &picture{Bits: p.Bits, MaxValue: p.MaxValue, Model: p.Model, Key: p.TransparentKey, Orientation: m.Orientation, Profile: m.ICCProfile}
	for _, extra := range p.Extras {
		c.Extras = append(c.Extras, int(extra))
	}
	for _, colour := range p.Palette {
		c.Palette = append(c.Palette, [4]uint16{colour.R, colour.G, colour.B, colour.A})
	}
	x, y := m.Resolution.X, m.Resolution.Y
	inches, ok := map[raster.Unit]float64{raster.Inch: 1, raster.Centimetre: 2.54, raster.Metre: 0.0254}[m.Resolution.Unit]
	if ok && x.Denominator != 0 && y.Denominator != 0 {
		c.DPI = []float64{inches * float64(x.Numerator) / float64(x.Denominator), inches * float64(y.Numerator) / float64(y.Denominator)}
	}
	return c
}

// page returns a page without size or samples.
func (c *picture) page() raster.Page {
	p := raster.Page{Bits: c.Bits, Model: c.Model, TransparentKey: c.Key, Metadata: raster.Metadata{Orientation: c.Orientation, ICCProfile: c.Profile}}
	for _, extra := range c.Extras {
		p.Extras = append(p.Extras, raster.Extra(extra))
	}
	for _, v := range c.Palette {
		p.Palette = append(p.Palette, color.NRGBA64{R: v[0], G: v[1], B: v[2], A: v[3]})
	}
	if len(c.DPI) == 2 {
		const thousandths = 1000
		ratio := func(dpi float64) raster.Ratio {
			return raster.Ratio{Numerator: uint32(min(max(math.Round(dpi*thousandths), 0), math.MaxUint32)), Denominator: thousandths}
		}
		p.Metadata.Resolution = raster.Resolution{Unit: raster.Inch, X: ratio(c.DPI[0]), Y: ratio(c.DPI[1])}
	}
	return p
}
