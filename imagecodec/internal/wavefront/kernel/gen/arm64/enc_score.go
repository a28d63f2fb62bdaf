package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

const (
	predictorBytes = 2 * kernel.Taps
	scoreBytes     = 4 * kernel.Lanes
)

func score() {
	function("scoreNEON", func() {
		specialise("far", func(far bool) {
			hoistConstants()
			l := newLine(param("from"), "Pix", "PixAbove", "PixAbove2")
			l.loopUntil(param("to"), func() {
				// Twelve registers hold differences, whatever the number of taps.
				for _, s := range shares(kernel.Taps / tapCount(far)) {
					l.scoreStep(s, tapCount(far))
				}
			})
			end()
		})
	})
}

// scoreStep keeps the neighbours' differences from the pixel in registers while it tries every predictor.
func (l *line) scoreStep(s share, taps int) {
	pixel, counted := s.load(l.at("Pix", 0)), bic(l.active(s), s.load(l.field("Top")))
	differences := make([]vector, taps)
	for t := range differences {
		differences[t] = and(sqsub(l.tap(s, t), pixel), counted)
	}
	totals := compute("ADD $%d, %v", 2*s.first*registerBytes, param("scores"))
	medianError := ushll(abs(median(differences[west], differences[north], differences[northWest])), kernel.WeightBits)
	store(totals.at(0), add(medianError, load(totals.at(0), medianError.len())))

	predictors, remaining := param("linear_base"), param("linear_len")
	repeat("predictor", func() branch {
		weights := []register{load(predictors.at(0), 1).at(0)}
		if taps > registerLanes {
			weights = append(weights, newRegister(simd))
			asm("FMOVD %v, F%v", predictors.at(registerBytes), weights[1])
		}
		predictors.advance(predictorBytes)
		totals.advance(scoreBytes)
		errors := newVector(2*s.registers, lanes32)
		smullByLane(errors, differences[0], weights[0], 0)
		for t := 1; t < taps; t++ {
			smlalByLane(errors, differences[t], weights[t/registerLanes], t%registerLanes)
		}
		sums := load(totals.at(0), errors.len()).as(lanes32)
		saba(sums, errors, each16(0))
		store(totals.at(0), sums)
		return countDown(remaining, 1)
	})
}
