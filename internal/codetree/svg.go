package codetree

import (
	"fmt"
	"html"
	"io"
	"strings"
)

// Sizes in pixels. The font is monospaced, so text can be measured without it.
const (
	margin     = 20
	cellWidth  = 8 // a little more than a character of the font
	lineHeight = 19
	rowHeight  = 28
	boxHeight  = 20
	boxPadding = 6
	edgeWidth  = 36 // from one level's boxes to the next level's
	minWidth   = 640
)

const svgStyle = `text{font:13px "DejaVu Sans Mono",Menlo,Consolas,monospace;fill:#1a202c;white-space:pre}
.title{font-weight:bold}.faint{fill:#5a6675}.digit{fill:#c2410c;font-weight:bold}
.edge{fill:none;stroke:#8793a3}.guide{stroke:#cbd2db;stroke-dasharray:2 3}
.inner{fill:#f1f4f8;stroke:#8793a3}.leaf{fill:#d6e6f8;stroke:#2b6cb0}.folded{fill:#fff;stroke:#8793a3;stroke-dasharray:4 2}`

// A drawing has the root at the left and a row for each leaf, so nothing can overlap.
type drawing struct {
	strings.Builder
	levelLeft, levelWidth []int // of the boxes, by depth
	labelLeft, codeLeft   int
	width, bottom         int
	tree                  *Tree
}

// WriteSVG draws the tree. Each box holds a weight and each edge a digit.
func (t *Tree) WriteSVG(w io.Writer) error {
	root := t.root()
	d := &drawing{bottom: margin, tree: t}
	d.measure(root, t.LeafName)
	d.paragraph("title", t.Title)
	d.paragraph("", t.Subtitle)
	d.paragraph("faint", t.Legend(root, "Boxes"))
	d.bottom += rowHeight
	d.text("faint", d.labelLeft, d.bottom-boxHeight/2, t.LeafName)
	d.text("faint", d.codeLeft, d.bottom-boxHeight/2, "codeword")
	d.node(root)
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">
<style>%s</style>
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
`, d.width, d.bottom+margin, svgStyle, d.String())
	return err
}

func (d *drawing) measure(root *Node, leafName string) {
	labelWidth, codeWidth := textWidth(leafName), textWidth("codeword")
	root.Walk(func(n *Node) {
		depth := len(n.Path)
		if depth == len(d.levelWidth) {
			d.levelWidth = append(d.levelWidth, 0)
		}
		d.levelWidth[depth] = max(d.levelWidth[depth], textWidth(d.tree.inner(n))+2*boxPadding)
		if n.Children == nil {
			labelWidth, codeWidth = max(labelWidth, textWidth(n.Label())), max(codeWidth, textWidth(n.Codeword()))
		}
	})
	d.labelLeft = margin
	for _, width := range d.levelWidth {
		d.levelLeft = append(d.levelLeft, d.labelLeft)
		d.labelLeft += width + edgeWidth
	}
	d.codeLeft = d.labelLeft + labelWidth + 2*cellWidth
	d.width = max(d.codeLeft+codeWidth+margin, minWidth)
}

// node draws a branch in the next free rows, and returns the height of its root's middle.
func (d *drawing) node(n *Node) (y int) {
	depth := len(n.Path)
	left, right := d.levelLeft[depth], d.levelLeft[depth]+d.levelWidth[depth]
	class := "inner"
	if n.Children != nil {
		y = d.children(n, right)
	} else {
		y, d.bottom = d.bottom+rowHeight/2, d.bottom+rowHeight
		textClass := "title"
		if class = "leaf"; n.IsFolded() {
			class, textClass = "folded", "faint"
		}
		fmt.Fprintf(d, `<path class="guide" d="M%d %dH%d"/>`+"\n", right, y, d.labelLeft-boxPadding)
		d.text(textClass, d.labelLeft, y, n.Label())
		d.text(textClass, d.codeLeft, y, n.Codeword())
	}
	weight := d.tree.inner(n)
	fmt.Fprintf(d, `<rect class="%s" x="%d" y="%d" width="%d" height="%d" rx="5"/>`+"\n", class, left, y-boxHeight/2, right-left, boxHeight)
	d.text("", (left+right-textWidth(weight))/2, y, weight)
	return y
}

func (d *drawing) children(parent *Node, right int) (middle int) {
	fork := right + edgeWidth/3
	var first, last int
	for i, child := range parent.Children {
		if last = d.node(child); i == 0 {
			first = last
		}
		fmt.Fprintf(d, `<path class="edge" d="M%d %dH%d"/>`+"\n", fork, last, right+edgeWidth)
		d.text("digit", fork+cellWidth, last-cellWidth, child.Digit())
	}
	middle = (first + last) / 2
	fmt.Fprintf(d, `<path class="edge" d="M%d %dH%dM%[3]d %dV%d"/>`+"\n", right, middle, fork, first, last)
	return middle
}

// text writes one line, centred on the height y.
func (d *drawing) text(class string, x, y int, text string) {
	const toBaseline = 5
	fmt.Fprintf(d, `<text class="%s" x="%d" y="%d">%s</text>`+"\n", class, x, y+toBaseline, html.EscapeString(text))
}

// paragraph writes text over as many lines as it needs, breaking at a space where there is one.
func (d *drawing) paragraph(class, text string) {
	for text != "" {
		end, used := len(text), 0
		for i, r := range text {
			if used += textWidth(string(r)); used > d.width-2*margin {
				if end = strings.LastIndexByte(text[:i], ' ') + 1; end == 0 {
					end = i
				}
				break
			}
		}
		d.text(class, margin, d.bottom+lineHeight/2, text[:end])
		text, d.bottom = text[end:], d.bottom+lineHeight
	}
}

// textWidth allows two cells for characters that a monospaced Latin font is unlikely to have.
func textWidth(text string) int {
	const endOfCyrillic = 0x530
	cells := 0
	for _, r := range text {
		if cells++; r >= endOfCyrillic {
			cells++
		}
	}
	return cells * cellWidth
}
