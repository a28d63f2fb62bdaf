package report

import (
	"fmt"
	"slices"
	"strings"
)

// A column of a grid. Its cells are right-aligned unless it is text.
type column struct {
	title    string
	text     bool
	elastic  bool // its cells may be shortened to fit the terminal
	hidden   bool
	optional bool // it may be left out to fit the terminal
}

// A grid is a table of cells.
type grid struct {
	columns []column
	rows    [][]string // a row of one cell is a subheading
}

func (g *grid) add(cells ...string) { g.rows = append(g.rows, cells) }

// naturalWidths returns how wide each column is with nothing cut.
func (g *grid) naturalWidths() []int {
	widths := make([]int, len(g.columns))
	for i, c := range g.columns {
		if c.hidden {
			continue
		}
		widths[i] = columns(c.title)
		for _, row := range g.rows {
			if len(row) > 1 {
				widths[i] = max(widths[i], columns(row[i]))
			}
		}
	}
	return widths
}

// fit narrows the columns to the terminal. A width of zero leaves a column out.
func (g *grid) fit(widths []int, limit int) {
	const comfortable, least = 24, 9
	tooWide := func() bool {
		total := len(indent) - len(gap)
		for _, width := range widths {
			if width > 0 {
				total += width + len(gap)
			}
		}
		return total > limit
	}
	shorten := func(floor int) {
		for i, c := range g.columns {
			for c.elastic && widths[i] > floor && tooWide() {
				widths[i]--
			}
		}
	}
	shorten(comfortable)
	for i, c := range slices.Backward(g.columns) {
		if c.optional && tooWide() {
			widths[i] = 0
		}
	}
	shorten(least)
}

func (s *sheet) grid(g *grid) {
	if s.blocks != nil && s.kept(g.block()) {
		return
	}
	widths := g.naturalWidths()
	if !s.All {
		g.fit(widths, s.Width)
	}
	titles := make([]string, len(g.columns))
	for i, c := range g.columns {
		titles[i] = c.title
	}
	fmt.Fprintln(s, indent+s.styled(faint, g.line(titles, widths)))
	for _, row := range g.rows {
		if len(row) == 1 {
			s.heading("%s", row[0])
		} else {
			fmt.Fprintln(s, indent+g.line(row, widths))
		}
	}
}

func (g *grid) line(cells []string, widths []int) string {
	var parts []string
	for i, cell := range cells {
		cell = clip(cell, widths[i])
		switch width := widths[i]; {
		case width == 0:
		case g.columns[i].text:
			parts = append(parts, cell+padding(cell, width))
		default:
			parts = append(parts, padding(cell, width)+cell)
		}
	}
	return strings.TrimRight(strings.Join(parts, gap), " ")
}
