// Package facts gathers what can be said of a .hfi file without decoding it, as
// JSON and as text. It touches no file system.
package facts

import (
	"errors"
	"image/color"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
)

// File is what info says of a file. docs/commands.md documents its JSON form.
type File struct {
	Input         string  `json:"input"`
	Status        string  `json:"status"`
	FormatVersion int     `json:"format_version"`
	Bytes         int64   `json:"bytes"`
	BitsPerPixel  float64 `json:"bits_per_pixel"`
	Width         int     `json:"width"`
	Height        int     `json:"height"`
	Bits          int     `json:"bits"`
	Pages         int     `json:"pages"`
	PageList      []Page  `json:"page_list"`
	convert.Grade
	Original
}

// Original describes the file that a .hfi file was made from, as far as that is known.
type Original struct {
	Source    string  `json:"source"`
	Extension *string `json:"extension,omitempty"`
	Length    *int64  `json:"original_bytes,omitempty"`
	Axes      []int64 `json:"shape,omitzero"`
	Note      string  `json:"note,omitempty"`
}

// Page describes one page.
type Page struct {
	Shape
	Coders   []Coder `json:"coders"`
	Metadata []Entry `json:"metadata"`
}

// Shape is the part of Page that the pages of a stack tend to share.
type Shape struct {
	Width           int        `json:"width"`
	Height          int        `json:"height"`
	Bits            int        `json:"bits"`
	SampleType      string     `json:"sample_type"`
	MaxValue        uint16     `json:"max_value,omitempty"`
	Model           string     `json:"model"`
	PaletteColours  int        `json:"palette_colours,omitempty"`
	Planes          int        `json:"planes"`
	Transparent     bool       `json:"transparent"`
	TileWidth       int        `json:"tile_width"`
	TileHeight      int        `json:"tile_height"`
	Source          string     `json:"source"`
	Orientation     uint8      `json:"orientation,omitempty"`
	Resolution      resolution `json:"resolution,omitzero"`
	ICCProfileBytes int        `json:"icc_profile_bytes,omitempty"`
}

type resolution struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Unit string  `json:"unit"`
}

// Coder counts the tiles that are coded in one way.
type Coder struct {
	Coder string `json:"coder"`
	Kind  string `json:"kind,omitempty"`
	Tiles int    `json:"tiles"`
	Bytes int64  `json:"bytes"`
}

// Entry is a piece of metadata.
type Entry struct {
	Name  string `json:"name"`
	Bytes int    `json:"bytes"`
	Text  string `json:"text,omitempty"`
}

var (
	sampleTypeNames = []string{raster.Unsigned: "unsigned", raster.Signed: "signed", raster.Float: "float"}
	modelNames      = []string{raster.Gray: "gray", raster.WhiteIsZero: "white-is-zero", raster.RGB: "rgb", raster.Indexed: "palette"}
	unitNames       = []string{raster.AspectOnly: "none", raster.Inch: "inch", raster.Centimetre: "centimetre", raster.Metre: "metre"}
)

// Read describes a .hfi file from its headers.
func Read(name string, in convert.Input) (*File, error) {
	file := &File{Input: name, Status: "ok", PageList: []Page{}}
	var original raster.Original
	var pixels float64
	for page, err := range imagecodec.Inspect(in.Stream()) {
		if file.FormatVersion, original = page.Version, page.Original; errors.Is(err, imagecodec.ErrNoPages) {
			break
		} else if err != nil {
			return nil, err
		}
		file.PageList = append(file.PageList, infoOf(&page))
		pixels += float64(page.Page.Width) * float64(page.Page.Height)
	}
	file.Bytes, file.Pages = in.Size(), len(file.PageList)
	file.Grade, file.Original = convert.GradeOf(original.Grade), originalOf(original)
	if file.Pages > 0 {
		first := file.PageList[0]
		file.Width, file.Height, file.Bits, file.BitsPerPixel = first.Width, first.Height, first.Bits, 8*float64(in.Size())/pixels
		if original.Source == raster.NoFormat {
			file.Source = first.Source
		}
	}
	return file, nil
}

func originalOf(o raster.Original) Original {
	facts := Original{Source: o.Source.String(), Note: o.Note}
	if o.ExtensionKnown {
		facts.Extension = &o.Extension
	}
	if o.LengthKnown {
		facts.Length = &o.Length
	}
	if o.Array != nil {
		facts.Axes = append([]int64{}, o.Array.Shape...)
		if o.Array.Fortran {
			slices.Reverse(facts.Axes)
		}
	}
	return facts
}

func infoOf(page *imagecodec.PageInfo) Page {
	p, m := &page.Page, &page.Page.Metadata
	info := Page{Metadata: []Entry{}, Shape: Shape{
		Width: p.Width, Height: p.Height, Bits: p.Bits, SampleType: sampleTypeNames[p.Type], MaxValue: p.MaxValue,
		Model: modelNames[p.Model], PaletteColours: len(p.Palette), Planes: p.PlaneCount(), Transparent: hasTransparency(p),
		TileWidth: page.TileWidth, TileHeight: page.TileHeight,
		Source: m.Source.String(), Orientation: m.Orientation, ICCProfileBytes: len(m.ICCProfile),
	}}
	if r := m.Resolution; r.Unit != raster.NoResolution {
		info.Resolution = resolution{valueOf(r.X), valueOf(r.Y), unitNames[r.Unit]}
	}
	for _, use := range page.Coders {
		info.Coders = append(info.Coders, Coder{use.Coder.String(), use.Kind, use.Tiles, use.Bytes})
	}
	for _, entry := range m.Entries {
		shown := Entry{Name: entry.Name, Bytes: len(entry.Data)}
		if m.Source != raster.DICOM && m.Source != raster.NIfTI { // their text may name a patient
			shown.Text = textPreview(entry.Data)
		}
		info.Metadata = append(info.Metadata, shown)
	}
	return info
}

func hasTransparency(p *raster.Page) bool {
	return len(p.TransparentKey) > 0 ||
		slices.ContainsFunc(p.Extras, func(e raster.Extra) bool { return e != raster.Unspecified }) ||
		slices.ContainsFunc(p.Palette, func(c color.NRGBA64) bool { return c.A != math.MaxUint16 })
}

func valueOf(r raster.Ratio) float64 {
	if r.Denominator == 0 {
		return 0
	}
	return float64(r.Numerator) / float64(r.Denominator)
}
