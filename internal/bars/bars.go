// Package bars groups a histogram's values into bars, and draws them as text.
// It needs no fonts: package drawing makes the pictures.
package bars

import "image"

// A Bin is one value of a histogram. A list of bins must be in increasing
// order of value.
type Bin struct {
	Value  int
	Count  uint64
	Length float64 // of the value's codeword, or NaN if it has none; only plots show it
}

// Total returns the sum of the counts.
func Total(bins []Bin) uint64 {
	var sum uint64
	for _, bin := range bins {
		sum += bin.Count
	}
	return sum
}

// A Plot is a histogram above the code lengths of its values, beside a thumbnail.
type Plot struct {
	Title, Subtitle string
	ValueLabel      string // the horizontal axis, such as "intensity"
	CountLabel      string // what is counted, such as "pixels"
	LengthLabel     string // what Bin.Length is, in bits; if empty, only ideal lengths are drawn
	Bins            []Bin
	Thumbnail       image.Image // of any size, or nil
	Notes           []string    // short lines under the thumbnail

	// Edges, if not nil, makes bin i the range from Edges[i] to Edges[i+1]. Ranges have no code lengths.
	Edges []float64
}
