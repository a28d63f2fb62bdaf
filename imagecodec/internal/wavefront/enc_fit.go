package wavefront

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/leastsquares"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// Predictors are fitted by turns: choose one for each block, then make each the
// best for the blocks that chose it.

const (
	pixelsPerPredictor = 12000
	// One step in so many is observed: in the last rounds, and in those that only prepare for them.
	fitStride, roughStride = 5, 17
	finalRounds            = 2
	// residualFloor keeps the quietest pixels from outweighing all others.
	residualFloor = 5
)

// allMoments holds the moments of each predictor's blocks.
type allMoments [kernel.MaxPredictors]leastsquares.Moments

func newMoments() *allMoments {
	sums := new(allMoments)
	for k := range sums {
		sums[k].Taps = freeTaps
	}
	return sums
}

// fit adapts the predictors to the tile, and adds more to a tile that is large enough to pay for them.
func (c *canvas) fit(rounds int) {
	wanted := min(max(c.width*c.height/pixelsPerPredictor, 4), kernel.MaxPredictors)
	for round := range rounds {
		sums, stride := newMoments(), fitStride
		if round < rounds-finalRounds && c.width*c.height >= fewPixels {
			stride = roughStride
		}
		c.addMoments(sums, stride, round)
		sums.solve(c.predictors, kernel.Taps)
		if round < rounds/2 {
			c.predictors = resizeBank(c.predictors, c.usage(), wanted)
		}
		c.choose(1)
	}
}

func (sums *allMoments) solve(predictors []kernel.Predictor, taps int) {
	for k := 1; k < len(predictors); k++ {
		predictors[k] = solve(&sums[k], predictors[k], taps)
	}
}

// solve returns the predictor of least weighted squared error over that many taps.
func solve(sum *leastsquares.Moments, old kernel.Predictor, taps int) kernel.Predictor {
	weights := sum.Solve(old[1:], taps-1, weightOne, maxWeight)
	return newPredictor([freeTaps]int16(weights[:]))
}

// addMoments samples one step in stride. A pixel's weight is the inverse square
// of the errors around it, as its cost depends on its error relative to those.
func (c *canvas) addMoments(sums *allMoments, stride, phase int) {
	for r := range c.lines {
		c.predictLine(r)
	}
	across := c.perBand(c.layout)
	for r := range c.lines - 1 {
		l, choices := c.seek(r), c.choices[r/c.bandLines*across:]
		column := 0
		for j := (r + phase) % stride; j < c.steps; j += stride {
			for j >= c.edges[column+1] {
				column++
			}
			for lane := range c.lanes {
				if k := choices[lane*c.columns+column]; k > 0 && j < int(l.Active[lane]) && l.Top[lane] == 0 {
					c.addPixel(&sums[k], l, j, lane)
				}
			}
		}
	}
}

func (c *canvas) addPixel(sum *leastsquares.Moments, l *kernel.Line, j, lane int) {
	at := j + kernel.Halo
	three := func(res []kernel.Vec) int {
		r := (*[3]kernel.Vec)(res[at-1:])
		return int(r[0][lane]) + int(r[1][lane]) + int(r[2][lane])
	}
	errors := int(l.Res[at][lane]) + three(l.ResAbove) + three(l.Res) + three(l.Res[c.pitch():])
	if errors == 0 {
		return
	}
	neighbours := l.Neighbours(j, lane)
	observe(sum, &neighbours, int16(l.Pix[at][lane]), 10/float64(errors+residualFloor))
}

// observe adds the free taps and the pixel, as differences from N.
func observe(sum *leastsquares.Moments, neighbours *[kernel.Taps]int16, pixel int16, scale float64) {
	o, north := sum.Next(), int32(neighbours[0])
	for t, sample := range neighbours[1:] {
		o[t] = float64(int32(sample)-north) * scale
	}
	o[freeTaps] = float64(int32(pixel)-north) * scale
}

// resizeBank moves towards the wanted number of predictors, by dropping the
// least used or by adding a variant of each of the most used.
func resizeBank(predictors []kernel.Predictor, usage [kernel.MaxPredictors]int, wanted int) []kernel.Predictor {
	order := make([]int, len(predictors)-1)
	for i := range order {
		order[i] = i + 1
	}
	slices.SortStableFunc(order, func(a, b int) int { return usage[b] - usage[a] })
	const mostAtOnce = 6
	keep := max(wanted-1, len(order)-mostAtOnce)
	next := []kernel.Predictor{medianPredictor}
	for _, k := range order[:min(keep, len(order))] {
		next = append(next, predictors[k])
	}
	for i := 0; i < min(mostAtOnce, len(order)) && len(next) < wanted; i++ {
		next = append(next, variant(predictors[order[i]], len(next)))
	}
	return next
}

// variant leans a predictor a little towards one of the near neighbours.
func variant(p kernel.Predictor, seed int) kernel.Predictor {
	free := [freeTaps]int16(p[1:])
	tap := seed % 3
	free[tap] = min(free[tap]+weightOne/8, maxWeight)
	return newPredictor(free)
}
