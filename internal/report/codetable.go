package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/typed"
)

// How many rows are shown without --all.
const (
	tableRows   = 16
	contextRows = 8
	typedRows   = 128 // what was typed is meant to be read
)

func (s *sheet) code(a *study.Analysis) {
	if len(a.Contexts) == 0 {
		return
	}
	limit := tableRows
	if a.Picture == nil {
		limit = typedRows
	}
	if a.Order == 0 || a.Selected != nil {
		s.table(a, a.MainTable(), limit)
		return
	}
	s.contexts(a)
	rows := 0
	for _, context := range a.Contexts {
		rows += context.Symbols
	}
	if !s.All && rows > limit {
		s.table(a, a.MainTable(), contextRows)
		return
	}
	for table := range a.Tables() {
		s.table(a, table, limit)
	}
}

// shown returns how many of so many rows to print, and says so in words.
func (s *sheet) shown(rows, limit int, noun string) (int, string) {
	if s.All || rows <= limit {
		return rows, counted(rows, noun)
	}
	words := fmt.Sprintf("the %d commonest of %s", limit, counted(rows, noun))
	if s.blocks == nil {
		words += " (see --all)"
	}
	return limit, words
}

func (s *sheet) contexts(a *study.Analysis) {
	limit := contextRows
	if a.Picture == nil {
		limit = typedRows
	}
	shown, words := s.shown(len(a.Contexts), limit, "context")
	s.heading("One code for each context: %s", words)
	g := &grid{columns: []column{
		{title: "after"}, {title: "count"}, {title: "share", optional: true}, {title: "values"},
		{title: "entropy"}, {title: "average"}, {title: "longest", optional: true},
	}}
	for _, c := range study.CommonestFirst(a.Contexts)[:shown] {
		g.add(a.Spell(c.Values), fmt.Sprint(c.Count), percent(c.Count, a.Coded), fmt.Sprint(c.Symbols),
			fixed(c.Entropy), fixed(c.AverageLength), fmt.Sprint(c.LongestCode))
	}
	s.grid(g)
	if a.Picture != nil {
		s.paragraph("--context V shows the code that is used after V.")
	}
}

// tableTitle names a table, such as "Huffman code after intensity 3".
func tableTitle(a *study.Analysis, t *study.Table) string {
	if len(t.Context) == 0 {
		return a.Code.Title
	}
	return fmt.Sprintf("%s after %s %s", a.Code.Title, a.Quantity, a.Spell(t.Context))
}

// rowName says what a table's rows stand for, such as "intensity" or "block".
func rowName(a *study.Analysis) string { return cmp.Or(a.Code.Unit, a.Quantity) }

func (s *sheet) table(a *study.Analysis, t *study.Table, limit int) {
	noun, rows := "value", t.ByCount()
	if a.Picture == nil {
		if noun = "symbol"; s.All || len(rows) <= limit && (!a.HasMessage() || a.Coder == study.Given || t.Expected != nil) {
			rows = t.ByValue() // as typed
		}
	}
	shown, words := s.shown(len(t.Counts), limit, cmp.Or(a.Code.Unit, noun))
	s.heading("%s: %s", tableTitle(a, t), words)
	s.grid(tableGrid(a, t, rows[:shown]))
	if a.Selected != nil {
		s.paragraph("In this context: entropy %.4f bits, average length %.4f %ss.", t.Entropy(), t.AverageLength(), digitName(a))
	}
}

func tableGrid(a *study.Analysis, t *study.Table, rows []int) *grid {
	g := &grid{columns: []column{
		{title: rowName(a), text: a.Code.Unit != "", elastic: a.Code.Unit == "word"},
		{title: weightName(t), hidden: !a.HasWeights() || !t.HasCounts() && a.Code.Unit != ""},
		{title: "probability", optional: true, hidden: !a.HasWeights()},
		{title: "expected", optional: true, hidden: t.Expected == nil || !a.HasMessage()},
		{title: "length"}, {title: "codeword", text: true, elastic: true},
	}}
	total := float64(max(t.Total(), 1))
	for _, row := range rows {
		expected := ""
		if t.Expected != nil {
			expected = probability(t.Expected(row))
		}
		g.add(t.Label(row), weight(t.Weight(t.Counts[row])), probability(float64(t.Counts[row])/total), expected,
			fmt.Sprint(t.Lengths[row]), cmp.Or(t.Codeword(row), "(none needed)"))
	}
	if t.Escape != "" {
		g.add(study.NewLeaf, "0", "-", "", fmt.Sprint(len(t.Escape)), t.Escape)
	}
	return g
}

// lengthTable shows what a canonical decoder keeps.
func (s *sheet) lengthTable(a *study.Analysis) {
	if a.LengthRows == nil {
		return
	}
	s.heading("Decoding table, in the %s convention", a.Convention)
	g := &grid{columns: []column{{title: "length"}, {title: "count"}, {title: "first"}, {title: "in bits", text: true}, {title: "symbols", text: true, elastic: true}}}
	for _, row := range a.LengthRows {
		first, names := "", make([]string, row.Count)
		for i, name := range row.Symbols {
			first, names[i] = fmt.Sprintf("%0*b", row.Length, row.First), typed.Visible(name)
		}
		g.add(fmt.Sprint(row.Length), fmt.Sprint(row.Count), fmt.Sprint(row.First), first, strings.Join(names, " "))
	}
	s.grid(g)
	if a.Convention == study.FirstCode {
		s.paragraph("first[k] = (first[k+1] + count[k+1]) / 2. A decoder reads until its k bits are at least first[k].")
	} else {
		s.paragraph("first[k] = 2 × (first[k−1] + count[k−1]). A decoder reads until its k bits are below first[k] + count[k].")
	}
}

// weight writes a count whole, and any other weight to four places or four digits.
func weight(value float64) string {
	if value >= 1 || value == 0 {
		return strings.TrimSuffix(strings.TrimRight(fixed(value), "0"), ".")
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

// probability never shows one that is positive as zero.
func probability(p float64) string {
	if p > 0 && p < 1e-6 {
		return fmt.Sprintf("%.2e", p)
	}
	return fmt.Sprintf("%.6f", p)
}
