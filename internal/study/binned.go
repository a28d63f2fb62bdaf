package study

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/imghuff/imghuff/histogram"
	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/window"
)

// Binned is the histogram of samples that have too many values to list: floats, and integers of over 16 bits.
type Binned struct {
	isFloat  bool
	Distinct int     `json:"distinct"`
	Bins     []Range `json:"bins"`
	NaN      uint64  `json:"nan"`
	Negative uint64  `json:"negative_infinity"`
	Positive uint64  `json:"positive_infinity"`

	finite []float64 // sorted
}

// A Range counts the samples from Low up to, but without, High. The last of a histogram includes High.
type Range struct {
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Count uint64  `json:"count"`
	Tail  bool    `json:"tail,omitempty"` // it holds outliers, and is wider than the others
}

// bin is the whole analysis of wide samples.
func (a *Analysis) bin(o imagecodec.Options) (err error) {
	const mostBins = 256
	samples := make([]uint64, a.Pixels)
	for i := range samples {
		samples[i] = a.gray.Planes[0].At(i%a.Width, i/a.Width)
	}
	slices.Sort(samples)
	b := &Binned{isFloat: a.IsFloat, finite: make([]float64, 0, len(samples))}
	counts := samples[:0] // of each distinct value; it never overtakes the loop
	var previous uint64
	for i, sample := range samples {
		b.add(window.Number(&a.gray, sample))
		if i == 0 || sample != previous {
			counts = append(counts, 0)
		}
		counts[len(counts)-1]++
		previous = sample
	}
	slices.Sort(b.finite)
	b.Distinct, b.Bins = len(counts), b.Ranges(mostBins)
	a.Binned, a.Quantity, a.Entropy = b, "intensity", histogram.Entropy(counts)
	a.SampleEntropy = a.Entropy
	a.note("Floats and integers of over 16 bits are counted in bins. Coders take them in parts of 16 bits, so there is no one code " +
		"to show, and the coder and predictor decide only the file's size.")
	a.File, err = a.store(o)
	return err
}

func (b *Binned) add(value float64) {
	switch {
	case math.IsNaN(value):
		b.NaN++
	case math.IsInf(value, -1):
		b.Negative++
	case math.IsInf(value, 1):
		b.Positive++
	default:
		b.finite = append(b.finite, value)
	}
}

// Extremes returns the least and the greatest finite sample, if there is one.
func (b *Binned) Extremes() (low, high float64, ok bool) {
	if len(b.finite) == 0 {
		return 0, 0, false
	}
	return b.finite[0], b.finite[len(b.finite)-1], true
}

// Ranges counts the finite samples in about so many bins of one round width, and one for each tail of outliers.
func (b *Binned) Ranges(bins int) []Range {
	ranges := []Range{}
	if len(b.finite) == 0 {
		return ranges
	}
	least, greatest, _ := b.Extremes()
	tail := len(b.finite) / 200
	low, high := b.finite[tail], b.finite[len(b.finite)-1-tail]
	if low == high || high/2-low/2 > (greatest/2-least/2)/3 {
		low, high = least, greatest
	}
	edges := b.roundEdges(low, high, bins)
	if least < edges[0] {
		ranges = append(ranges, Range{Low: least, High: edges[0], Tail: true})
	}
	for i, edge := range edges[1:] {
		ranges = append(ranges, Range{Low: edges[i], High: edge})
	}
	if last := edges[len(edges)-1]; greatest > last {
		ranges = append(ranges, Range{Low: last, High: greatest, Tail: true})
	}
	start := 0
	for i, r := range ranges {
		end := sort.SearchFloat64s(b.finite, r.High)
		if i == len(ranges)-1 {
			end = len(b.finite)
		}
		ranges[i].Count, start = uint64(end-start), end
	}
	return ranges
}

// roundEdges covers low to high with multiples of 1, 2 or 5 times a power of ten.
func (b *Binned) roundEdges(low, high float64, bins int) (edges []float64) {
	// Bins can be no finer than the numbers that name their edges.
	width := max(high/float64(bins)-low/float64(bins), max(-low, high)*1e-15, 1e-300)
	if !b.isFloat {
		width = max(width, 1)
	} else if low == high {
		return []float64{low, high}
	}
	exponent := int(math.Floor(math.Log10(width)))
	factor := int64(10)
	for _, f := range []int64{5, 2, 1} {
		if float64(f)*math.Pow10(exponent) >= width {
			factor = f
		}
	}
	for i := int64(math.Floor(low / (float64(factor) * math.Pow10(exponent)))); ; i++ {
		// Parsing gives the number nearest to the decimal, as multiplying would not. Beyond the range, it is infinite.
		edge, _ := strconv.ParseFloat(strconv.FormatInt(i*factor, 10)+"e"+strconv.Itoa(exponent), 64)
		if edges = append(edges, max(min(edge, math.MaxFloat64), -math.MaxFloat64)); edge > high {
			return edges
		}
	}
}
