package bars

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func randomBins(random *rand.Rand) []Bin {
	bins := make([]Bin, 1+random.IntN(300))
	value := random.IntN(2000) - 1000
	for i := range bins {
		value += 1 + random.IntN(1<<random.IntN(8))
		bins[i] = Bin{Value: value, Count: 1 + random.Uint64N(1<<random.IntN(20))}
	}
	return bins
}

func TestEveryBarCountsExactlyItsValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		bins, rows := randomBins(random), minRows+random.IntN(20)
		spans := barSpans(bins, Options{Rows: rows, Centred: random.IntN(2) == 0})
		var sum uint64
		for _, s := range spans {
			var want uint64
			for _, bin := range bins {
				if s.Low <= bin.Value && bin.Value <= s.High {
					want += bin.Count
				}
			}
			if s.Count != want {
				t.Fatalf("%d to %d counts %d, want %d", s.Low, s.High, s.Count, want)
			}
			sum += s.Count
		}
		if sum != Total(bins) || len(spans) > rows {
			t.Fatalf("%d bars hold %d, want at most %d that hold %d", len(spans), sum, rows, Total(bins))
		}
	}
}

func TestOutliersDoNotSqueezeTheBars(t *testing.T) {
	var bins []Bin
	for value := range 64 {
		bins = append(bins, Bin{Value: value, Count: 100})
	}
	spans := barSpans(append(bins, Bin{Value: 65535, Count: 1}), Options{Rows: 18})
	if len(spans) != 17 || spans[0] != (Span{0, 3, 400}) || spans[16] != (Span{64, 65535, 1}) {
		t.Errorf("got %v", spans)
	}
}

func TestCentredBarsAreSymmetric(t *testing.T) {
	var bins []Bin
	for value := -7; value <= 7; value++ {
		bins = append(bins, Bin{Value: value, Count: 1})
	}
	want := []Span{{-7, -5, 3}, {-4, -2, 3}, {-1, 1, 3}, {2, 4, 3}, {5, 7, 3}}
	if got := barSpans(bins, Options{Rows: 7, Centred: true}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBarsFillTheWidthAndArePlainUnlessAsked(t *testing.T) {
	bins := randomBins(rand.New(rand.NewPCG(3, 4)))
	for _, width := range []int{50, 80, 120} {
		var plain, coloured strings.Builder
		if Write(&plain, bins, Options{Width: width, Rows: 16}) != nil || Write(&coloured, bins, Options{Colour: true}) != nil {
			t.Fatal("writing to memory failed")
		}
		widest := 0
		for line := range strings.SplitSeq(plain.String(), "\n") {
			widest = max(widest, utf8.RuneCountInString(line))
		}
		if widest != width {
			t.Errorf("the widest row has %d columns, want %d", widest, width)
		}
		if strings.Contains(plain.String(), "\x1b") || !strings.Contains(coloured.String(), "\x1b") {
			t.Error("escapes do not follow the Colour option")
		}
	}
}
