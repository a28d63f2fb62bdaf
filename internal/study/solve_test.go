package study

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func solve(t *testing.T, e Exercise) *Analysis {
	t.Helper()
	a, err := Solve(e)
	if err != nil {
		t.Fatalf("%+v: %v", e, err)
	}
	return a
}

func randomText(random *rand.Rand) string {
	letters := make([]string, 1+random.IntN(40))
	for i := range letters {
		letters[i] = string(rune('0' + min(int(2*random.ExpFloat64()), 9)))
	}
	return strings.Join(letters, " ")
}

func TestTextsComeBackFromTheirBits(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 60 {
		for _, o := range comparedOptions() {
			if o.Coder == imagecodec.Auto || o.Predictor != imagecodec.NoPredictor {
				continue
			}
			e := Exercise{Text: randomText(random), Coding: o}
			if o.Coder != imagecodec.Golomb {
				e.Text = strings.ReplaceAll(e.Text, " ", "")
			}
			a := solve(t, e)
			if uint64(len(a.Sent.Bits)) != a.TotalLength {
				t.Fatalf("%+v: %s is not %d bits", e, a.Sent.Bits, a.TotalLength)
			}
			if a.TotalLength == 0 {
				continue
			}
			e.Decode = a.Sent.Bits
			// Tunstall fills up its last word.
			if got := solve(t, e).Received.Text; got != e.Text && (o.Coder != imagecodec.Tunstall || !strings.HasPrefix(got, e.Text)) {
				t.Fatalf("%+v decodes to %q", e, got)
			}
			e.Flip = 1 + random.IntN(len(e.Decode))
			flipped := solve(t, e)
			if from := flipped.Flip.InStepFrom; flipped.Received.Bits != flipped.Flip.Received || len(flipped.Flip.Got) == 0 || from != nil && *from <= e.Flip {
				t.Fatalf("%+v: %+v is read as %+v", e, flipped.Flip, flipped.Received)
			}
		}
	}
}

func TestTiesChangeTheVarianceAndNotTheCost(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 200 {
		e := Exercise{Text: randomText(random) + "xy", Arity: 2 + random.IntN(3)}
		least := solve(t, e)
		e.Ties = MaxVariance
		most := solve(t, e)
		merged := 0.0
		for _, step := range most.Steps(most.MainTable()).List {
			merged += step.Weight
		}
		if least.TotalLength != most.TotalLength || merged != float64(most.TotalLength) || least.LengthVariance > most.LengthVariance+1e-9 {
			t.Errorf("%+v: %+v against %+v, with merges of %v", e, least.Figures, most.Figures, merged)
		}
	}
}

func binned(t *testing.T, sampleType raster.SampleType, samples ...uint64) *Analysis {
	t.Helper()
	plane := raster.NewPlane(len(samples), 1, 8)
	for i, sample := range samples {
		binary.BigEndian.PutUint64(plane.Pix[8*i:], sample)
	}
	page := &raster.Page{Width: len(samples), Height: 1, Type: sampleType, Bits: 64, Planes: []raster.Plane{plane}}
	a, err := AnalysePage(page, Origin{}, View{})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestBinsHoldEverySampleOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 150 {
		samples, centre, spread := make([]uint64, 1+random.IntN(500)), random.Uint64(), random.IntN(65)
		for i := range samples {
			samples[i] = centre + random.Uint64()>>spread>>random.IntN(4)
		}
		b := binned(t, raster.SampleType(random.IntN(3)), samples...).Binned
		sum := b.NaN + b.Negative + b.Positive
		for i, r := range b.Bins {
			var want uint64
			for _, v := range b.finite {
				if r.Low <= v && (v < r.High || v == r.High && i == len(b.Bins)-1) {
					want++
				}
			}
			if sum += r.Count; r.Count != want {
				t.Fatalf("%+v should count %d", r, want)
			}
		}
		if sum != uint64(len(samples)) || len(b.Bins) > 262 {
			t.Fatalf("%d bins hold %d of %d samples", len(b.Bins), sum, len(samples))
		}
	}
}

func TestNaNAndInfinitiesAreCountedApart(t *testing.T) {
	var samples []uint64
	for _, v := range []float64{math.NaN(), math.NaN(), math.Inf(1), math.Inf(-1), 0.25, 0.25, 0.25, 0.25} {
		samples = append(samples, math.Float64bits(v))
	}
	a := binned(t, raster.Float, samples...)
	if b := a.Binned; b.NaN != 2 || b.Positive != 1 || b.Negative != 1 || len(b.Bins) != 1 || b.Bins[0] != (Range{Low: 0.25, High: 0.25, Count: 4}) || a.Entropy != 1.75 {
		t.Errorf("%+v has an entropy of %v", b, a.Entropy)
	}
	c, err := Compare(a.Picture, func(int, int) {})
	if err != nil || len(c.Trials) != len(comparedOptions()) {
		t.Errorf("got %+v and %v", c, err)
	}
}
