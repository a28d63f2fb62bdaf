package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/leastsquares"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// EncodeSeeded is for a tile that is unlike the pictures that the bank was
// fitted to, such as a mosaic or an oversampled one. It costs a little more than the default effort.
func EncodeSeeded(dst []byte, tile raster.Plane, _ int) []byte {
	e := encoders.Get()
	defer encoders.Put(e)
	return e.encode(dst, tile, effort.SeededPlan)
}

// seed replaces most of the bank by predictors that are fitted to a sample of
// the tile: one to its quietest places, one to the next, and so on.
func (c *canvas) seed(seeds int) {
	const keptFromBank, oneIn, leastPlaces, mostPlaces = 5, 192, 512, 4096
	type place struct {
		neighbours [kernel.Taps]int16
		value      int16
		spread     int32
	}
	places := make([]place, 0, min(max(c.width*c.height/oneIn, leastPlaces), mostPlaces))
	total := int64(0)
	for x, y := range probe.Places(cap(places), c.width, max(c.height-2, 1)) {
		lane, step := x/c.steps, x%c.steps
		l := c.seek(min(y+2, c.height-1) + lane)
		p := place{neighbours: l.Neighbours(step, lane), value: int16(l.Pix[step+kernel.Halo][lane])}
		for _, near := range p.neighbours[1:kernel.NearTaps] {
			p.spread += max(int32(near)-int32(p.neighbours[0]), int32(p.neighbours[0])-int32(near))
		}
		if p.spread > 0 {
			places, total = append(places, p), total+int64(p.spread)
		}
	}
	c.predictors = c.predictors[:keptFromBank]
	if len(places) == 0 {
		return
	}
	mean := total / int64(len(places))
	sums := make([]leastsquares.Moments, seeds)
	for i := range sums {
		sums[i].Taps = freeTaps
	}
	for _, p := range places {
		// Each class has spreads of up to three times those of the one before.
		class := 0
		for bound := mean; class < seeds-1 && 2*int64(p.spread) < bound; bound /= 3 {
			class++
		}
		observe(&sums[class], &p.neighbours, p.value, 64/float64(int64(p.spread)+mean/4+1))
	}
	for i := range sums {
		c.predictors = append(c.predictors, solve(&sums[i], planePredictor, kernel.Taps))
	}
}
