package drawing

import (
	"image/color"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	labelSize = 11
	tickSize  = 10
	// widerFont allows for a viewer that falls back on a font such as DejaVu Sans.
	widerFont = 1.16
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func hasGlyph(r rune) bool {
	index, err := font.DefaultCache.Lookup(sans(labelSize), labelSize).Face.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// A pen writes the caller's text on one line, whatever it holds.
type pen struct {
	// ownFont says that the text is drawn here, and not later by an SVG viewer with its own fonts.
	ownFont bool
}

// write draws s at the left of the area, the given distance below its top.
func (p pen) write(area draw.Canvas, down, size vg.Length, s string) {
	style := text.Style{Color: color.Black, Font: sans(size), YAlign: text.YTop, Handler: plot.DefaultTextHandler}
	area.FillText(style, vg.Point{X: area.Min.X, Y: area.Max.Y - down}, p.fit(s, size, area.Size().X))
}

// fit escapes what cannot be shown, and drops the middle of what is too wide.
func (p pen) fit(s string, size, width vg.Length) string {
	if !p.ownFont {
		width /= widerFont
	}
	var pieces []string
	for _, r := range s {
		piece := string(r)
		if !unicode.IsGraphic(r) || p.ownFont && !hasGlyph(r) {
			piece = strings.Trim(strconv.QuoteRuneToASCII(r), "'")
		}
		pieces = append(pieces, piece)
	}
	if whole := strings.Join(pieces, ""); textWidth(whole, size) <= width {
		return whole
	}
	head, tail := "", ""
	for i := range len(pieces) / 2 {
		longerHead, longerTail := head+pieces[i], pieces[len(pieces)-1-i]+tail
		if textWidth(longerHead+"…"+longerTail, size) > width {
			break
		}
		head, tail = longerHead, longerTail
	}
	return head + "…" + tail
}

// textWidth allows a wide cell for each character that an SVG viewer must take from another font.
func textWidth(s string, size vg.Length) vg.Length {
	face := font.DefaultCache.Lookup(sans(size), size)
	var width vg.Length
	for _, r := range s {
		if hasGlyph(r) {
			width += face.Width(string(r))
		} else {
			width += 1.25 * size
		}
	}
	return width
}
