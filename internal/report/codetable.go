package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/internal/study"
)

// How many rows are shown without --all.
const (
	tableRows   = 16
	contextRows = 8
)

func (s *sheet) code(a *study.Analysis) {
	if len(a.Contexts) == 0 {
		return
	}
	if a.Order == 0 || a.Selected != nil {
		s.table(a, a.MainTable(), tableRows)
		return
	}
	s.contexts(a)
	rows := 0
	for _, context := range a.Contexts {
		rows += context.Symbols
	}
	if !s.All && rows > tableRows {
		s.table(a, a.MainTable(), contextRows)
		return
	}
	for table := range a.Tables() {
		s.table(a, table, tableRows)
	}
}

// shown returns how many of so many rows to print, and says so in words.
func (s *sheet) shown(rows, limit int, noun string) (int, string) {
	if s.All || rows <= limit {
		return rows, counted(rows, noun)
	}
	return limit, fmt.Sprintf("the %d commonest of %s (see --all)", limit, counted(rows, noun))
}

func (s *sheet) contexts(a *study.Analysis) {
	shown, words := s.shown(len(a.Contexts), contextRows, "context")
	s.heading("One code for each context: %s", words)
	g := &grid{columns: []column{
		{title: "after"}, {title: "count"}, {title: "share", optional: true}, {title: "values"},
		{title: "entropy"}, {title: "average"}, {title: "longest", optional: true},
	}}
	for _, c := range study.CommonestFirst(a.Contexts)[:shown] {
		g.add(study.Spell(c.Values), fmt.Sprint(c.Count), percent(c.Count, uint64(a.CodedPixels)), fmt.Sprint(c.Symbols),
			fixed(c.Entropy), fixed(c.AverageLength), fmt.Sprint(c.LongestCode))
	}
	s.grid(g)
	s.paragraph("--context V shows the code that is used after V.")
}

// tableTitle names a table, such as "Huffman code after intensity 3".
func tableTitle(a *study.Analysis, t *study.Table) string {
	if len(t.Context) == 0 {
		return a.Code.Title
	}
	return fmt.Sprintf("%s after %s %s", a.Code.Title, a.Quantity, study.Spell(t.Context))
}

// rowName says what a table's rows stand for, such as "intensity" or "block".
func rowName(a *study.Analysis) string { return cmp.Or(a.Code.Unit, a.Quantity) }

func (s *sheet) table(a *study.Analysis, t *study.Table, limit int) {
	shown, words := s.shown(len(t.Counts), limit, cmp.Or(a.Code.Unit, "value"))
	s.heading("%s: %s", tableTitle(a, t), words)
	g := &grid{columns: []column{
		{title: rowName(a), text: a.Code.Unit != "", elastic: a.Code.Unit == "word"}, {title: "count"},
		{title: "probability", optional: true}, {title: "length"}, {title: "codeword", text: true, elastic: true},
	}}
	if t.Expected != nil {
		g.columns = slices.Insert(g.columns, 3, column{title: "expected", optional: true})
	}
	total := float64(t.Total())
	for _, row := range t.ByCount()[:shown] {
		cells := []string{t.Label(row), fmt.Sprint(t.Counts[row]), probability(float64(t.Counts[row]) / total)}
		if t.Expected != nil {
			cells = append(cells, probability(t.Expected(row)))
		}
		g.add(append(cells, fmt.Sprint(t.Lengths[row]), cmp.Or(t.Codeword(row), "(none needed)"))...)
	}
	if t.Escape != "" {
		g.add("(new)", "0", "-", fmt.Sprint(len(t.Escape)), t.Escape)
	}
	s.grid(g)
	if a.Selected != nil {
		s.paragraph("In this context: entropy %.4f bits, average length %.4f %ss.", t.Entropy(), t.AverageLength(), digitName(a))
	}
}

// probability never shows one that is positive as zero.
func probability(p float64) string {
	if p > 0 && p < 1e-6 {
		return fmt.Sprintf("%.2e", p)
	}
	return fmt.Sprintf("%.6f", p)
}
