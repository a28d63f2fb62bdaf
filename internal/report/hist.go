package report

import (
	"fmt"
	"io"
	"math"

	"github.com/imghuff/imghuff/histogram/chart"
	"github.com/imghuff/imghuff/internal/study"
)

// barRows leaves room for 16 even bars and one for each tail.
const barRows = 18

// WriteHist prints an analysis. The name must be safe to show on a terminal.
func WriteHist(w io.Writer, name string, a *study.Analysis, withSteps bool, style Style) error {
	s := &sheet{Style: style}
	s.heading("%s: %s", name, shape(&a.Picture))
	s.paragraph("%s", a.Flags())
	s.notes(a.Notes)

	s.heading("Histogram of %s: %s", quantity(a), valueRange(a.Histogram))
	bars := chart.BarOptions{Width: s.Width, Rows: barRows, Centred: a.Quantity == study.Residual, Colour: s.Colour}
	if s.All {
		bars.Rows = 0
	}
	if err := chart.WriteBars(s, histogramBins(a), bars); err != nil {
		return err
	}

	if a.Code == nil {
		s.auto(a.Auto)
	} else {
		s.code(a)
	}
	if withSteps {
		s.steps(a)
	}
	s.heading("Figures")
	s.figures(figuresOf(a))
	return s.writeTo(w)
}

func shape(p *study.Picture) string {
	return fmt.Sprintf("%d×%d, %s", p.Width, p.Height, counted(p.Bits, "bit"))
}

func valueRange(bins []study.Bin) string {
	if len(bins) == 1 {
		return "1 value"
	}
	return fmt.Sprintf("%d values from %d to %d", len(bins), bins[0].Value, bins[len(bins)-1].Value)
}

// quantity names what is counted, with the predictor if there is one.
func quantity(a *study.Analysis) string {
	if a.Quantity == study.Residual {
		return a.Predictor + " residual"
	}
	return a.Quantity
}

func histogramBins(a *study.Analysis) []chart.Bin {
	bins := make([]chart.Bin, len(a.Histogram))
	for i, bin := range a.Histogram {
		bins[i] = chart.Bin{Value: bin.Value, Count: bin.Count, Length: math.NaN()}
	}
	return bins
}
