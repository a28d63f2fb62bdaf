package drawing

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/imghuff/imghuff/internal/bars"
)

// A valueAxis places a histogram's bins so that they fill the width.
type valueAxis struct {
	bins   []bars.Bin // those in view, with their places as values
	ticks  plot.Ticker
	remark string // what is out of view
}

func newValueAxis(p *bars.Plot) valueAxis {
	const fewValues, sparse = 16, 4
	axis := valueAxis{bins: p.Bins, ticks: wholeTicks{most: 11}}
	first, last := p.Bins[0].Value, p.Bins[len(p.Bins)-1].Value
	switch {
	case p.Edges != nil:
		axis.ticks = edgeTicks(p.Edges)
	case len(p.Bins) <= fewValues && float64(last)-float64(first) > float64(sparse*len(p.Bins)):
		// A few values far apart, as on a bilevel page, stand side by side.
		var ticks plot.ConstantTicks
		axis.bins = slices.Clone(p.Bins)
		for i, bin := range p.Bins {
			ticks, axis.bins[i].Value = append(ticks, plot.Tick{Value: float64(i), Label: strconv.Itoa(bin.Value)}), i
		}
		axis.ticks = ticks
	default:
		if axis.bins = bars.WithoutOutliers(p.Bins); len(axis.bins) < len(p.Bins) {
			beyond := 100 * (1 - float64(bars.Total(axis.bins))/float64(bars.Total(p.Bins)))
			axis.remark = fmt.Sprintf(" (%.2g%% lie off the axis; all range from %d to %d)", beyond, first, last)
		}
	}
	return axis
}

// wholeTicks marks round whole numbers.
type wholeTicks struct {
	most    float64
	padding string // keeps a label off its tick in a wider font
}

func (t wholeTicks) Ticks(low, high float64) []plot.Tick {
	step := 1.0
	for i := 0; (high-low)/step > t.most; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	var ticks []plot.Tick
	for i := int64(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		value := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', 0, 64) + t.padding})
	}
	return ticks
}

// edgeTicks marks the roundest of evenly spaced edges, as many as have room.
func edgeTicks(edges []float64) (ticks plot.ConstantTicks) {
	const characters = 64
	widest, first := 5, 0.0
	for _, edge := range edges {
		widest = max(widest, len(bars.Number(edge)))
	}
	if width := edges[1] - edges[0]; width > 0 && !math.IsInf(width, 0) {
		first = math.Round(edges[0] / width)
	}
	for _, tick := range (wholeTicks{most: float64(characters / (widest + 2))}).Ticks(first, first+float64(len(edges)-1)) {
		i := min(int(tick.Value-first), len(edges)-1)
		ticks = append(ticks, plot.Tick{Value: float64(i) - 0.5, Label: bars.Number(edges[i])})
	}
	return ticks
}

// needsLogScale reports whether the tallest bar would flatten nearly all of many others.
func needsLogScale(spans []bars.Span) bool {
	var counts []uint64
	for _, s := range spans {
		if s.Count > 0 {
			counts = append(counts, s.Count)
		}
	}
	slices.Sort(counts)
	return len(counts) > 8 && counts[len(counts)-1]/20 > counts[len(counts)*9/10-1]
}

// logHeight leaves room under a count of 1.
func logHeight(count float64) float64 { return max(math.Log10(count)+0.5, 0) }

func logTicks(_, high float64) (ticks []plot.Tick) {
	for count := 1.0; logHeight(count) <= high; count *= 10 {
		ticks = append(ticks, plot.Tick{Value: logHeight(count), Label: strconv.FormatFloat(count, 'f', 0, 64) + " "})
	}
	return ticks
}
