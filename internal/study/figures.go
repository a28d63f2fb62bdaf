package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/imghuff/imghuff/huffman"
)

// Figures say how good a code is. Lengths are in its digits: bits, unless Arity is above 2.
type Figures struct {
	Arity           int          `json:"arity"`
	TotalLength     uint64       `json:"total_length"`
	Coded           uint64       `json:"-"` // the pixels or symbols that have codewords
	Floor           float64      `json:"reference_entropy"`
	FloorName       string       `json:"-"`
	Redundancy      float64      `json:"redundancy"`
	RedundancyBound *float64     `json:"redundancy_bound"`
	BoundFormula    string       `json:"-"`
	Efficiency      float64      `json:"efficiency"`
	LengthVariance  float64      `json:"length_variance"`
	LongestCode     int          `json:"longest_code"`
	KraftSum        float64      `json:"kraft_sum"`
	LengthLimit     *LengthLimit `json:"length_limit,omitempty"`
}

// LengthLimit says how a limit on codewords keeps the stored code from the optimum.
type LengthLimit struct {
	Limit            int    `json:"limit"`
	UnlimitedLongest int    `json:"unlimited_longest"`
	ExtraBits        uint64 `json:"extra_bits"`
}

// A tally adds up the tables of a code.
type tally struct {
	codewords, length   uint64
	squaredLength       float64
	entropyBits, excess float64
	kraftSum            float64
	longest             int
	limit               LengthLimit
}

func (y *tally) add(t *Table, c *Code, arity int) {
	total, length, longest := t.Total(), huffman.Cost(t.Counts, t.Lengths), max(slices.Max(t.Lengths), len(t.Escape))
	y.codewords, y.length, y.longest = y.codewords+total, y.length+length, max(y.longest, longest)
	y.entropyBits += float64(total) * t.Entropy()
	for row, count := range t.Counts {
		y.squaredLength += float64(count) * float64(t.Lengths[row]) * float64(t.Lengths[row])
	}
	y.kraftSum = max(y.kraftSum, t.kraftSum(arity))
	if c.bound != nil {
		y.excess += float64(total) * c.bound.excess(t)
	}
	if c.lengthLimit > 0 && len(t.Counts) > c.lengthLimit {
		if optimal := huffman.Lengths(t.Counts); slices.Max(optimal) > c.lengthLimit {
			y.limit.Limit, y.limit.UnlimitedLongest = c.lengthLimit, max(y.limit.UnlimitedLongest, slices.Max(optimal))
			y.limit.ExtraBits += length - huffman.Cost(t.Counts, optimal)
		}
	}
}

// kraftSum goes from the longest codewords up, so that a full tree gives exactly 1 in any base.
func (t *Table) kraftSum(arity int) float64 {
	nodes := make([]float64, max(slices.Max(t.Lengths), len(t.Escape))+1)
	for _, length := range t.Lengths {
		nodes[length]++
	}
	if t.Escape != "" {
		nodes[len(t.Escape)]++
	}
	for depth := len(nodes) - 1; depth > 0; depth-- {
		nodes[depth-1] += nodes[depth] / float64(arity)
	}
	return nodes[0]
}

func (c *Code) figures(arity int, entropy float64) *Figures {
	var y tally
	for i := range c.tables {
		y.add(c.table(i), c, arity)
	}
	pixels, codewords := float64(max(c.coded, 1)), float64(max(y.codewords, 1))
	mean := float64(y.length) / codewords
	f := &Figures{
		Arity: arity, TotalLength: cmp.Or(c.sentBits, y.length), Coded: c.coded,
		Floor: y.entropyBits / pixels / math.Log2(float64(arity)), FloorName: c.floorName, Efficiency: 1,
		LengthVariance: max(y.squaredLength/codewords-mean*mean, 0), LongestCode: y.longest, KraftSum: y.kraftSum,
	}
	if c.Unit == "word" {
		f.Floor = entropy // the dictionary is built from single values, not from the words' counts
	}
	if f.TotalLength > 0 {
		f.Efficiency = f.Floor / f.averageLength()
	}
	if f.Redundancy = f.averageLength() - f.Floor; math.Abs(f.Redundancy) < 1e-12 {
		f.Redundancy = 0 // and not a rounding error below it
	}
	if c.bound != nil {
		f.RedundancyBound, f.BoundFormula = new((y.excess+float64(y.limit.ExtraBits))/pixels), c.bound.formula
	}
	if y.limit.Limit > 0 {
		f.LengthLimit, f.BoundFormula = &y.limit, f.BoundFormula+", plus the limit's cost"
	}
	return f
}

func (f *Figures) averageLength() float64 {
	return float64(f.TotalLength) / float64(max(f.Coded, 1))
}
