package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/imghuff/imghuff/internal/bars"
	"github.com/imghuff/imghuff/internal/study"
)

// NewPlot lays out the histogram with its code lengths: those of the selected context, if there is one.
func NewPlot(name string, a *study.Analysis) (*bars.Plot, error) {
	p, err := NewBarePlot(name, a)
	p.Thumbnail = a.Preview()
	return p, err
}

// NewBarePlot is [NewPlot] without the thumbnail.
func NewBarePlot(name string, a *study.Analysis) (*bars.Plot, error) {
	p := &bars.Plot{
		Title: name, Subtitle: subtitle(a), ValueLabel: quantity(a), CountLabel: "pixels",
		Bins: histogramBins(a), Notes: plotNotes(a),
	}
	if a.Binned != nil {
		return p, plotBins(p, a)
	}
	if a.Selected != nil {
		p.ValueLabel += " after " + study.Spell(a.Selected.Values)
	}
	if a.Code != nil {
		p.Bins, p.LengthLabel = withLengths(p.Bins, a), "codeword length"
		if a.Code.Unit != "" || a.Order > 0 && a.Selected == nil {
			p.LengthLabel = "mean bits spent"
		} else if a.Arity > 2 {
			p.LengthLabel = fmt.Sprintf("digits × log₂ %d", a.Arity)
		}
	}
	return p, nil
}

// subtitle says which picture and coder a drawing is of.
func subtitle(a *study.Analysis) string {
	switch {
	case a.Coder == study.Given:
		return subject(a)
	case a.Picture == nil:
		return subject(a) + ", " + a.Flags()
	}
	text := shape(a.Picture)
	if a.Pages > 1 {
		text += fmt.Sprintf(", page %d of %d", a.Page, a.Pages)
	}
	if a.Tile > 0 {
		text += fmt.Sprintf(", tile %d", a.Tile)
	}
	return text + ", " + a.Flags()
}

func plotNotes(a *study.Analysis) []string {
	entropy, average := a.Entropy, a.AverageLength
	if a.Selected != nil {
		entropy, average = a.Selected.Entropy, a.Selected.AverageLength
	}
	notes := []string{fmt.Sprintf("entropy %.3f bits", entropy)}
	if a.Order > 0 && a.Selected == nil {
		notes = append(notes, fmt.Sprintf("conditional entropy %.3f bits", a.ConditionalEntropy))
	}
	if a.Binned == nil {
		notes = append(notes, fmt.Sprintf("average length %.3f %ss", average, digitName(a)))
	}
	if a.File != nil {
		notes = append(notes, fmt.Sprintf("file %.3f bits/pixel", a.File.BitsPerPixel))
	}
	return notes
}

// withLengths gives each value the mean of the bits spent on it. The values of
// a block or word share its codeword equally.
func withLengths(bins []bars.Bin, a *study.Analysis) []bars.Bin {
	counts, digits := map[int]uint64{}, map[int]float64{}
	for t := range a.Tables() {
		for row, count := range t.Counts {
			if count == 0 {
				continue
			}
			word := t.Word(row)
			for _, value := range word {
				counts[value] += count
				digits[value] += float64(count) * float64(t.Lengths[row]) / float64(len(word))
			}
		}
	}
	for i, bin := range bins {
		if a.Selected != nil {
			bins[i].Count = counts[bin.Value]
		}
		if count := counts[bin.Value]; count > 0 {
			bins[i].Length = digits[bin.Value] / float64(count) * math.Log2(float64(a.Arity))
		}
	}
	return slices.DeleteFunc(bins, func(bin bars.Bin) bool { return bin.Count == 0 })
}
