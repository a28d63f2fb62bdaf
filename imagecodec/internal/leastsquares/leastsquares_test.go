package leastsquares

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSolve(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(1, 1)), Moments{Taps: 3}
	for range 101 {
		o := m.Next()
		o[0], o[1], o[2] = 100*rng.NormFloat64(), 100*rng.NormFloat64(), 0
		o[3] = 0.75*o[0] - 0.5*o[1]
	}
	old := []int16{1, 2, 3}
	if got := m.Solve(old, 3, 64, 255); !slices.Equal(got[:3], []int16{48, -32, 3}) {
		t.Errorf("got %v, want the true weights and the old one for the unused tap", got[:3])
	}
	if got := m.Solve(old, 3, 64, 40); !slices.Equal(got[:3], old) {
		t.Errorf("got %v beyond the limit, want the old weights", got[:3])
	}
}
