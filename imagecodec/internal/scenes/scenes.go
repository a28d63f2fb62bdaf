// Package scenes draws seeded pictures of the kinds of content that
// instruments and their software produce, in any size and sample type. It is for tests.
package scenes

import (
	"math"
	"math/rand/v2"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Scene is one kind of content.
type Scene struct {
	Name string
	draw drawing
}

// A drawing returns a picture, which is then asked for its values in raster order.
type drawing func(c *canvas) picture

// A picture has whole values from 0 to the canvas's white, or noData.
type picture func(x, y int) float64

// noData stands for the sample type's usual mark for a missing value.
const noData = -1

type canvas struct {
	*rand.Rand
	width, height int
	white         float64
}

// All lists the scenes.
var All = []Scene{
	{"photo", photo},
	{"depth", depth},
	{"ramp", ramp},
	{"labels-few", discs(12)},
	{"labels-many", discs(300)},
	{"labels-touching", cells(24)},
	{"labels-tiny", cells(5)},
	{"counts-0.01", counts(0.01)},
	{"counts-0.1", counts(0.1)},
	{"counts-0.4", counts(0.4)},
	{"counts-1", counts(1)},
	{"counts-5", counts(5)},
	{"counts-40", counts(40)},
	{"spots-dim", spots(0.05, 3)},
	{"spots-bright", spots(1, 150)},
	{"noise-0.4", noise(0.4)},
	{"noise-3", noise(3)},
	{"sparse-0.2%", sparse(0.002)},
	{"sparse-3%", sparse(0.03)},
	{"sparse-35%", sparse(0.35)},
	{"sparse-local", sparseLocal},
	{"mosaic-2x2", mosaic(2, 2)},
	{"mosaic-3x1", mosaic(3, 1)},
	{"mosaic-4x4", mosaic(4, 4)},
	{"mosaic-6x6", mosaic(6, 6)},
	{"interlaced", interlaced},
	{"column-offsets", columnOffsets},
	{"enlarged-1.5", enlarged(1.5)},
	{"enlarged-2", enlarged(2)},
	{"enlarged-7", enlarged(7)},
	{"dither-4", orderedDither(4, 2)},
	{"dither-8", orderedDither(8, 2)},
	{"dither-16", orderedDither(16, 2)},
	{"dither-8-gray", orderedDither(8, 5)},
	{"halftone-6", halftone(6)},
	{"halftone-10", halftone(10)},
	{"diffused", diffused},
	{"copy-below", nearCopies(1, 2, 0.02)},
	{"copy-beside", nearCopies(2, 1, 0.02)},
	{"copy-noisy", nearCopies(1, 2, 0.6)},
	{"texture", nearCopies(7, 5, 0)},
	{"saturated", saturated},
	{"no-data", missingRegions},
	{"no-data-specks", missingSpecks},
}

// A Storage is a sample type.
type Storage struct {
	Name string
	Type raster.SampleType
	Bits int
}

// Storages lists the sample types that a scene can be drawn in.
var Storages = []Storage{
	{"u8", raster.Unsigned, 8}, {"u16", raster.Unsigned, 16}, {"i16", raster.Signed, 16}, {"i32", raster.Signed, 32},
	{"u64", raster.Unsigned, 64}, {"f32", raster.Float, 32}, {"f64", raster.Float, 64},
}

// sample returns the bits of a value. Floats get a calibration factor, which fills their mantissas.
func (s Storage) sample(v float64) uint64 {
	const calibration, signedShift = 0.0371, 100
	switch {
	case s.Type == raster.Float && v == noData:
		v = math.NaN()
	case s.Type == raster.Signed && v == noData:
		return 1 << (s.Bits - 1)
	case s.Type == raster.Signed:
		return uint64(int64(v) - signedShift)
	case s.Type == raster.Unsigned:
		return uint64(int64(v))
	}
	if s.Bits == 32 {
		return uint64(math.Float32bits(float32(v * calibration)))
	}
	return math.Float64bits(v * calibration)
}

// Page draws the scene. Samples of more than 8 bits hold 12 bits of it.
func (s Scene) Page(width, height int, storage Storage, seed uint64) *raster.Page {
	c := &canvas{rand.New(rand.NewPCG(seed, 13)), width, height, float64(int(1)<<min(storage.Bits, 12) - 1)}
	at, plane := s.draw(c), raster.NewPlane(width, height, storage.Bits/8)
	for y := range height {
		for x := range width {
			plane.Set(x, y, storage.sample(at(x, y)))
		}
	}
	return &raster.Page{Width: width, Height: height, Type: storage.Type, Bits: storage.Bits, Planes: []raster.Plane{plane}}
}

// level rounds a value into the canvas's range.
func (c *canvas) level(v float64) float64 { return min(max(math.Round(v), 0), c.white) }

// clouds returns a smooth random field from about 0 to 1, with detail from the given size down to two pixels.
func (c *canvas) clouds(size int) picture {
	const side = 64
	var grid [side][side]float64
	for i := range side * side {
		grid[i/side][i%side] = c.Float64() - 0.5
	}
	return func(x, y int) float64 {
		sum := 0.5
		for cell := size; cell >= 2; cell /= 2 {
			i, j := x/cell+cell, y/cell+cell
			u, v := float64(x%cell)/float64(cell), float64(y%cell)/float64(cell)
			top, bottom := &grid[j%side], &grid[(j+1)%side]
			value := (top[i%side]*(1-u)+top[(i+1)%side]*u)*(1-v) + (bottom[i%side]*(1-u)+bottom[(i+1)%side]*u)*v
			sum += 0.7 * value * float64(cell) / float64(size)
		}
		return sum
	}
}

func (c *canvas) poisson(mean float64) float64 {
	n := 0.0
	for t := c.ExpFloat64(); t < mean; t += c.ExpFloat64() {
		n++
	}
	return c.level(n)
}

// fixed draws a picture once, so that it can be read in any order.
func (c *canvas) fixed(p picture) picture {
	values := make([]float64, c.width*c.height)
	for i := range values {
		values[i] = p(i%c.width, i/c.width)
	}
	return func(x, y int) float64 { return values[y*c.width+x] }
}
