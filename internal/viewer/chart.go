package viewer

import (
	"fmt"
	"math"

	"github.com/imghuff/imghuff/internal/bars"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
)

// A chart is a histogram in bars of equal width, ready to be drawn.
type chart struct {
	Bars []bar `json:"bars"`
	// Few says that each bar is one value, and that those which do not occur are left out.
	Few         bool     `json:"few"`
	Binned      bool     `json:"binned"` // the last bar includes its High
	ValueLabel  string   `json:"valueLabel"`
	LengthLabel string   `json:"lengthLabel"`
	Summary     []string `json:"summary"`
}

// A bar counts the values from Low up to High, but without it.
type bar struct {
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Count  uint64  `json:"count"`
	Length float64 `json:"length"` // the mean bits spent on a pixel
}

func chartOf(a *study.Analysis) *chart {
	const fewBars, mostBars = 16, 256
	plot, err := report.NewBarePlot("", a)
	if err != nil || len(plot.Bins) == 0 {
		return nil // the report says what the samples are
	}
	c := &chart{ValueLabel: plot.ValueLabel, LengthLabel: plot.LengthLabel, Summary: plot.Notes}
	if c.Binned = plot.Edges != nil; c.Binned {
		for i, bin := range plot.Bins {
			c.Bars = append(c.Bars, bar{Low: plot.Edges[i], High: plot.Edges[i+1], Count: bin.Count})
		}
		return c
	}
	bins, spans := plot.Bins, []bars.Span{}
	if c.Few = len(bins) <= fewBars; c.Few {
		for _, bin := range bins {
			spans = append(spans, bars.Span{Low: bin.Value, High: bin.Value, Count: bin.Count})
		}
	} else {
		bins = bars.WithoutOutliers(bins)
		spans = bars.EvenSpans(bins, mostBars)
	}
	if all, shown := bars.Total(plot.Bins), bars.Total(bins); shown < all {
		c.ValueLabel += fmt.Sprintf(" (%.2g%% lie off the axis)", 100*float64(all-shown)/float64(all))
	}
	for _, span := range spans {
		b := bar{Low: float64(span.Low), High: float64(span.High + 1), Count: span.Count}
		for ; len(bins) > 0 && bins[0].Value <= span.High; bins = bins[1:] {
			if isFinite(bins[0].Length) {
				b.Length += bins[0].Length * float64(bins[0].Count) / float64(span.Count)
			}
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
