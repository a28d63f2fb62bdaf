package phrases

import (
	"github.com/imghuff/imghuff/imagecodec/internal/leastsquares"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

// fit finds the weights from some bands of rows.
func (c *coder) fit() {
	const leastObserved, observedPerSet, bandRows, settlingRows, leastBands = 1 << 13, 1 << 10, 12, 4, 4
	// A set of weights takes some ten bytes, which fewer samples do not earn back.
	const samplesPerSet = 512
	step := c.meanStep()
	c.quiet = 0
	if c.sets() == 1 && len(c.numbers) >= 2*slopes*samplesPerSet {
		c.quiet = int32(4*step) + 1
	}
	sums := make([]leastsquares.Moments, c.sets())
	for i := range sums {
		sums[i].Taps = taps
	}
	bands := max((leastObserved+observedPerSet*len(sums))/(c.width*(bandRows-settlingRows)), leastBands)
	spacing := max(c.height/bands, bandRows)
	for y := range c.height {
		if y == 0 || y%spacing == 0 && spacing > bandRows {
			c.begin(c.width, y)
		}
		if y%spacing < bandRows {
			c.observeRow(sums, y, c.y >= min(settlingRows, c.height/8), 2*(step+1))
		}
	}
	median := [taps]int16{medianTap: one}
	c.weights = reuse.Resized(c.weights, len(sums))
	for set := range sums {
		for i, weight := range sums[set].Solve(median[:], taps, one, maxWeight) {
			c.weights[set][i] = int32(weight)
		}
	}
}

// observeRow lets a sample count for less where its neighbours differ more, as its cost depends on its error relative to theirs.
func (c *coder) observeRow(sums []leastsquares.Moments, y int, settled bool, floor float64) {
	const unit = 32 // makes even a few observations outweigh the solver's pull towards the median
	for x, v := range c.row(y) {
		near := c.around(x)
		if settled && x+y > 0 && !c.isHole(y*c.width+x) {
			var t [taps]int32
			near.taps(&t)
			along, down := steps(&t)
			o, scale := sums[c.set(x, along, down)].Next(), unit/(float64(along+down)+floor)
			for i, tap := range t {
				o[i] = float64(tap) * scale
			}
			o[averageTap] /= one
			o[taps] = float64(int32(v)-near.up[2].value) * scale
		}
		near.keep(int32(v), 0)
	}
	c.endRow()
}

// meanStep returns about how far a value lies from the one before.
func (c *coder) meanStep() float64 {
	const stride = 7
	sum, count := int64(0), 1
	for i := 1; i < len(c.values); i += stride {
		if !c.isHole(i) {
			sum, count = sum+int64(abs(int32(c.values[i])-int32(c.values[i-1]))), count+1
		}
	}
	return float64(sum) / float64(count)
}
