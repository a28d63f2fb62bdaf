package container

import (
	"image/color"
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The flags of a page record. All but the first two announce an optional field.
const (
	flagColourTransform = 1 << iota
	flagMetadataRecord
	flagTileSize
	flagMaxValue
	flagExtras
	flagTransparentKey
	flagOrientation
	flagResolution
)

// moreFlags is set beside the depth if a varint of these flags follows the first byte of flags.
const moreFlags = 0x80

const (
	flagRun = 1 << iota
	flagUnrolled
	flagLongSource
	flagsUnknown

	maxShortSource = 15
)

// The flags of a palette, which say what its entries cannot leave out.
const (
	paletteLowBytes = 1 << iota
	paletteAlpha
)

func flagIf(condition bool, flag byte) byte {
	if condition {
		return flag
	}
	return 0
}

func (h *Header) flags() byte {
	p := &h.Page
	return flagIf(h.ColourTransform, flagColourTransform) |
		flagIf(h.hasMetadataRecord, flagMetadataRecord) |
		flagIf(h.Cells() > 1, flagTileSize) |
		flagIf(p.MaxValue != 0, flagMaxValue) |
		flagIf(len(p.Extras) > 0, flagExtras) |
		flagIf(len(p.TransparentKey) > 0, flagTransparentKey) |
		flagIf(p.Metadata.Orientation != 0, flagOrientation) |
		flagIf(p.Metadata.Resolution.Unit != raster.NoResolution, flagResolution)
}

// marshal returns the fields of the page record.
func (h *Header) marshal() []byte {
	p, flags := &h.Page, h.flags()
	source := byte(p.Metadata.Source)
	more := flagIf(h.Run != nil, flagRun) | flagIf(h.Run != nil && h.Run.Unrolled, flagUnrolled) |
		flagIf(source > maxShortSource, flagLongSource)
	width, height := h.PageSize()
	b := appendUints(make([]byte, 0, 128), width, height)
	b = append(b, byte(p.Model)|byte(p.Type)<<2|source<<4, byte(p.Bits)|flagIf(more != 0, moreFlags), flags)
	if more != 0 {
		b = append(b, more)
	}
	if more&flagRun != 0 {
		b = appendUints(b, h.Count())
	}
	if more&flagLongSource != 0 {
		b = append(b, source)
	}
	if flags&flagTileSize != 0 {
		b = appendUints(b, h.TileWidth, h.TileHeight)
	}
	if flags&flagMaxValue != 0 {
		b = appendUints(b, p.MaxValue)
	}
	if flags&flagExtras != 0 {
		b = appendUints(b, len(p.Extras))
		for _, extra := range p.Extras {
			b = append(b, byte(extra))
		}
	}
	b = appendUints(b, p.TransparentKey...)
	if flags&flagOrientation != 0 {
		b = append(b, p.Metadata.Orientation)
	}
	if r := p.Metadata.Resolution; flags&flagResolution != 0 {
		b = appendUints(append(b, byte(r.Unit)), r.X.Numerator, r.X.Denominator, r.Y.Numerator, r.Y.Denominator)
	}
	if p.Model == raster.Indexed {
		b = appendPalette(b, p.Palette)
	}
	return b
}

// unmarshalHeader parses and validates the body of a page record. It also
// returns the packed metadata that follows the fields, if any.
func unmarshalHeader(body []byte, number int, version byte) (*Header, []byte, error) {
	f := &fields{data: body}
	h := &Header{Number: number}
	p := &h.Page
	p.Width, p.Height = f.int(maxSide), f.int(maxSide)
	kinds := f.byte()
	p.Model, p.Type, p.Metadata.Source = raster.Model(kinds&3), raster.SampleType(kinds>>2&3), raster.Format(kinds>>4)
	depth, flags := f.byte(), f.byte()
	if p.Bits = int(depth); depth&moreFlags != 0 && version > 1 {
		p.Bits -= moreFlags
		if err := h.readFurtherFields(f); err != nil {
			return nil, nil, err
		}
	}
	h.readOptionalFields(f, flags)
	if p.Model == raster.Indexed {
		p.Palette = readPalette(f)
	}
	if f.bad || len(f.data) > 0 && (version == 1 || h.hasMetadataRecord) {
		return nil, nil, raster.FormatError("invalid page: malformed header")
	}
	if number > raster.MaxPages-h.Count() {
		return nil, nil, errPageLimit
	}
	return h, f.data, h.Validate()
}

func (h *Header) readFurtherFields(f *fields) error {
	more := f.uint(math.MaxUint64)
	if more >= flagsUnknown {
		return TooNew("page %d has unknown flags: the file needs a newer imghuff", h.Number+1)
	}
	if more&flagRun != 0 {
		count := f.int(MaxRunPages)
		if count < 2 || int64(h.Page.Width)*int64(h.Page.Height) > int64(MaxRunBytes/count) {
			f.fail()
			return nil
		}
		h.Run = &Run{Width: h.Page.Width, Height: h.Page.Height, Unrolled: more&flagUnrolled != 0, Metadata: make([]Attached, count)}
		h.Page.Width, h.Page.Height = h.Run.PictureSize()
	}
	if more&flagLongSource != 0 {
		h.Page.Metadata.Source = raster.Format(f.byte())
	}
	return nil
}

func (h *Header) readOptionalFields(f *fields, flags byte) {
	p := &h.Page
	h.ColourTransform = flags&flagColourTransform != 0
	h.hasMetadataRecord = flags&flagMetadataRecord != 0
	h.TileWidth, h.TileHeight = p.Width, p.Height
	if flags&flagTileSize != 0 {
		h.TileWidth, h.TileHeight = f.int(maxSide), f.int(maxSide)
	}
	if flags&flagMaxValue != 0 {
		p.MaxValue = uint16(f.uint(math.MaxUint16))
	}
	if flags&flagExtras != 0 {
		for _, extra := range f.counted() {
			p.Extras = append(p.Extras, raster.Extra(extra))
		}
	}
	if flags&flagTransparentKey != 0 {
		for range p.ColourPlanes() {
			p.TransparentKey = append(p.TransparentKey, uint16(f.uint(math.MaxUint16)))
		}
	}
	if flags&flagOrientation != 0 {
		p.Metadata.Orientation = f.byte()
	}
	if flags&flagResolution != 0 {
		p.Metadata.Resolution = raster.Resolution{Unit: raster.Unit(f.byte()), X: readRatio(f), Y: readRatio(f)}
	}
}

func readRatio(f *fields) raster.Ratio {
	return raster.Ratio{Numerator: uint32(f.uint(math.MaxUint32)), Denominator: uint32(f.uint(math.MaxUint32))}
}

func appendPalette(b []byte, palette []color.NRGBA64) []byte {
	var flags byte
	for _, c := range palette {
		flags |= flagIf(c.R%0x101 != 0 || c.G%0x101 != 0 || c.B%0x101 != 0 || c.A%0x101 != 0, paletteLowBytes)
		flags |= flagIf(c.A != math.MaxUint16, paletteAlpha)
	}
	b = append(appendUints(b, len(palette)), flags)
	for _, c := range palette {
		channels := [...]uint16{c.R, c.G, c.B, c.A}
		for _, v := range channels[:paletteChannels(flags)] {
			b = append(b, byte(v>>8))
			if flags&paletteLowBytes != 0 {
				b = append(b, byte(v))
			}
		}
	}
	return b
}

func readPalette(f *fields) []color.NRGBA64 {
	palette := make([]color.NRGBA64, f.int(min(maxPalette, len(f.data))))
	flags := byte(f.uint(paletteLowBytes | paletteAlpha))
	for i := range palette {
		channels := [...]uint16{3: math.MaxUint16}
		for j := range paletteChannels(flags) {
			high := f.byte()
			low := high
			if flags&paletteLowBytes != 0 {
				low = f.byte()
			}
			channels[j] = uint16(high)<<8 | uint16(low)
		}
		palette[i] = color.NRGBA64{R: channels[0], G: channels[1], B: channels[2], A: channels[3]}
	}
	return palette
}

func paletteChannels(flags byte) int {
	if flags&paletteAlpha != 0 {
		return 4
	}
	return 3
}
