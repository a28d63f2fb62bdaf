package drawing

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/imghuff/imghuff/internal/bars"
)

const (
	maxBars = 512
	// Up to fewBars bars are drawn apart, and as many values get large dots.
	fewBars = 48
)

var (
	barColour    = color.RGBA{0x2b, 0x6c, 0xb0, 0xff}
	lengthColour = color.RGBA{0xd9, 0x53, 0x0b, 0xff}
	idealColour  = color.RGBA{0xb4, 0xbc, 0xc6, 0xff}
	gridColour   = color.Gray{0xe4}
)

// newPanel returns empty axes that cover the spans and reach from 0 to top.
func newPanel(spans []bars.Span, top float64) *plot.Plot {
	panel := plot.New()
	for _, axis := range []*plot.Axis{&panel.X, &panel.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = sans(labelSize), 5
		axis.Tick.Label.Font, axis.Tick.Length = sans(tickSize), 4
		axis.Padding = 0
	}
	panel.Y.Tick.Marker = wholeTicks{most: 7, padding: " "}
	left, right := float64(spans[0].Low), float64(spans[len(spans)-1].High)
	gap := max(0.8, (right-left)/100)
	panel.X.Min, panel.X.Max = left-gap, right+gap
	panel.Y.Min, panel.Y.Max = 0, max(top, 1)*1.08
	panel.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: gridColour, Width: 0.5}})
	return panel
}

func countPanel(spans []bars.Span, label string) *plot.Plot {
	var largest uint64
	for _, s := range spans {
		largest = max(largest, s.Count)
	}
	isLog, height := needsLogScale(spans), func(count float64) float64 { return count }
	if isLog {
		height = logHeight
	}
	panel := newPanel(spans, height(float64(largest)))
	panel.Y.Label.Text = label
	if width := spans[0].Width(); width > 1 {
		panel.Y.Label.Text = fmt.Sprintf("%s per %.0f values", label, width)
	}
	if isLog {
		panel.Y.Label.Text, panel.Y.Tick.Marker = panel.Y.Label.Text+", log scale", plot.TickerFunc(logTicks)
	}
	panel.Add(barPlotter{spans, height})
	return panel
}

type barPlotter struct {
	spans  []bars.Span
	height func(count float64) float64
}

// Plot draws all bars as one outline: separate ones would show seams.
func (b barPlotter) Plot(c draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&c)
	overhang := 0.5
	if len(b.spans) <= fewBars {
		overhang = 0.4
	}
	var outline []vg.Point
	for _, s := range b.spans {
		left, right, top := x(float64(s.Low)-overhang), x(float64(s.High)+overhang), y(b.height(float64(s.Count)))
		outline = append(outline, vg.Point{X: left, Y: y(0)}, vg.Point{X: left, Y: top}, vg.Point{X: right, Y: top}, vg.Point{X: right, Y: y(0)})
	}
	c.FillPolygon(barColour, outline)
}

func lengthPanel(bins []bars.Bin, spans []bars.Span, total uint64, withCode bool) *plot.Plot {
	radius := vg.Length(1.1)
	if len(bins) <= fewBars {
		radius = 3
	}
	ideal, code := dotPlotter{style: dot(idealColour, radius*1.5)}, dotPlotter{style: dot(lengthColour, radius)}
	sum, longest := float64(total), 0.0
	for _, bin := range bins {
		if bin.Count == 0 {
			continue
		}
		bits := math.Log2(sum / float64(bin.Count))
		ideal.points = append(ideal.points, plotter.XY{X: float64(bin.Value), Y: bits})
		longest = max(longest, bits)
		if withCode && !math.IsNaN(bin.Length) {
			code.points = append(code.points, plotter.XY{X: float64(bin.Value), Y: bin.Length})
			longest = max(longest, bin.Length)
		}
	}
	panel := newPanel(spans, longest)
	panel.Y.Label.Text = "code length in bits"
	panel.Add(ideal, code)
	return panel
}

func dot(colour color.Color, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}
}

type dotPlotter struct {
	style  draw.GlyphStyle
	points plotter.XYs
}

// Plot leaves out dots that others hide, which keeps a 16-bit SVG small.
func (d dotPlotter) Plot(c draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&c)
	taken := map[[2]int]bool{}
	for _, point := range d.points {
		at := vg.Point{X: x(point.X), Y: y(point.Y)}
		if cell := [2]int{int(at.X / d.style.Radius), int(at.Y / d.style.Radius)}; !taken[cell] {
			taken[cell] = true
			c.DrawGlyph(d.style, at)
		}
	}
}
