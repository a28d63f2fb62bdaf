package lists

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
)

func roundTrip(t *testing.T, numbers []uint32) (size int) {
	t.Helper()
	w := bitio.NewWriter(nil)
	Write(&w, slices.Clone(numbers))
	data, got := w.Finish(), make([]uint32, len(numbers))
	if r := bitio.NewReader(data); !Read(&r, got) || !slices.Equal(got, numbers) || len(r.Rest()) > 0 {
		t.Fatalf("a list of %d numbers came back changed", len(numbers))
	}
	return len(data)
}

func TestAnyListComesBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 600 {
		numbers := make([]uint32, rng.IntN(1<<rng.IntN(12)))
		limit, common, share := uint32(1)<<rng.IntN(25), rng.Uint32N(1<<rng.IntN(25)), rng.Float64()*1.1
		for i := range numbers {
			if numbers[i] = common; rng.Float64() > share {
				numbers[i] = rng.Uint32N(limit) >> rng.IntN(4)
			}
		}
		roundTrip(t, numbers)
	}
}

func TestListsCostTheirEntropy(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, zeros := range []float64{0.01, 0.2, 0.45, 0.62, 0.7, 0.84, 0.86, 0.97, 0.998} {
		for _, spread := range []float64{0, 1, 30} {
			numbers, counts := make([]uint32, 200_000), map[uint32]float64{}
			for i := range numbers {
				if rng.Float64() > zeros {
					numbers[i] = 1 + uint32(rng.ExpFloat64()*spread)
				}
				counts[numbers[i]]++
			}
			ideal := 0.0
			for _, count := range counts {
				ideal -= count * math.Log2(count/float64(len(numbers))) / 8
			}
			if size := roundTrip(t, numbers); float64(size) > 1.015*ideal+40 {
				t.Errorf("%v zeros, spread %v: %d bytes for an entropy of %.0f", zeros, spread, size, ideal)
			}
		}
	}
}

func TestRisingValuesComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		values := [][]uint64{{0}, {math.MaxUint64}, {0, 1 << 63, math.MaxUint64}, {1<<63 + 5}}[i%4]
		step, jitter, shift := rng.Uint64()>>rng.IntN(64), rng.IntN(65), rng.IntN(20)
		for k := range uint64(rng.IntN(200) * min(i/4, 1)) {
			values = append(values, (k*step+rng.Uint64()>>jitter)<<shift)
		}
		slices.Sort(values)
		values = slices.Compact(values)
		w := bitio.NewWriter(nil)
		WriteRising(&w, values)
		read := func(most, valueBits int) []uint64 {
			r := bitio.NewReader(w.Finish())
			return ReadRising(&r, nil, most, valueBits)
		}
		if got := read(len(values), 64); !slices.Equal(got, values) {
			t.Fatalf("got %x, want %x", got, values)
		}
		if read(len(values)-1, 64) != nil || values[len(values)-1] > math.MaxUint32 && read(len(values), 32) != nil {
			t.Fatalf("%x passed a limit", values)
		}
	}
}

func TestLog2(t *testing.T) {
	for v := uint32(1); v < 1<<31; v += v/7 + 1 {
		if got, want := float64(Log2(v))/Bit, math.Log2(float64(v)); math.Abs(got-want) > 1e-4 {
			t.Errorf("Log2(%d) = %v, want %v", v, got, want)
		}
	}
}
