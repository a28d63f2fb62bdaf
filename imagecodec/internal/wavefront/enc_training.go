package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Train fits a bank of the given size, the median predictor included, to sample
// tiles. It returns the free weights of the linear predictors, which keep to
// the near taps: those decode faster.
func Train(tiles []raster.Plane, size, rounds int) [][freeTaps]int16 {
	canvases, values := make([]canvas, len(tiles)), new(valueMap)
	for i, tile := range tiles {
		canvases[i].load(tile, values, effort.BankPlan)
	}
	predictors := []kernel.Predictor{medianPredictor, newPredictor([freeTaps]int16{weightOne / 2})}
	for round := range rounds {
		sums := newMoments()
		var usage [kernel.MaxPredictors]int
		for i := range canvases {
			c := &canvases[i]
			c.predictors = predictors
			c.choose(1)
			c.addMoments(sums, 5, round)
			for k, blocks := range c.usage() {
				usage[k] += blocks
			}
		}
		sums.solve(predictors, kernel.NearTaps)
		if round%3 == 0 {
			predictors = resizeBank(predictors, usage, size)
		}
	}
	var free [][freeTaps]int16
	for _, p := range predictors[1:] {
		free = append(free, [freeTaps]int16(p[1:]))
	}
	return free
}

// planePredictor is W + N − NW. Noise keeps training from finding it, but it is exact on drawn gradients.
var planePredictor = newPredictor([freeTaps]int16{weightOne, -weightOne})

// appendBank appends the fixed predictors of efforts 1 and 2.
func appendBank(predictors []kernel.Predictor) []kernel.Predictor {
	predictors = append(predictors, medianPredictor, planePredictor)
	for _, free := range trainedWeights {
		predictors = append(predictors, newPredictor(free))
	}
	return predictors
}
