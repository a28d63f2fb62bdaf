package report

import (
	"fmt"
	"io"
	"math"

	"github.com/imghuff/imghuff/internal/bars"
	"github.com/imghuff/imghuff/internal/study"
)

// barRows leaves room for 16 even bars and one for each tail.
const barRows = 18

// WriteText prints an analysis. The name must be safe to show on a terminal.
func WriteText(w io.Writer, name string, a *study.Analysis, withSteps bool, style Style) error {
	s := &sheet{Style: style}
	s.title(name, a)
	if err := s.histogram(a); err != nil {
		return err
	}
	s.findings(a, withSteps)
	return s.writeTo(w)
}

func (s *sheet) title(name string, a *study.Analysis) {
	s.heading("%s: %s", name, subject(a))
	if a.Coder != study.Given {
		s.paragraph("%s", a.Flags())
	}
	s.notes(a.Notes)
}

func (s *sheet) findings(a *study.Analysis, withSteps bool) {
	if a.Auto != nil {
		s.auto(a.Auto)
	}
	if a.Code != nil {
		s.code(a)
		s.lengthTable(a)
		if withSteps {
			s.steps(a)
		}
		s.messages(a)
	}
	s.heading("Figures")
	s.figures(figuresOf(a))
}

func (s *sheet) histogram(a *study.Analysis) error {
	options := bars.Options{Width: s.Width, Rows: barRows, Centred: a.Quantity == study.Residual, Colour: s.Colour}
	if s.All {
		options.Rows = 0
	}
	switch {
	case a.Picture == nil:
		return nil
	case a.Binned != nil:
		s.heading("Histogram of %s: %s", a.Quantity, binnedRange(a))
		return bars.WriteRows(s, s.binnedRows(a), options)
	}
	s.heading("Histogram of %s: %s", quantity(a), valueRange(a.Histogram))
	return bars.Write(s, histogramBins(a), options)
}

// subject says what is analysed.
func subject(a *study.Analysis) string {
	switch {
	case a.Picture != nil:
		return shape(a.Picture)
	case a.Alphabet.AreNumbers():
		return counted(a.Contexts[0].Symbols, "different number")
	}
	return "an alphabet of " + counted(a.Alphabet.Len(), "symbol")
}

func shape(p *study.Picture) string {
	if p.IsFloat {
		return fmt.Sprintf("%d×%d, %d-bit floats", p.Width, p.Height, p.Bits)
	}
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

func histogramBins(a *study.Analysis) []bars.Bin {
	bins := make([]bars.Bin, len(a.Histogram))
	for i, bin := range a.Histogram {
		bins[i] = bars.Bin{Value: bin.Value, Count: bin.Count, Length: math.NaN()}
	}
	return bins
}
