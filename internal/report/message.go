package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/typed"
)

// messageLines is how many pairs of lines a typed message gets without --all.
const messageLines = 24

func (s *sheet) messages(a *study.Analysis) {
	if a.Picture != nil {
		s.heading("The first pixels, coded")
		s.pieces(a.Sent.Pieces, 1, 0)
		return
	}
	unit := digitName(a)
	if m := a.Sent; m != nil {
		s.heading("Encoded: %s", counted(len(m.Bits), unit))
		s.whole(m.Bits, s.pieces(m.Pieces, messageLines, 0))
	}
	if m := a.Received; m != nil && a.Flip == nil {
		s.heading("Decoded from %s", counted(len(m.Bits), unit))
		s.whole(visibleText(a, m), s.pieces(m.Pieces, messageLines, 0))
	} else if m != nil {
		s.heading("Decoded with bit %d flipped", a.Flip.Bit)
		s.whole(visibleText(a, m), s.pieces(m.Pieces, messageLines, a.Flip.Bit))
		s.paragraph("%s", harm(a))
	}
}

func visibleText(a *study.Analysis, m *study.Message) string {
	if a.Alphabet.Join([]string{"", ""}) == "" {
		return strings.ReplaceAll(typed.Visible(m.Text), "␣", " ")
	}
	return words(a, m.Pieces)
}

func words(a *study.Analysis, pieces []study.Piece) string {
	list := make([]string, len(pieces))
	for i, piece := range pieces {
		list[i] = piece.Word
	}
	return a.Alphabet.Join(list)
}

// whole prints a result on one line, however long, so that it can be copied.
func (s *sheet) whole(result string, complete bool) {
	if !complete {
		s.paragraph("--all shows the rest.")
	} else if result != "" {
		fmt.Fprintln(s, indent+"= "+result)
	}
}

func harm(a *study.Analysis) string {
	const longest = 40
	flip := a.Flip
	text := fmt.Sprintf("%s comes out as %s. ", clip(words(a, flip.Lost), longest), clip(words(a, flip.Got), longest))
	if slices.ContainsFunc(flip.Got, func(p study.Piece) bool { return p.Word == study.NoWord }) {
		text += "Bits under " + study.NoWord + " are no codeword. "
	}
	if flip.InStepFrom == nil {
		return text + "The decoder is not back in step before the message ends."
	}
	return text + fmt.Sprintf("The decoder is back in step from bit %d, after %s.", *flip.InStepFrom, counted(len(flip.Got), "wrong codeword"))
}

func bracketed(p study.Piece) string {
	if p.Literal == "" {
		return cmp.Or(p.Bits, "-")
	}
	return strings.TrimSuffix(p.Bits, p.Literal) + "[" + p.Literal + "]"
}

// pieces prints each word above its bits, with a mark under one bit unless that
// is 0. It reports whether they all fitted into so many lines.
func (s *sheet) pieces(pieces []study.Piece, lines, marked int) bool {
	room := s.Width - len(indent)
	for line := 0; len(pieces) > 0 && (line < lines || s.All); line++ {
		var above, below, mark string
		for ; len(pieces) > 0; pieces = pieces[1:] {
			p := pieces[0]
			word, bits := p.Word, bracketed(p)
			if !s.All {
				word, bits = clip(word, room), clip(bits, room)
			}
			width := max(columns(word), columns(bits))
			if below != "" && columns(below)+width > room {
				break
			}
			if marked > 0 && marked <= len(p.Bits) {
				if mark = padding("", columns(below)+marked-1) + "^"; marked > len(p.Bits)-len(p.Literal) {
					mark = " " + mark // for the bracket
				}
			}
			marked -= len(p.Bits)
			above, below = above+word+padding(word, width)+gap, below+bits+padding(bits, width)+gap
		}
		if line > 0 {
			s.WriteByte('\n')
		}
		for _, text := range []string{s.styled(bold, strings.TrimRight(above, " ")), strings.TrimRight(below, " "), mark} {
			if text != "" {
				fmt.Fprintln(s, indent+text)
			}
		}
	}
	return len(pieces) == 0
}
