package wavefront

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// Every product here is converted before it is added. That forbids fused
// multiply-adds, so all processors find the same weights.

// An observation holds the free taps and, last, the pixel, all as differences
// from N and scaled by the square root of the pixel's weight.
type observation [kernel.Taps]float64

// moments holds the lower triangle of the summed products of observations.
type moments struct {
	sums    [kernel.Taps][kernel.Taps]float64
	pending [4]observation // added together, which halves the time
	waiting int
}

// next returns the place for one more observation.
func (m *moments) next() *observation {
	if m.waiting == len(m.pending) {
		m.flush()
	}
	m.waiting++
	return &m.pending[m.waiting-1]
}

func (m *moments) flush() {
	clear(m.pending[m.waiting:])
	m.waiting = 0
	p := &m.pending
	for i := range m.sums {
		a, b, c, d, row := p[0][i], p[1][i], p[2][i], p[3][i], m.sums[i][:i+1]
		for j := range row {
			row[j] += float64(a*p[0][j]) + float64(b*p[1][j]) + (float64(c*p[2][j]) + float64(d*p[3][j]))
		}
	}
}

// solve returns the predictor of least weighted squared error over that many
// taps. The old one settles whatever the samples leave open.
func (m *moments) solve(old kernel.Predictor, taps int) kernel.Predictor {
	m.flush()
	var a [freeTaps][freeTaps + 1]float64
	for i := range a {
		for j := range a[i] {
			a[i][j] = m.sums[max(i, j)][min(i, j)]
		}
		pull := float64(a[i][i]*1e-7) + 1
		a[i][i] += pull
		a[i][freeTaps] += float64(pull * float64(old[i+1]) / weightOne)
	}
	for i := range a {
		for row := i + 1; row < freeTaps; row++ {
			factor := a[row][i] / a[i][i]
			for j := i; j <= freeTaps; j++ {
				a[row][j] -= float64(factor * a[i][j])
			}
		}
	}
	// Rounding during back-substitution lets the nearer taps make up for the error of the farther ones.
	var free [freeTaps]int16
	for i := taps - 2; i >= 0; i-- {
		rest := float64(a[i][freeTaps] * weightOne)
		for j := i + 1; j < freeTaps; j++ {
			rest -= float64(a[i][j] * float64(free[j]))
		}
		weight := math.Round(rest / a[i][i])
		if !(math.Abs(weight) <= maxWeight) {
			return old
		}
		free[i] = int16(weight)
	}
	return newPredictor(free)
}
