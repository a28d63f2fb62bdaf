package viewer

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/facts"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/window"
	"github.com/imghuff/imghuff/internal/wording"
)

// levels is a [window.Range] in JSON.
type levels struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

type description struct {
	Width       int     `json:"width"`
	Height      int     `json:"height"`
	Orientation uint8   `json:"orientation"`
	Aspect      float64 `json:"aspect"` // a pixel's height over its width

	Window  levels `json:"window"`
	FitsPNG bool   `json:"fitsPNG"`

	Facts []report.Block `json:"facts"`
}

func (j *job) describe() (description, error) {
	p, err := j.page()
	if err != nil {
		return description{}, err
	}
	d := description{
		Width: p.Width, Height: p.Height, Orientation: p.Metadata.Orientation, Aspect: aspectOf(p.Metadata.Resolution),
		Window:  levels{0, math.MaxUint8},
		FitsPNG: p.Type == raster.Unsigned && p.Bits <= 16 && len(p.Extras) <= 1 && !slices.Contains(p.Extras, raster.Unspecified),
		Facts:   factBlocks([]facts.Section{facts.PageSection(j.Page, p)}),
	}
	switch {
	case p.Model == raster.Indexed:
	case p.Type == raster.Unsigned && p.Bits <= 8:
		d.Window.High = window.FullScale(p)
	default:
		d.Window = levels(window.Auto(p))
	}
	return d, nil
}

// aspectOf believes a fax's tall pixels, but not a resolution that would make the page a line.
func aspectOf(r raster.Resolution) float64 {
	const most = 8.0
	aspect := float64(r.X.Numerator) / float64(r.X.Denominator) * float64(r.Y.Denominator) / float64(r.Y.Numerator)
	if r.Unit != raster.NoResolution && aspect >= 1/most && aspect <= most {
		return aspect
	}
	return 1
}

// extremes returns the window from the least to the greatest finite value.
func (j *job) extremes() (levels, error) {
	p, err := j.page()
	if err != nil || p.Model == raster.Indexed {
		return levels{0, math.MaxUint8}, err
	}
	all := levels{math.Inf(1), math.Inf(-1)}
	for _, plane := range p.Planes[:p.ColourPlanes()] {
		for y := range p.Height {
			for x := range p.Width {
				if v := window.Number(p, plane.At(x, y)); isFinite(v) {
					all = levels{min(all.Low, v), max(all.High, v)}
				}
			}
		}
	}
	if all.Low >= all.High {
		return levels(window.Auto(p)), nil
	}
	return all, nil
}

var errOutside = errors.New("that is outside the page")

func (j *job) checkPoint(width, height int) error {
	if !image.Pt(j.X, j.Y).In(image.Rect(0, 0, width, height)) {
		return errOutside
	}
	return nil
}

// value words the stored samples of a pixel.
func (j *job) value() (string, error) {
	p, err := j.page()
	if err == nil {
		err = j.checkPoint(p.Width, p.Height)
	}
	if err != nil {
		return "", err
	}
	const mostPlanes = 8
	var samples []string
	for _, plane := range p.Planes[:min(len(p.Planes), mostPlanes)] {
		samples = append(samples, sampleText(p, plane.At(j.X, j.Y)))
	}
	if len(p.Planes) > mostPlanes {
		samples = append(samples, "…")
	}
	text := strings.Join(samples, ", ")
	if index := p.Planes[0].At(j.X, j.Y); p.Model == raster.Indexed && index < uint64(len(p.Palette)) {
		c := p.Palette[index]
		return fmt.Sprintf("index %s: RGB %d, %d, %d", text, c.R>>8, c.G>>8, c.B>>8), nil
	}
	if p.Model == raster.RGB {
		return "RGB " + text, nil
	}
	return text, nil
}

// sampleText keeps every digit of a 64-bit integer, and adds none to a narrow float.
func sampleText(p *raster.Page, sample uint64) string {
	switch unused := 64 - 8*p.BytesPerSample(); {
	case p.Type == raster.Unsigned:
		return fmt.Sprint(sample)
	case p.Type == raster.Signed:
		return fmt.Sprint(int64(sample<<unused) >> unused)
	case p.Bits <= 32:
		return fmt.Sprint(float32(window.Number(p, sample)))
	}
	return fmt.Sprint(window.Number(p, sample))
}

// facts returns what info says of a .hfi file.
func (j *job) facts() ([]report.Block, error) {
	j.followReading()
	file, err := facts.Read(j.Name, j.in)
	if err != nil {
		return nil, err
	}
	return factBlocks(file.Sections()), nil
}

func factBlocks(sections []facts.Section) (blocks []report.Block) {
	const mostRows = 2000
	left := mostRows
	for _, s := range sections {
		rows := [][]string{}
		for _, d := range s.Details[:min(len(s.Details), left)] {
			rows = append(rows, printable([]string{d.Label, d.Value}))
		}
		blocks = append(blocks, report.Block{Kind: "heading", Text: wording.Printable(s.Title)},
			report.Block{Kind: "paragraph", Text: s.Summary}, report.Block{Kind: "facts", Rows: rows})
		if left -= len(s.Details) + 1; left < 0 {
			return append(blocks, report.Block{Kind: "note", Text: "imghuff info lists the rest."})
		}
	}
	return blocks
}
