// Package chart draws histograms: as bars of text for a terminal, and as PNG
// and SVG plots.
package chart

import "github.com/imghuff/imghuff/internal/bars"

// A Bin is one value of a histogram. A list of bins must be in increasing
// order of value.
type Bin struct {
	Value  int
	Count  uint64
	Length float64 // of the value's codeword, or NaN if it has none; only plots show it
}

func convert(bins []Bin) []bars.Bin {
	converted := make([]bars.Bin, len(bins))
	for i, bin := range bins {
		converted[i] = bars.Bin(bin)
	}
	return converted
}
