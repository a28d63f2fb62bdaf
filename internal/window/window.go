// Package window makes a picture of 8 bits to look at from samples of any type,
// by spreading a range of values from black to white. It loses all other values.
package window

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Range is the stored values that become the darkest and the brightest.
type Range struct{ Low, High float64 }

// Parse reads a range written LOW,HIGH.
func Parse(text string) (Range, error) {
	lowText, highText, _ := strings.Cut(text, ",")
	low, lowErr := strconv.ParseFloat(strings.TrimSpace(lowText), 64)
	high, highErr := strconv.ParseFloat(strings.TrimSpace(highText), 64)
	if lowErr != nil || highErr != nil || !isFinite(low) || !isFinite(high) || low >= high {
		return Range{}, errors.New("want auto, or LOW,HIGH: two numbers, with LOW below HIGH")
	}
	return Range{low, high}, nil
}

// String writes the range as Parse reads it.
func (r Range) String() string { return fmt.Sprintf("%.10g,%.10g", r.Low, r.High) }

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Level returns the gray level of a value. NaN is black.
func (r Range) Level(value float64) uint8 {
	switch {
	case value >= r.High:
		return math.MaxUint8
	case value > r.Low:
		// Halves cannot overflow.
		return uint8(math.Round((value/2 - r.Low/2) / (r.High/2 - r.Low/2) * math.MaxUint8))
	}
	return 0
}

// Shade is Level for a value of a page, in which zero may be white.
func (r Range) Shade(p *raster.Page, value float64) uint8 {
	if p.Model == raster.WhiteIsZero && !math.IsNaN(value) {
		return math.MaxUint8 - r.Level(value)
	}
	return r.Level(value)
}

// Apply returns the page as 8-bit gray or RGB, in which zero is black. It keeps
// opacity, orientation and resolution, and no other planes or metadata.
func (r Range) Apply(p *raster.Page) (*raster.Page, error) {
	shown := &raster.Page{Width: p.Width, Height: p.Height, Bits: 8}
	shown.Metadata.Orientation, shown.Metadata.Resolution = p.Metadata.Orientation, p.Metadata.Resolution
	channels := channelsOf(p)
	if len(channels) > 1 {
		shown.Model = raster.RGB
	}
	if len(p.Extras) > 0 && p.Extras[0] != raster.Unspecified {
		shown.Extras = []raster.Extra{raster.Alpha}
	}
	if err := shown.Allocate(int64(p.Width) * int64(p.Height)); err != nil {
		return nil, err
	}
	for i, c := range channels {
		mapSamples(shown.Planes[i], c.plane, func(sample uint64) uint8 { return r.Shade(p, c.value(sample)) })
	}
	if len(shown.Extras) > 0 {
		opacity := Range{0, FullScale(p)}
		mapSamples(shown.Planes[len(channels)], p.Planes[p.ColourPlanes()], func(sample uint64) uint8 { return opacity.Level(Number(p, sample)) })
	}
	return shown, nil
}

// FullScale returns the value of full intensity or opacity.
func FullScale(p *raster.Page) float64 {
	switch {
	case p.Type == raster.Float:
		return 1
	case p.Type == raster.Signed:
		return math.Ldexp(1, p.Bits-1) - 1
	case p.MaxValue != 0:
		return float64(p.MaxValue)
	}
	return math.Ldexp(1, p.Bits) - 1
}

// A channel is gray, red, green or blue, with the way to read its values.
type channel struct {
	plane raster.Plane
	value func(sample uint64) float64
}

// channelsOf takes a palette's colours for the values, from 0 to 255.
func channelsOf(p *raster.Page) (channels []channel) {
	if p.Model != raster.Indexed {
		for _, plane := range p.Planes[:p.ColourPlanes()] {
			channels = append(channels, channel{plane, func(sample uint64) float64 { return Number(p, sample) }})
		}
		return channels
	}
	for i := range 3 {
		channels = append(channels, channel{p.Planes[0], func(index uint64) float64 {
			if index >= uint64(len(p.Palette)) {
				return 0
			}
			c := p.Palette[index]
			return float64([]uint16{c.R, c.G, c.B}[i] >> 8)
		}})
	}
	if !p.IsColour() {
		return channels[:1]
	}
	return channels
}

// mapSamples fills a plane of bytes with the levels of another's samples.
func mapSamples(dst, src raster.Plane, level func(sample uint64) uint8) {
	// A table pays where there are more pixels than possible samples.
	if bits := 8 * src.BytesPerSample; bits <= 16 && src.Width*src.Height > 1<<bits {
		table := make([]uint8, 1<<bits)
		for sample := range table {
			table[sample] = level(uint64(sample))
		}
		level = func(sample uint64) uint8 { return table[sample] }
	}
	for y := range dst.Height {
		row := dst.Row(y)
		for x := range row {
			row[x] = level(src.At(x, y))
		}
	}
}
