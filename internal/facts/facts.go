// Package facts gathers what can be said of a .hfi file without decoding it, as
// JSON and as text. It touches no file system.
package facts

import (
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
	file := &File{Input: name, Status: "ok"}
	var pixels float64
	for page, err := range imagecodec.Inspect(in.Stream()) {
		if err != nil {
			return nil, err
		}
		file.FormatVersion = page.Version
		file.PageList = append(file.PageList, infoOf(&page))
		pixels += float64(page.Page.Width) * float64(page.Page.Height)
	}
	first := file.PageList[0]
	file.Width, file.Height, file.Bits, file.Pages = first.Width, first.Height, first.Bits, len(file.PageList)
	file.Bytes, file.BitsPerPixel = in.Size(), 8*float64(in.Size())/pixels
	return file, nil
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
		info.Metadata = append(info.Metadata, Entry{entry.Name, len(entry.Data), textPreview(entry.Data)})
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
