// Package report words what package study finds, for a terminal, as JSON and
// CSV, and as the content of a plot or a tree. It needs no fonts.
package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/rivo/uniseg"
)

// Style says how text is laid out.
type Style struct {
	Width  int  // of the terminal, in columns
	Colour bool // use ANSI escapes
	All    bool // print every row, and each in full
}

const (
	indent = "  "
	gap    = "  "
)

// A sheet collects the text of a report.
type sheet struct {
	Style
	strings.Builder
	blocks []Block // if not nil, these are collected in place of text
}

func (s *sheet) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, s.String())
	return err
}

const bold, faint = "1", "2"

func (s *sheet) styled(attribute, text string) string {
	if !s.Colour || text == "" {
		return text
	}
	return "\x1b[" + attribute + "m" + text + "\x1b[0m"
}

// heading starts a section.
func (s *sheet) heading(format string, args ...any) {
	if s.kept(Block{Kind: "heading", Text: fmt.Sprintf(format, args...)}) {
		return
	}
	if s.Len() > 0 {
		s.WriteByte('\n')
	}
	for _, line := range wrap(fmt.Sprintf(format, args...), s.Width) {
		fmt.Fprintln(s, s.styled(bold, line))
	}
}

func (s *sheet) paragraph(format string, args ...any) {
	if s.kept(Block{Kind: "paragraph", Text: fmt.Sprintf(format, args...)}) {
		return
	}
	for _, line := range wrap(fmt.Sprintf(format, args...), s.Width-len(indent)) {
		fmt.Fprintln(s, indent+line)
	}
}

func (s *sheet) notes(notes []string) {
	for _, note := range notes {
		if s.kept(Block{Kind: "note", Text: note}) {
			continue
		}
		marker := "- "
		for _, line := range wrap(note, s.Width-len(indent+marker)) {
			fmt.Fprintln(s, indent+marker+line)
			marker = "  "
		}
	}
}

// A figure is a number with its name and meaning.
type figure struct{ name, value, remark string }

func (s *sheet) figures(list []figure) {
	if s.kept(figuresBlock(list)) {
		return
	}
	const narrowestRemark = 16
	var nameWidth, valueWidth int
	for _, f := range list {
		nameWidth, valueWidth = max(nameWidth, len(f.name)), max(valueWidth, len(f.value))
	}
	for _, f := range list {
		lead := fmt.Sprintf("%s%-*s%s%*s", indent, nameWidth, f.name, gap, valueWidth, f.value)
		hang := len(lead) + 1
		if s.Width-hang < narrowestRemark {
			fmt.Fprintln(s, lead)
			lead, hang = "", 2*len(indent)
		}
		for _, line := range wrap(f.remark, s.Width-hang) {
			fmt.Fprintf(s, "%-*s%s\n", hang, lead, s.styled(faint, line))
			lead = ""
		}
	}
}

// wrap breaks text at spaces. A word that is wider than a line stays whole.
func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.SplitSeq(text, " ") {
		if last := len(lines) - 1; last >= 0 && columns(lines[last])+1+columns(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func columns(text string) int { return uniseg.StringWidth(text) }

func padding(text string, width int) string { return strings.Repeat(" ", max(width-columns(text), 0)) }

// clip shortens text that is too wide.
func clip(text string, width int) string {
	if columns(text) <= width {
		return text
	}
	runes := []rune(text)
	for runes = runes[:min(len(runes), width)]; len(runes) > 0 && columns(string(runes)) >= width; {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

// hanging wraps text to the right of a lead.
func (s *sheet) hanging(lead, text string) {
	hang := columns(lead)
	for _, line := range wrap(text, s.Width-hang) {
		fmt.Fprintln(s, lead+padding(lead, hang)+line)
		lead = ""
	}
}

type number interface{ int | int64 | uint64 }

// counted returns a number with its noun, such as "1 row" or "3 rows".
func counted[T number](n T, noun string) string { return fmt.Sprint(n, " ", plural(n, noun)) }

func plural[T number](n T, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

func fixed(value float64) string { return fmt.Sprintf("%.4f", value) }

func percent[T number](part, whole T) string {
	return fmt.Sprintf("%.1f%%", 100*float64(part)/float64(max(whole, 1)))
}
