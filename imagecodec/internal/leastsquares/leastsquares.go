// Package leastsquares fits the weights of a linear predictor.
//
// Every product here is converted before it is added. That forbids fused
// multiply-adds, so all processors find the same weights.
package leastsquares

import "math"

// MaxTaps is the most weights that can be fitted.
const MaxTaps = 13

// An Observation holds the taps and, right after them, the value to predict,
// all scaled by the square root of the observation's weight.
type Observation [MaxTaps + 1]float64

// Moments holds the lower triangle of the summed products of observations.
type Moments struct {
	Taps int

	sums    [MaxTaps + 1]Observation
	pending [4]Observation // added together, which halves the time
	waiting int
}

// Next returns the place for one more observation.
func (m *Moments) Next() *Observation {
	if m.waiting == len(m.pending) {
		m.flush()
	}
	m.waiting++
	return &m.pending[m.waiting-1]
}

func (m *Moments) flush() {
	clear(m.pending[m.waiting:])
	m.waiting = 0
	p := &m.pending
	for i := range m.sums[:m.Taps+1] {
		a, b, c, d, row := p[0][i], p[1][i], p[2][i], p[3][i], m.sums[i][:i+1]
		for j := range row {
			row[j] += float64(a*p[0][j]) + float64(b*p[1][j]) + (float64(c*p[2][j]) + float64(d*p[3][j]))
		}
	}
}

// Solve returns the weights of least squared error for the first n taps, in
// units of 1/one. The old ones settle whatever the observations leave open, and
// are returned if a weight would be beyond ±limit.
func (m *Moments) Solve(old []int16, n int, one, limit float64) (weights [MaxTaps]int16) {
	m.flush()
	var a [MaxTaps]Observation
	for i := range m.Taps {
		for j := range m.Taps + 1 {
			a[i][j] = m.sums[max(i, j)][min(i, j)]
		}
		pull := float64(a[i][i]*1e-7) + 1
		a[i][i] += pull
		a[i][m.Taps] += float64(pull * float64(old[i]) / one)
	}
	for i := range m.Taps {
		for row := i + 1; row < m.Taps; row++ {
			factor := a[row][i] / a[i][i]
			for j := i; j <= m.Taps; j++ {
				a[row][j] -= float64(factor * a[i][j])
			}
		}
	}
	// Rounding during back-substitution lets the nearer taps make up for the error of the farther ones.
	for i := n - 1; i >= 0; i-- {
		rest := float64(a[i][m.Taps] * one)
		for j := i + 1; j < m.Taps; j++ {
			rest -= float64(a[i][j] * float64(weights[j]))
		}
		weight := math.Round(rest / a[i][i])
		if !(math.Abs(weight) <= limit) {
			copy(weights[:], old)
			return weights
		}
		weights[i] = int16(weight)
	}
	return weights
}
