package chart

import (
	"io"

	"github.com/imghuff/imghuff/internal/bars"
)

// BarOptions says how [WriteBars] draws. The zero value gives a plain row of 80
// columns for each bin.
type BarOptions struct {
	Width   int  // columns that a row may take
	Rows    int  // if positive, values share bars so that there are at most this many (5 at the least)
	Centred bool // lay shared bars out evenly around zero, as suits residuals
	Colour  bool // colour the bars with ANSI escapes
}

// WriteBars draws the bins as horizontal bars, each with its values, its count
// and its share of the total.
func WriteBars(w io.Writer, bins []Bin, o BarOptions) error {
	return bars.Write(w, convert(bins), bars.Options(o))
}
