package bars

import "slices"

const (
	minRows = 5
	// A tail is the outermost values on one side, with under 1/tailShare of the total.
	tailShare = 100
)

// A Span is a range of values, both ends included, that is drawn as one bar.
type Span struct {
	Low, High int
	Count     uint64
}

// Width returns the number of values.
func (s Span) Width() float64 { return float64(s.High) - float64(s.Low) + 1 }

// EvenSpans covers the bins with at most limit spans of equal width: a power
// of two, so that they start at round values. The limit must be 2 or more.
func EvenSpans(bins []Bin, limit int) []Span {
	low, high := bins[0].Value, bins[len(bins)-1].Value
	shift := 0
	for uint(high>>shift-low>>shift) >= uint(limit) {
		shift++
	}
	first := low >> shift
	spans := make([]Span, high>>shift-first+1)
	for i := range spans {
		spans[i].Low, spans[i].High = (first+i)<<shift, (first+i+1)<<shift-1
	}
	for _, bin := range bins {
		spans[bin.Value>>shift-first].Count += bin.Count
	}
	return spans
}

// centredSpans covers the bins with at most limit empty spans of one odd width,
// the middle one centred on zero. The limit must be 3 or more.
func centredSpans(bins []Bin, limit int) []Span {
	reach, eachSide := max(-bins[0].Value, bins[len(bins)-1].Value), (limit-1)/2
	half := reach / (2*eachSide + 1)
	if eachSide*(2*half+1)+half < reach {
		half++
	}
	var spans []Span
	for i := -eachSide; i <= eachSide; i++ {
		if middle := i * (2*half + 1); middle+half >= bins[0].Value && middle-half <= bins[len(bins)-1].Value {
			spans = append(spans, Span{Low: middle - half, High: middle + half})
		}
	}
	return spans
}

func barSpans(bins []Bin, o Options) []Span {
	rows := max(o.Rows, minRows)
	if o.Rows <= 0 || len(bins) <= rows {
		spans := make([]Span, len(bins))
		for i, bin := range bins {
			spans[i] = Span{bin.Value, bin.Value, bin.Count}
		}
		return spans
	}
	if o.Centred {
		return withTails(centredSpans(withoutTails(bins), rows-2), bins)
	}
	even, middle := EvenSpans(bins, rows), EvenSpans(withoutTails(bins), rows-2)
	// Uneven bars are harder to read, so they must show far more detail.
	if 4*middle[0].Width() <= even[0].Width() {
		return withTails(middle, bins)
	}
	return even
}

// WithoutOutliers drops as few of the outermost bins as it takes, if they
// would squeeze the others into half of an axis.
func WithoutOutliers(bins []Bin) []Bin {
	width := func(bins []Bin) float64 { return Span{Low: bins[0].Value, High: bins[len(bins)-1].Value}.Width() }
	middle := trimmed(bins, tailShare)
	for _, wider := range [][]Bin{bins, trimmed(bins, 100*tailShare), trimmed(bins, 10*tailShare), trimmed(bins, 3*tailShare)} {
		if width(wider) <= 2*max(width(middle), 24) {
			return wider
		}
	}
	return middle
}

func withoutTails(bins []Bin) []Bin { return trimmed(bins, tailShare) }

// trimmed drops what holds under 1/share of the total, on either side.
func trimmed(bins []Bin, share uint64) []Bin {
	first, end, tail := 0, len(bins), Total(bins)/share
	for sum := bins[first].Count; sum < tail; sum += bins[first].Count {
		first++
	}
	for sum := bins[end-1].Count; sum < tail; sum += bins[end-1].Count {
		end--
	}
	return bins[first:end]
}

// withTails counts the bins into the middle spans and one more for what lies
// on either side, so that a few outliers do not squeeze everything else.
func withTails(middle []Span, bins []Bin) []Span {
	below := Span{Low: bins[0].Value, High: middle[0].Low - 1}
	above := Span{Low: middle[len(middle)-1].High + 1, High: bins[len(bins)-1].Value}
	spans := slices.DeleteFunc(slices.Concat([]Span{below}, middle, []Span{above}), func(s Span) bool { return s.Low > s.High })
	for i := range spans {
		for spans[i].Count = 0; len(bins) > 0 && bins[0].Value <= spans[i].High; bins = bins[1:] {
			spans[i].Count += bins[0].Count
		}
	}
	return spans
}
