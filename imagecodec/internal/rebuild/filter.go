package rebuild

import (
	"bufio"
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/pngfilter"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

// A row's filter is recorded as its number, or as byRule.
const (
	byRule        = pngfilter.Count
	filterSymbols = byRule + 1
)

// A filterRule lists filters. It chooses the first with the least sum of absolute residuals.
type filterRule []byte

// filterRules are those of libpng, of Pillow without and with optimize, and of Go.
var filterRules = []filterRule{{0, 1, 2, 3, 4}, {0, 2, 1, 4}, {0, 2, 1, 3, 4}, {2, 4, 0, 1, 3}}

func (r filterRule) choose(cost func(kind byte, enough int) int) (best byte) {
	least := math.MaxInt
	for _, kind := range r {
		if c := cost(kind, least); c < least {
			best, least = kind, c
		}
	}
	return best
}

// pngRows walks through the rows of a picture's passes.
type pngRows struct {
	width, height, pixelBits int
	passes                   []pngfilter.Pass
	left                     int    // rows of the pass after this one
	size                     int    // of this row; 0 after the last
	above                    []byte // empty in a pass's first row
}

func newPNGRows(width, height, pixelBits int, interlaced bool) *pngRows {
	r := &pngRows{width: width, height: height, pixelBits: pixelBits, passes: pngfilter.Passes(interlaced)}
	r.advance(nil)
	return r
}

func (r *pngRows) step() int { return max(r.pixelBits/8, 1) }

func (r *pngRows) previous() []byte {
	if len(r.above) == 0 {
		r.above = append(r.above, make([]byte, r.size)...)
	}
	return r.above
}

// advance moves on from row.
func (r *pngRows) advance(row []byte) {
	r.above = append(r.above[:0], row...)
	for r.left == 0 {
		if r.size, r.above = 0, r.above[:0]; len(r.passes) == 0 {
			return
		}
		if p := r.passes[0]; p.X < r.width && p.Y < r.height {
			r.size, r.left = rowSize((r.width-p.X-1)/p.DX+1, 1, r.pixelBits), (r.height-p.Y-1)/p.DY+1
		}
		r.passes = r.passes[1:]
	}
	r.left--
}

func unpackFiltered(l *lesson) (candidates, error) {
	pixelBits := l.Samples * l.Bits
	if l.plainSize() == 0 || l.Height > maxCount || pixelBits > maxBits {
		return nil, errGeometry
	}
	var filters, line, row []byte
	var busy int64
	out := bufio.NewWriterSize(l, int(min(l.plainSize(), pieceSize)))
	for rows := newPNGRows(l.Width, l.Height, pixelBits, l.Interlaced); rows.size > 0; rows.advance(row) {
		line, _ = extend(line[:0], 1+rows.size)
		row, _ = extend(row[:0], rows.size)
		if _, err := io.ReadFull(l.in, line); err != nil {
			return nil, err
		}
		if err := pngfilter.Undo(line[0], row, line[1:], rows.previous(), rows.step()); err != nil {
			return nil, err
		}
		if _, err := out.Write(row); err != nil {
			return nil, err
		}
		if filters = append(filters, line[0]); len(filters) > choice.MaxSize {
			return nil, choice.ErrTooMany
		}
		busy += countChanges(line)
	}
	return func(yield func([]byte) bool) {
		best := appendFilters(choice.AppendBytes(nil, nil), filters)
		// A rule takes time in both directions, so it is tried only where the list would show in the picture's size.
		if int64(len(best)) > 8+busy/1024 {
			best = l.shortenByRule(best, filters)
		}
		yield(append(choice.Append(nil, l.Width, l.Height, pixelBits, choice.Flag(l.Interlaced)), best...))
	}, out.Flush()
}

// countChanges estimates how many bytes differ from the one before them.
func countChanges(line []byte) (count int64) {
	const stride = 7
	for i := 2; i < len(line); i += stride {
		count += stride * int64(choice.Flag(line[i] != line[i-1]))
	}
	return count
}

// appendFilters appends a number for each run of symbols.
func appendFilters(dst, symbols []byte) []byte {
	for len(symbols) > 0 {
		n := runLength(symbols)
		dst, symbols = choice.Append(dst, (n-1)*filterSymbols+int(symbols[0])), symbols[n:]
	}
	return dst
}

// runLength returns how often data repeats its first byte.
func runLength(data []byte) int {
	n := 1
	for n < len(data) && data[n] == data[0] {
		n++
	}
	return n
}

// shortenByRule returns a rule with its exceptions, if that is shorter than best.
func (l *lesson) shortenByRule(best, filters []byte) []byte {
	symbols := make([][]byte, len(filterRules))
	plain := bufio.NewReader(io.NewSectionReader(l.stored, 0, l.size))
	rows := newPNGRows(l.Width, l.Height, l.Samples*l.Bits, l.Interlaced)
	var row []byte
	for _, actual := range filters {
		row, _ = extend(row[:0], rows.size)
		if _, err := io.ReadFull(plain, row); err != nil {
			return best
		}
		// Only how the other filters compare with the actual one matters.
		var costs [pngfilter.Count]int
		costs[actual] = pngfilter.Cost(actual, row, rows.previous(), rows.step(), math.MaxInt)
		for kind := range byte(pngfilter.Count) {
			if kind != actual {
				costs[kind] = pngfilter.Cost(kind, row, rows.previous(), rows.step(), costs[actual]+1)
			}
		}
		for i, rule := range filterRules {
			symbol := actual
			if rule.choose(func(kind byte, _ int) int { return costs[kind] }) == actual {
				symbol = byRule
			}
			symbols[i] = append(symbols[i], symbol)
		}
		rows.advance(row)
	}
	for i, rule := range filterRules {
		if list := appendFilters(choice.AppendBytes(nil, rule), symbols[i]); len(list) < len(best) {
			best = list
		}
	}
	return best
}

func packFiltered(w io.Writer, c *choice.Reader) io.WriteCloser {
	rows := newPNGRows(c.Int(1, maxCount), c.Int(1, maxCount), c.Int(1, maxBits), c.Flag())
	rule := make(filterRule, c.Int(0, pngfilter.Count))
	for i := range rule {
		rule[i] = byte(c.Int(0, pngfilter.Count-1))
	}
	var symbol byte
	var repeats int
	r := &rowWriter{w: w, size: rows.size}
	r.appendRow = func(out, row []byte) ([]byte, error) {
		if repeats--; repeats < 0 {
			run := c.Int(0, maxCount)
			symbol, repeats = byte(run%filterSymbols), run/filterSymbols
		}
		out, line := extend(out, 1+len(row))
		if line[0] = symbol; symbol == byRule {
			line[0] = rule.choose(func(kind byte, enough int) int {
				return pngfilter.Cost(kind, row, rows.previous(), rows.step(), enough)
			})
		}
		pngfilter.Apply(line[0], line[1:], row, rows.previous(), rows.step())
		rows.advance(row)
		r.size = rows.size
		return out, c.Err()
	}
	r.appendEnd = func(out, _ []byte) ([]byte, error) {
		if rows.size > 0 || rows.left > 0 || repeats > 0 {
			return nil, choice.ErrMisfit
		}
		return out, nil
	}
	return r
}
