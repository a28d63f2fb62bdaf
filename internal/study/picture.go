// Package study works out what the hist, code and compare commands show:
// histograms, code tables, their figures, coded messages, and the sizes of real
// files. Start at [AnalysePage], [Solve] and [Compare]. The JSON names of its
// fields are documented in docs/hist.md and docs/code.md.
package study

import (
	"fmt"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Origin says where a page comes from.
type Origin struct {
	Input      string   `json:"input"`
	InputBytes int64    `json:"input_bytes"`
	IsHFI      bool     `json:"-"`
	Page       int      `json:"page"`
	Pages      int      `json:"pages"`
	Warnings   []string `json:"warnings,omitempty"` // the reader's
}

// A Picture is the one plane of a file that is studied.
type Picture struct {
	Origin
	Tile    int      `json:"tile,omitempty"`
	Width   int      `json:"width"`
	Height  int      `json:"height"`
	Bits    int      `json:"bits"`
	IsFloat bool     `json:"float,omitempty"`
	Pixels  int      `json:"pixels"`
	Notes   []string `json:"notes"`

	gray   raster.Page
	isLuma bool
	isPart bool // the input file holds more than gray does
}

// NewPicture takes the gray plane of a page, and notes what that leaves out.
func NewPicture(page *raster.Page, origin Origin) (*Picture, error) {
	p := &Picture{Origin: origin, Notes: []string{}, IsFloat: page.Type == raster.Float}
	if hasLuma := page.Type == raster.Unsigned && page.Bits <= 16; page.Model == raster.RGB && !hasLuma {
		page = new(*page)
		page.Model, page.TransparentKey, page.Extras = raster.Gray, nil, make([]raster.Extra, len(page.Planes)-1)
	}
	p.isLuma = page.IsColour()
	if p.Pages > 1 {
		p.notePart("This is page %d of %d; --page picks another.", p.Page, p.Pages)
	}
	switch {
	case p.isLuma:
		p.notePart("This is a colour picture: its luma is shown, as encode --gray would store it.")
	case page.Model == raster.Indexed:
		p.note("The picture has a palette: its gray levels are shown and coded here, not its indices.")
	case page.Model == raster.WhiteIsZero:
		p.note("Values are as the file stores them: 0 is white.")
	}
	if page.Model == raster.RGB || page.Model == raster.Indexed {
		var err error
		if page, err = page.Luma(); err != nil {
			return nil, err
		}
	}
	if len(page.Extras) > 0 {
		p.notePart("Only the first of %d planes is shown and coded here: alpha and further bands are left out.", page.PlaneCount())
	}
	p.gray = *page
	p.setPlane(page.Planes[0])
	return p, nil
}

// isWide reports whether the samples are floats or large integers, which are not symbols as they are.
func (p *Picture) isWide() bool { return p.IsFloat || p.gray.Bits > 16 }

func (p *Picture) setPlane(plane raster.Plane) {
	p.gray.Width, p.gray.Height, p.gray.Extras, p.gray.Planes = plane.Width, plane.Height, nil, []raster.Plane{plane}
	p.Width, p.Height, p.Bits, p.Pixels = plane.Width, plane.Height, p.gray.Bits, plane.Width*plane.Height
}

func (p *Picture) note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func (p *Picture) notePart(format string, args ...any) {
	p.isPart = true
	p.note(format, args...)
}

// CropToTile keeps one of the tiles that a .hfi file cuts the picture into, counted from 1.
func (p *Picture) CropToTile(number int) error {
	// Every coder cuts the same tiles, so the fastest will do.
	file, err := p.store(imagecodec.Options{Effort: 1})
	if err != nil {
		return err
	}
	// A wide sample is coded in parts, each with a tile of the same bounds.
	file.tiles = slices.CompactFunc(file.tiles, func(a, b imagecodec.TileInfo) bool { return a.Bounds == b.Bounds })
	if number > len(file.tiles) {
		return fmt.Errorf("there is no tile %d: the last is %d", number, len(file.tiles))
	}
	bounds := file.tiles[number-1].Bounds
	p.Tile = number
	p.setPlane(p.gray.Planes[0].Sub(bounds))
	p.notePart("This is tile %d of %d, at %d,%d, taken as a picture of its own.", number, len(file.tiles), bounds.Min.X, bounds.Min.Y)
	return nil
}

// rawBits is what the samples take uncoded.
func (p *Picture) rawBits() float64 { return float64(p.Pixels) * float64(p.Bits) }

func (p *Picture) encode(w io.Writer, o imagecodec.Options) error {
	o.MaxPixels = int64(p.Pixels)
	writer, err := imagecodec.NewWriter(w, &o)
	if err != nil {
		return err
	}
	return p.writeTo(writer)
}

func (p *Picture) writeTo(writer raster.PageWriter) error {
	if err := writer.WritePage(&p.gray); err != nil {
		return err
	}
	return writer.Close()
}
