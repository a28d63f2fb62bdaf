package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/histogram"
	"github.com/imghuff/imghuff/huffman"
)

// A Table is one code: the only one of a coder, or that of one context. Words
// and codewords are spelled on demand, as either can be thousands long.
type Table struct {
	Context []int    // the values before, oldest first
	Counts  []uint64 // by row
	Lengths []int    // by row, in digits

	source   *source
	previous []uint16 // the symbols of Context
	// scale is how many of Counts make a weight of 1, or zero if they are plain counts.
	scale float64

	symbols  func(row int) []uint16 // in increasing order, except in a dictionary
	Codeword func(row int) string

	// Escape is the codeword that announces a new value. Only adaptive codes have one.
	Escape string
	// Expected is the probability that the code was built for. Only Tunstall words have one.
	Expected func(row int) float64
	// wordLength is set where words can be too long to spell them all.
	wordLength func(row int) int
}

// Word returns the values that a row stands for.
func (t *Table) Word(row int) []int { return t.source.values(t.symbols(row)) }

// HasCounts reports whether Counts say how often rows occur, rather than only how likely they are.
func (t *Table) HasCounts() bool { return t.scale == 0 }

// Weight returns one of Counts, or a sum of them, in the unit that it was typed in.
func (t *Table) Weight(count uint64) float64 { return float64(count) / cmp.Or(t.scale, 1) }

func (t *Table) setCode(code huffman.Code) {
	t.Lengths, t.Codeword = code.Lengths(), func(row int) string { return code[row].String() }
}

// Total returns how many codewords are sent with this table.
func (t *Table) Total() uint64 {
	var total uint64
	for _, count := range t.Counts {
		total += count
	}
	return total
}

// Entropy returns the entropy of the rows, in bits a row.
func (t *Table) Entropy() float64 { return histogram.Entropy(t.Counts) }

// AverageLength returns the digits spent on a row.
func (t *Table) AverageLength() float64 {
	return float64(huffman.Cost(t.Counts, t.Lengths)) / float64(max(t.Total(), 1))
}

// ByValue returns the rows in increasing order of value. That is not the
// coder's order for residuals, which it numbers 0, −1, 1, −2 and so on.
func (t *Table) ByValue() []int {
	rows := indexes(len(t.Counts))
	if t.Expected == nil { // a dictionary stays in the order of its codewords
		slices.SortFunc(rows, func(a, b int) int { return slices.Compare(t.Word(a), t.Word(b)) })
	}
	return rows
}

// ByCount returns the rows, commonest first.
func (t *Table) ByCount() []int {
	rows := t.ByValue()
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(t.Counts[b], t.Counts[a]) })
	return rows
}

// Label spells a row's values, or only counts those of a very long word that is
// never used: the dictionary of a nearly blank picture holds billions.
func (t *Table) Label(row int) string {
	if t.source.alphabet != nil {
		return t.spell(row, t.source.alphabet.Visible)
	}
	return t.Text(row)
}

// Text is Label with typed symbols as they are, visible or not.
func (t *Table) Text(row int) string {
	if t.source.alphabet != nil {
		return t.spell(row, t.source.alphabet.Text)
	}
	return t.spell(row, Spell)
}

func (t *Table) spell(row int, join func([]int) string) string {
	const longestUnused = 1000
	if t.wordLength != nil && (t.Counts[row] == 0 || !t.HasCounts()) && t.wordLength(row) > longestUnused {
		return fmt.Sprintf("(%d values)", t.wordLength(row))
	}
	return join(t.Word(row))
}

// Spell writes values for people to read: as numbers, or as the symbols that were typed.
func (a *Analysis) Spell(values []int) string {
	if a.Alphabet != nil {
		return a.Alphabet.Visible(values)
	}
	return Spell(values)
}

// Spell joins values with spaces. A run of five or more is written as value*count.
func Spell(values []int) string {
	const shortestRun = 5
	var parts []string
	for len(values) > 0 {
		run := 1
		for run < len(values) && values[run] == values[0] {
			run++
		}
		part := strconv.Itoa(values[0])
		if run >= shortestRun {
			part += "*" + strconv.Itoa(run)
		} else {
			run = 1
		}
		parts, values = append(parts, part), values[run:]
	}
	return strings.Join(parts, " ")
}

func indexes(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
