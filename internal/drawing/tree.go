package drawing

import (
	"image/color"
	"io"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/imghuff/imghuff/internal/codetree"
)

// A slide, in points: 1920×1080 pixels.
const (
	slideWidth, slideHeight = 960, 540
	slideMargin             = 24
	slideHeading            = 68
	slideLeaves, slideDepth = 30, 14 // beyond these, branches are folded
	foldedLeaves            = 16     // fewer, as a large code has long weights and codewords
)

var (
	inkColour   = color.RGBA{0x1a, 0x20, 0x2c, 0xff}
	faintColour = color.RGBA{0x5a, 0x66, 0x75, 0xff}
	edgeColour  = color.RGBA{0x87, 0x93, 0xa3, 0xff}
	innerColour = color.RGBA{0xf1, 0xf4, 0xf8, 0xff}
	leafColour  = color.RGBA{0xd6, 0xe6, 0xf8, 0xff}
)

// A slide has the root at the top and a column for each leaf, so nothing can overlap.
type slide struct {
	draw.Canvas
	tree          *codetree.Tree
	column, level vg.Length
	size          vg.Length // of the text
	at            map[*codetree.Node]vg.Point
	turned        bool // the codewords are too long for their columns, and run upwards
}

// WriteTreePNG draws a code tree in the shape of a slide, 16 by 9.
func WriteTreePNG(w io.Writer, t *codetree.Tree) error {
	return writePNG(w, slideWidth, slideHeight, func(page draw.Canvas, pen pen) error {
		root := t.Unfold(slideLeaves, slideDepth)
		if len(t.Leaves) > slideLeaves {
			root = t.Unfold(foldedLeaves, slideDepth)
		}
		page = draw.Crop(page, slideMargin, -slideMargin, slideMargin, -slideMargin)
		pen.write(page, 0, 20, t.Title)
		pen.write(page, 28, 12, t.Subtitle)
		pen.write(page, 44, 12, t.Legend(root, "Nodes"))
		s := &slide{Canvas: draw.Crop(page, 0, 0, 0, -slideHeading), tree: t, at: map[*codetree.Node]vg.Point{}}
		s.place(root)
		root.Walk(s.edges)
		root.Walk(s.node)
		return nil
	})
}

func (s *slide) place(root *codetree.Node) {
	var leaves []*codetree.Node
	depth, longest := 1, "0"
	root.Walk(func(n *codetree.Node) {
		if n.Children == nil {
			leaves, depth = append(leaves, n), max(depth, len(n.Path))
			if len(n.Codeword()) > len(longest) {
				longest = n.Codeword()
			}
		}
	})
	s.column = min(s.Size().X/vg.Length(len(leaves)), 190)
	s.size = min(s.column/2.7, s.Size().Y/(2.8*vg.Length(depth)+9), 20)
	foot := s.size
	if s.turned = textWidth(longest, s.size*0.8) > s.column*0.9; s.turned {
		foot = textWidth(longest, s.size*0.8)
	}
	// Below a leaf stands its weight.
	top := s.Max.Y - 1.4*s.size
	s.level = min((top-s.Min.Y-foot-2.8*s.size)/vg.Length(depth), 160)
	s.Min.Y = top - s.level*vg.Length(depth) - foot - 2.8*s.size
	left := s.Center().X - s.column*vg.Length(len(leaves)-1)/2
	var place func(n *codetree.Node) vg.Length
	place = func(n *codetree.Node) (x vg.Length) {
		if n.Children == nil {
			x, left = left, left+s.column
		}
		var xs []vg.Length
		for _, child := range n.Children {
			xs = append(xs, place(child))
		}
		if xs != nil { // above the middle child, or between the middle two
			x = (xs[len(xs)/2] + xs[(len(xs)-1)/2]) / 2
		}
		s.at[n] = vg.Point{X: x, Y: top - s.level*vg.Length(len(n.Path))}
		return x
	}
	place(root)
}

