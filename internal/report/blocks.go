package report

import (
	"strings"

	"github.com/imghuff/imghuff/internal/study"
)

// A Block is a part of a report that is not laid out, for a page that does that itself.
type Block struct {
	Kind    string     `json:"kind"` // heading, paragraph, note, figures, grid, or lines that are aligned already
	Text    string     `json:"text,omitempty"`
	Columns []Column   `json:"columns,omitempty"`
	Rows    [][]string `json:"rows,omitempty"` // of a grid, where one cell is a subheading; or name, value and remark
}

// A Column heads the cells of a grid.
type Column struct {
	Title string `json:"title"`
	Text  bool   `json:"text"` // the cells are not numbers
}

const (
	// pageRows is how many rows of a picture's code a page shows.
	pageRows = 256
	// longestCell cuts words and codewords that would run to thousands of characters.
	longestCell    = 160
	narrowestLines = 24
)

// outline returns what write puts on a sheet. The width applies to aligned lines.
func outline(width int, write func(*sheet)) []Block {
	s := &sheet{Style: Style{Width: max(width, narrowestLines)}, blocks: []Block{}}
	write(s)
	s.keepLines()
	return s.blocks
}

// kept reports whether the sheet collects blocks rather than text, and then takes this one.
func (s *sheet) kept(b Block) bool {
	if s.blocks == nil {
		return false
	}
	s.keepLines()
	s.blocks = append(s.blocks, b)
	return true
}

func (s *sheet) keepLines() {
	if lines := strings.Trim(s.String(), "\n"); lines != "" {
		s.blocks = append(s.blocks, Block{Kind: "lines", Text: strings.ReplaceAll("\n"+lines, "\n"+indent, "\n")[1:]})
	}
	s.Reset()
}

func (g *grid) block() Block {
	b := Block{Kind: "grid"}
	for _, c := range g.columns {
		if !c.hidden {
			b.Columns = append(b.Columns, Column{c.title, c.text})
		}
	}
	for _, row := range g.rows {
		var cells []string
		for i, cell := range row {
			if !g.columns[i].hidden {
				cells = append(cells, clip(cell, longestCell))
			}
		}
		b.Rows = append(b.Rows, cells)
	}
	return b
}

func figuresBlock(list []figure) Block {
	b := Block{Kind: "figures"}
	for _, f := range list {
		b.Rows = append(b.Rows, []string{f.name, f.value, f.remark})
	}
	return b
}

// ExerciseBlocks returns what [WriteText] prints of an exercise.
func ExerciseBlocks(name string, a *study.Analysis, withSteps bool, width int) []Block {
	return outline(width, func(s *sheet) {
		s.title(name, a)
		s.findings(a, withSteps)
	})
}

// PictureBlocks returns what [WriteText] prints of a picture, without the histogram and the code tables.
func PictureBlocks(a *study.Analysis, width int) []Block {
	return outline(width, func(s *sheet) {
		s.heading("Figures")
		s.figures(figuresOf(a))
		if a.Auto != nil {
			s.auto(a.Auto)
		}
		if a.Code != nil {
			s.messages(a)
		}
		s.notes(a.Notes)
	})
}

// TableBlocks returns the commonest rows of one of a picture's code tables.
func TableBlocks(a *study.Analysis, t *study.Table) []Block {
	return outline(0, func(s *sheet) { s.table(a, t, pageRows) })
}

// TableRow returns the cells that a row has in [TableBlocks], even if it is too rare to be there.
func TableRow(a *study.Analysis, t *study.Table, row int) []string {
	return tableGrid(a, t, []int{row}).block().Rows[0]
}

// ComparisonBlocks returns what [WriteComparison] prints.
func ComparisonBlocks(name string, c *study.Comparison) []Block {
	return outline(0, func(s *sheet) { s.comparison(name, c) })
}
