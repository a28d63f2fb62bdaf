package bars

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Options says how [Write] draws. The zero value gives a plain row of 80
// columns for each bin.
type Options struct {
	Width   int  // columns that a row may take
	Rows    int  // if positive, values share bars so that there are at most this many (5 at the least)
	Centred bool // lay shared bars out evenly around zero, as suits residuals
	Colour  bool // colour the bars with ANSI escapes
}

const (
	defaultWidth = 80
	minBarWidth  = 4
)

// A Row is one bar of text, for a value or a range.
type Row struct {
	Low, High string // High may be empty
	Count     uint64
}

// Write draws the bins as horizontal bars.
func Write(w io.Writer, bins []Bin, o Options) error {
	var rows []Row
	for _, s := range barSpans(bins, o) {
		row := Row{Low: strconv.Itoa(s.Low), Count: s.Count}
		if s.High != s.Low {
			row.High = strconv.Itoa(s.High)
		}
		rows = append(rows, row)
	}
	return WriteRows(w, rows, o)
}

// WriteRows draws a bar for each row, after its values, its count and its share of the total.
func WriteRows(w io.Writer, rows []Row, o Options) error {
	var lowWidth, highWidth int
	var largest, sum uint64
	for _, row := range rows {
		lowWidth, highWidth = max(lowWidth, len(row.Low)), max(highWidth, len(row.highLabel()))
		largest, sum = max(largest, row.Count), sum+row.Count
	}
	countWidth := len(fmt.Sprint(largest))
	var text strings.Builder
	for _, row := range rows {
		share := 100 * float64(row.Count) / float64(max(sum, 1))
		label := fmt.Sprintf("  %*s%-*s  %*d %5.1f%% ", lowWidth, row.Low, highWidth, row.highLabel(), countWidth, row.Count, share)
		blocks := bar(row.Count, largest, max(cmp.Or(o.Width, defaultWidth)-len(label), minBarWidth))
		if o.Colour && blocks != "" {
			blocks = "\x1b[36m" + blocks + "\x1b[0m"
		}
		fmt.Fprintln(&text, strings.TrimRight(label+blocks, " "))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (r Row) highLabel() string {
	if r.High == "" {
		return ""
	}
	return " to " + r.High
}

// Number writes a value with all its digits, and an exponent only if it is very large or small.
func Number(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-5 || size >= 1e12) {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// bar draws in eighths of a column. Any count above zero leaves a mark.
func bar(count, largest uint64, columns int) string {
	if count == 0 {
		return ""
	}
	eighths := max(int(float64(count)/float64(largest)*float64(8*columns)+0.5), 1)
	return strings.Repeat("█", eighths/8) + [...]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