// edges run across and then down, as slanted ones would cut through the columns between.
func (s *slide) edges(n *codetree.Node) {
	from := s.at[n]
	for _, child := range n.Children {
		to := s.at[child]
		s.StrokeLines(draw.LineStyle{Color: edgeColour, Width: 1.2}, []vg.Point{from, {X: to.X, Y: from.Y}, to})
		side := s.size * 0.5
		if to.X < from.X {
			side = -side
		}
		s.text(vg.Point{X: to.X + side, Y: from.Y - (s.level-s.size*0.7)/2}, s.size*0.85, lengthColour, child.Digit(), s.column)
	}
}

func (s *slide) node(n *codetree.Node) {
	at, weight := s.at[n], s.tree.FormatWeight(n.Weight)
	if n.Children != nil {
		width := s.box(at, weight, s.column*1.2, innerColour, draw.LineStyle{Color: edgeColour, Width: 1})
		if step := s.tree.StepAt[n.Path]; step > 0 {
			label, size := "#"+strconv.Itoa(step), s.size*0.8
			below := vg.Point{X: at.X, Y: at.Y - s.size*1.35}
			if len(n.Children)%2 == 1 { // an edge leaves straight down
				below = at.Add(vg.Point{X: (width + textWidth(label, size)) / 2, Y: s.size * 1.1})
			}
			s.text(below, size, barColour, label, s.column*0.9)
		}
		return
	}
	label, fill, outline := strings.ReplaceAll(n.Label(), "␣", "_"), color.Color(leafColour), draw.LineStyle{Color: barColour, Width: 1.2}
	if n.Label() == "␣" {
		label = "space"
	}
	if n.IsFolded() {
		label, fill, outline = strings.Replace(label, " folded", " more", 1), color.White, draw.LineStyle{Color: edgeColour, Width: 1, Dashes: []vg.Length{3, 2}}
	}
	s.box(at, label, s.column*0.94, fill, outline)
	s.text(vg.Point{X: at.X, Y: at.Y - s.size*1.45}, s.size*0.85, faintColour, weight, s.column*0.94)

	style := text.Style{Color: lengthColour, Font: sans(s.size), XAlign: text.XCenter, Handler: plot.DefaultTextHandler}
	style.Font.Size = max(min(s.size, s.size*s.column*0.9/textWidth(n.Codeword()+"0", s.size)), s.size*0.8)
	above := style.Font.Size
	if s.turned {
		style.Font.Size, style.Rotation, style.XAlign, style.YAlign = s.size*0.8, quarterTurn, text.XLeft, text.YCenter
		above = textWidth(n.Codeword(), style.Font.Size)
	}
	s.FillText(style, vg.Point{X: at.X, Y: s.Min.Y}, n.Codeword())
	if start, end := at.Y-s.size*2.1, s.Min.Y+above+s.size/2; start > end+s.size {
		s.StrokeLine2(draw.LineStyle{Color: idealColour, Width: 0.7, Dashes: []vg.Length{2, 3}}, at.X, start, at.X, end)
	}
}

// box draws a label in a frame of at most the given width, and returns the frame's.
func (s *slide) box(at vg.Point, label string, room vg.Length, fill color.Color, outline draw.LineStyle) vg.Length {
	half := vg.Point{X: min(max(textWidth(label, s.size)+s.size*0.8, s.size*1.6), room) / 2, Y: s.size * 0.75}
	if label == "" {
		half = vg.Point{X: s.size / 4, Y: s.size / 4}
	}
	frame := vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}.Path()
	s.SetColor(fill)
	s.Fill(frame)
	s.SetLineStyle(outline)
	s.Stroke(frame)
	s.text(at, s.size, inkColour, label, room-2)
	return 2 * half.X
}

// text centres a label, which it first shrinks and then shortens to fit.
func (s *slide) text(at vg.Point, size vg.Length, colour color.Color, label string, room vg.Length) {
	const smallest = 6
	own := pen{ownFont: true}
	if width := textWidth(own.fit(label, size, slideWidth), size); width > room {
		size = max(size*room/width*0.98, smallest)
	}
	style := text.Style{Color: colour, Font: sans(size), XAlign: text.XCenter, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
	at.Y += size / 12 // gonum centres on the font's full height, which lies low
	s.FillText(style, at, own.fit(label, size, room))
}
