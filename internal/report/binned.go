package report

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/imghuff/imghuff/internal/bars"
	"github.com/imghuff/imghuff/internal/study"
)

// sample writes a value that occurs, without the digits that only widening it has added.
func sample(a *study.Analysis, value float64) string {
	if a.IsFloat && a.Bits <= 32 {
		return fmt.Sprint(float32(value))
	}
	return bars.Number(value)
}

func binnedRange(a *study.Analysis) string {
	values := counted(a.Binned.Distinct, "value")
	if low, high, ok := a.Binned.Extremes(); ok && low < high {
		return fmt.Sprintf("%s from %s to %s", values, sample(a, low), sample(a, high))
	}
	return values
}

// nonFinite lists the samples that no range holds.
func nonFinite(b *study.Binned) []bars.Row {
	rows := []bars.Row{{Low: "-Inf", Count: b.Negative}, {Low: "Inf", Count: b.Positive}, {Low: "NaN", Count: b.NaN}}
	return slices.DeleteFunc(rows, func(row bars.Row) bool { return row.Count == 0 })
}

func (s *sheet) binnedRows(a *study.Analysis) (rows []bars.Row) {
	ranges := a.Binned.Bins
	if !s.All {
		ranges = a.Binned.Ranges(barRows)
	}
	for i, r := range ranges {
		row := bars.Row{Low: bars.Number(r.Low), High: bars.Number(r.High), Count: r.Count}
		switch {
		case r.Low == r.High || !a.IsFloat && r.High == r.Low+1 && !r.Tail:
			row.Low, row.High = sample(a, r.Low), ""
		case r.Tail && i == len(ranges)-1:
			row.High = sample(a, r.High)
		case !a.IsFloat && r.High < 1e12 && r.Low > -1e12:
			row.High = bars.Number(r.High - 1)
		case r.Tail:
			row.Low = sample(a, r.Low)
		}
		rows = append(rows, row)
	}
	return append(rows, nonFinite(a.Binned)...)
}

func binnedRecords(a *study.Analysis) iter.Seq[[]string] {
	records := [][]string{{"low", "high", "count", "probability"}}
	add := func(low, high string, count uint64) {
		records = append(records, []string{low, high, fmt.Sprint(count), decimal(float64(count) / float64(a.Pixels))})
	}
	for _, r := range a.Binned.Bins {
		add(bars.Number(r.Low), bars.Number(r.High), r.Count)
	}
	for _, row := range nonFinite(a.Binned) {
		add(row.Low, row.Low, row.Count)
	}
	return slices.Values(records)
}

// plotBins draws the even bins, and says in words what lies outside them.
func plotBins(p *bars.Plot, a *study.Analysis) error {
	var outliers uint64
	for _, r := range a.Binned.Bins {
		if r.Tail {
			outliers += r.Count
			continue
		}
		p.Edges = append(p.Edges[:len(p.Bins)], r.Low, r.High)
		p.Bins = append(p.Bins, bars.Bin{Value: len(p.Bins), Count: r.Count})
	}
	low, high, ok := a.Binned.Extremes()
	if !ok {
		return errors.New("no sample is a finite number, so there is nothing to plot")
	}
	if p.CountLabel = "pixels a bin"; outliers > 0 {
		p.ValueLabel += fmt.Sprintf(" (%.2g%% lie off the axis; all range from %.6g to %.6g)", 100*float64(outliers)/float64(a.Pixels), low, high)
	}
	for _, row := range nonFinite(a.Binned) {
		p.Notes = append(p.Notes, row.Low+": "+counted(row.Count, "pixel"))
	}
	return nil
}
