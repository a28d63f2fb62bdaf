// Package drawing makes the pictures that need fonts: plots, and code trees as PNG.
// It is the only user of gonum/plot, which is too large for the viewer.
package drawing

import (
	"bytes"
	"errors"
	"image/color"
	"io"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/imghuff/imghuff/internal/bars"
)

// The page, in points.
const (
	pageWidth, pageHeight = 760, 480
	margin                = 16
	headingHeight         = 50
	sideWidth             = 180
	lineHeight            = 15
	dotsPerInch           = 144
)

const quarterTurn = math.Pi / 2

// WritePlotPNG draws a plot as a PNG file. Characters that its font lacks are
// written as escapes, such as \u65e5.
func WritePlotPNG(w io.Writer, p *bars.Plot) error {
	return writePNG(w, pageWidth, pageHeight, plotPage{p}.draw)
}

func writePNG(w io.Writer, width, height vg.Length, paint func(draw.Canvas, pen) error) error {
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
	if err := paint(draw.New(canvas), pen{ownFont: true}); err != nil {
		return err
	}
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

// WritePlotSVG draws a plot as an SVG file.
func WritePlotSVG(w io.Writer, p *bars.Plot) error {
	canvas := vgsvg.New(pageWidth, pageHeight)
	if err := (plotPage{p}).draw(draw.New(canvas), pen{}); err != nil {
		return err
	}
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// vgsvg labels its PNG data as JPEG, and names no font to fall back on.
	_, err := strings.NewReplacer(
		`href="data:image/jpg;`, `href="data:image/png;`,
		`style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
	).WriteString(w, svg.String())
	return err
}

type plotPage struct{ *bars.Plot }

func (p plotPage) draw(page draw.Canvas, pen pen) error {
	if bars.Total(p.Bins) == 0 {
		return errors.New("chart: the histogram is empty")
	}
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)
	pen.write(page, 0, 16, p.Title)
	pen.write(page, 23, 11, p.Subtitle)

	body := draw.Crop(page, 0, 0, 0, -headingHeight)
	p.drawPanels(draw.Crop(body, 0, -sideWidth-margin, 0, 0), pen)
	p.drawSide(draw.Crop(body, body.Size().X-sideWidth, 0, 0, 0), pen)
	return nil
}

func (p plotPage) drawPanels(area draw.Canvas, pen pen) {
	axis := newValueAxis(p.Plot)
	spans := bars.EvenSpans(axis.bins, maxBars)
	counts := countPanel(spans, pen.fit(p.CountLabel, labelSize, 80))
	counts.X.Tick.Marker = axis.ticks
	valueLabel := pen.fit(p.ValueLabel+axis.remark, labelSize, area.Size().X-60)
	if p.Edges != nil {
		counts.X.Label.Text = valueLabel
		counts.Draw(area)
		return
	}
	lengths := lengthPanel(axis.bins, spans, bars.Total(p.Bins), p.LengthLabel != "")
	lengths.X.Label.Text, lengths.X.Tick.Marker = valueLabel, axis.ticks
	cells := plot.Align([][]*plot.Plot{{counts}, {lengths}}, draw.Tiles{Rows: 2, Cols: 1, PadY: 12}, area)
	counts.Draw(cells[0][0])
	lengths.Draw(cells[1][0])
}

func (p plotPage) drawSide(area draw.Canvas, pen pen) {
	var down vg.Length
	if p.Thumbnail != nil && !p.Thumbnail.Bounds().Empty() {
		down = drawThumbnail(area, p.Thumbnail) + lineHeight
	}
	legendTop := area.Size().Y - 4*lineHeight
	for _, note := range p.Notes {
		if down+lineHeight > legendTop {
			break
		}
		pen.write(area, down, labelSize, note)
		down += lineHeight
	}
	if p.Edges != nil {
		return
	}
	key := func(down vg.Length, glyph draw.GlyphStyle, label string) {
		area.DrawGlyph(glyph, vg.Point{X: area.Min.X + 4, Y: area.Max.Y - down - 6})
		pen.write(draw.Crop(area, 14, 0, 0, 0), down, labelSize, label)
	}
	key(legendTop+lineHeight, dot(idealColour, 3.5), "ideal length, −log₂ p")
	if p.LengthLabel != "" {
		key(legendTop, dot(lengthColour, 3), p.LengthLabel)
	}
}
