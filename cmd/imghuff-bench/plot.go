package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
)

// The plot's geometry, in SVG units.
const (
	panelWidth, panelHeight = 430, 340
	marginLeft, marginTop   = 70, 50
	marginRight, marginFoot = 20, 55
	letterWidth, lineHeight = 7, 13
)

// A point is one codec: its speed as a power of ten, and its size.
type point struct {
	name            string
	logSpeed, ratio float64
}

// writePlot draws size against encoding and decoding speed for continuous-tone images.
func writePlot(file string, r report) error {
	classes := r.classes()
	i := slices.IndexFunc(classes, func(g group) bool { return g.name == continuousTone })
	if i < 0 {
		return errors.New("the plot needs continuous-tone images")
	}
	const panelStep = marginLeft + panelWidth + marginRight
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+
		`<rect width="100%%" height="100%%" fill="white"/>`+"\n", 2*panelStep, marginTop+panelHeight+marginFoot)
	for n, speed := range []metric{encodeSpeed, decodeSpeed} {
		var points []point
		for _, name := range r.codecsOf(classes[i]) {
			points = append(points, point{name, math.Log10(classes[i].relative(name, speed)), classes[i].relative(name, size)})
		}
		fmt.Fprintf(&svg, `<g transform="translate(%d %d)">`+"\n", n*panelStep+marginLeft, marginTop)
		p := newPanel(&svg, points)
		p.drawAxes([]string{"Encoding", "Decoding"}[n])
		p.drawPoints()
		svg.WriteString("</g>\n")
	}
	svg.WriteString("</svg>\n")
	return os.WriteFile(file, svg.Bytes(), 0o666)
}

type panel struct {
	w         io.Writer
	points    []point
	low, high point // the ends of the axes
}

func newPanel(w io.Writer, points []point) panel {
	p := panel{w, points, points[0], points[0]}
	for _, q := range points {
		p.low.logSpeed, p.high.logSpeed = min(p.low.logSpeed, q.logSpeed), max(p.high.logSpeed, q.logSpeed)
		p.low.ratio, p.high.ratio = min(p.low.ratio, q.ratio), max(p.high.ratio, q.ratio)
	}
	padX, padY := 0.15*(p.high.logSpeed-p.low.logSpeed)+0.1, 0.08*(p.high.ratio-p.low.ratio)+0.02
	p.low.logSpeed, p.high.logSpeed = p.low.logSpeed-padX, p.high.logSpeed+padX
	p.low.ratio, p.high.ratio = p.low.ratio-padY, p.high.ratio+padY
	return p
}

func (p panel) x(logSpeed float64) float64 {
	return panelWidth * (logSpeed - p.low.logSpeed) / (p.high.logSpeed - p.low.logSpeed)
}

func (p panel) y(ratio float64) float64 {
	return panelHeight * (p.high.ratio - ratio) / (p.high.ratio - p.low.ratio)
}

func (p panel) text(x, y float64, attributes, s string) {
	fmt.Fprintf(p.w, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, s)
}

func (p panel) drawAxes(verb string) {
	const centred = `text-anchor="middle"`
	for decade := math.Floor(p.low.logSpeed); decade < p.high.logSpeed; decade++ {
		for _, digit := range []float64{1, 3} {
			if x := p.x(decade + math.Log10(digit)); x >= 0 && x <= panelWidth {
				fmt.Fprintf(p.w, `<path d="M%.1f 0v%d" stroke="#e4e4e4"/>`, x, panelHeight)
				p.text(x, panelHeight+17, centred, fmt.Sprintf("%.4g×", digit*math.Pow(10, decade)))
			}
		}
	}
	step := 0.05
	for (p.high.ratio-p.low.ratio)/step > 10 {
		step *= 2
	}
	for ratio := math.Ceil(p.low.ratio/step) * step; ratio < p.high.ratio; ratio += step {
		fmt.Fprintf(p.w, `<path d="M0 %.1fh%d" stroke="#e4e4e4"/>`, p.y(ratio), panelWidth)
		p.text(-7, p.y(ratio)+4, `text-anchor="end"`, fmt.Sprintf("%.2f", ratio))
	}
	fmt.Fprintf(p.w, `<rect width="%d" height="%d" fill="none" stroke="#777"/>`+"\n", panelWidth, panelHeight)
	p.text(panelWidth/2, -16, centred+` font-size="15" font-weight="bold"`, verb+" continuous-tone images")
	p.text(panelWidth/2, panelHeight+40, centred, "Speed as a multiple of CharLS (right is faster)")
	p.text(-panelHeight/2, -48, centred+` transform="rotate(-90)"`, "Size as a ratio to JPEG-LS (lower is smaller)")
}

// A box is a rectangle by its centre and size.
type box struct{ x, y, width, height float64 }

func (b box) overlaps(c box) bool {
	return math.Abs(b.x-c.x) < (b.width+c.width)/2 && math.Abs(b.y-c.y) < (b.height+c.height)/2
}

func (p panel) drawPoints() {
	var taken []box
	for _, q := range p.points {
		taken = append(taken, box{p.x(q.logSpeed), p.y(q.ratio), 9, 9})
	}
	for i, q := range p.points {
		fill := `fill="#444"`
		if strings.HasPrefix(q.name, "imghuff") {
			fill = `fill="#c2410c"`
		}
		dot := taken[i]
		label := placeLabel(dot, float64(len(q.name)*letterWidth), taken)
		taken = append(taken, label)
		fmt.Fprintf(p.w, `<circle cx="%.1f" cy="%.1f" r="4" %s/>`, dot.x, dot.y, fill)
		p.text(label.x, label.y+4, fill+` text-anchor="middle"`, q.name)
	}
}

// placeLabel returns the first free place beside a dot, or else the one above it.
func placeLabel(dot box, width float64, taken []box) box {
	beside := width/2 + 6
	for _, offset := range [][2]float64{{beside, 0}, {-beside, 0}, {0, lineHeight}, {0, -lineHeight}, {beside, lineHeight}, {-beside, lineHeight}} {
		b := box{dot.x + offset[0], dot.y + offset[1], width, lineHeight}
		if b.x > width/2 && b.x < panelWidth-width/2 && !slices.ContainsFunc(taken, b.overlaps) {
			return b
		}
	}
	return box{dot.x, dot.y - lineHeight, width, lineHeight}
}
