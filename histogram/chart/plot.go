package chart

import (
	"image"
	"io"

	"github.com/imghuff/imghuff/internal/bars"
	"github.com/imghuff/imghuff/internal/drawing"
)

// A Plot is a histogram above the code lengths of its values, beside a
// thumbnail. Text that is too long for its place is shortened. Outliers that
// would squeeze the other values are left off the axis, whose label says so.
type Plot struct {
	Title, Subtitle string
	ValueLabel      string // the horizontal axis, such as "intensity"
	CountLabel      string // what is counted, such as "pixels"
	LengthLabel     string // what Bin.Length is, in bits; if empty, only ideal lengths are drawn
	Bins            []Bin
	Thumbnail       image.Image // of any size, or nil
	Notes           []string    // short lines under the thumbnail
}

// WritePNG draws the plot as a PNG file. Characters that its font lacks are
// written as escapes, such as \u65e5.
func (p *Plot) WritePNG(w io.Writer) error { return drawing.WritePlotPNG(w, p.content()) }

// WriteSVG draws the plot as an SVG file.
func (p *Plot) WriteSVG(w io.Writer) error { return drawing.WritePlotSVG(w, p.content()) }

func (p *Plot) content() *bars.Plot {
	return &bars.Plot{
		Title: p.Title, Subtitle: p.Subtitle, ValueLabel: p.ValueLabel, CountLabel: p.CountLabel, LengthLabel: p.LengthLabel,
		Bins: convert(p.Bins), Thumbnail: p.Thumbnail, Notes: p.Notes,
	}
}
