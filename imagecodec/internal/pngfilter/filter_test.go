package pngfilter

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
)

// Apply and Cost work on words, and Undo on bytes.
func TestFiltersAgreeWithTheirInverses(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		step, spread := 1+random.IntN(8), 2<<random.IntN(8)
		size := step * (1 + random.IntN(50))
		row, above, filtered, again := make([]byte, size), make([]byte, size), make([]byte, size), make([]byte, size)
		for i := range row {
			row[i], above[i] = byte(random.IntN(spread)-1), byte(random.IntN(spread)-1)
		}
		for kind := range byte(Count) {
			Apply(kind, filtered, row, above, step)
			if err := Undo(kind, again, filtered, above, step); err != nil || !bytes.Equal(again, row) {
				t.Fatalf("filter %d turns % x into % x: %v", kind, row, again, err)
			}
			want := 0
			for _, r := range filtered {
				want += min(int(r), 256-int(r))
			}
			if got := Cost(kind, row, above, step, math.MaxInt); got != want {
				t.Fatalf("filter %d costs %d, want %d", kind, got, want)
			}
		}
	}
}
