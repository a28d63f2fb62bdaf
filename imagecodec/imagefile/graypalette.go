package imagefile

import (
	"encoding/binary"
	"image/color"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A grayPalette is the palette of a page that is held as gray levels. The
// colours in use are gray and differ, so each level leads back to its index.
type grayPalette struct {
	bits    int // of an index
	colours []color.NRGBA64
	used    []bool
}

// reducePalette replaces indices by gray levels, and one transparent colour by
// a key. It leaves the page alone if the indices could not be restored.
func reducePalette(p *raster.Page) error {
	if !hasLevels(p) || len(p.Extras) > 0 || p.TransparentKey != nil || len(p.Palette) > 1<<p.Bits {
		return nil
	}
	if slices.Equal(p.Palette, sample.GrayRamp(p.Bits)) {
		p.Model, p.Palette = raster.Gray, nil
		meta.Add(&p.Metadata, entryPalette, nil)
		return nil
	}
	used := make([]bool, 1<<(8*p.BytesPerSample()))
	sample.MarkUsed(used, sample.Grid(p.Planes[0]))
	g := grayPalette{p.Bits, p.Palette, used[:len(p.Palette)]}
	if slices.Contains(used[len(p.Palette):], true) {
		return nil
	}
	levels, bits, key, ok := g.levels()
	if !ok {
		return nil
	}
	indices := p.Planes[0]
	p.Model, p.Bits, p.Palette, p.TransparentKey = raster.Gray, bits, nil, key
	if p.BytesPerSample() != indices.BytesPerSample {
		if err := source.Reserve(int64(p.Width) * int64(p.Height) * int64(p.BytesPerSample())); err != nil {
			return err
		}
		p.Planes[0] = raster.NewPlane(p.Width, p.Height, p.BytesPerSample())
	}
	sample.Map(sample.Grid(p.Planes[0]), sample.Grid(indices), levels)
	meta.Add(&p.Metadata, entryPalette, g.encode())
	return nil
}

// levels returns the level of each index in use, at the first of the index
// depth, 8 and 16 bits that holds them exactly.
func (g grayPalette) levels() (levels []uint16, bits int, key []uint16, ok bool) {
	for _, bits = range []int{min(g.bits, 8), 8, 16} {
		if levels, key, ok = g.levelsAt(bits); ok {
			break
		}
	}
	return levels, bits, key, ok
}

func (g grayPalette) levelsAt(bits int) (levels, key []uint16, ok bool) {
	full := sample.Full(bits)
	levels, taken := make([]uint16, len(g.colours)), make([]bool, full+1)
	for index, c := range g.colours {
		if !g.used[index] {
			continue
		}
		level := sample.Scale(uint32(c.R), 0xffff, full)
		if !sample.IsGray(c) || taken[level] || sample.Scale(level, full, 0xffff) != uint32(c.R) {
			return nil, nil, false
		}
		levels[index], taken[level] = uint16(level), true
		if c.A != 0xffff {
			if c.A != 0 || key != nil {
				return nil, nil, false
			}
			key = []uint16{uint16(level)}
		}
	}
	return levels, key, true
}

// restorePalette undoes reducePalette, if the palette has every level of the page.
func restorePalette(p *raster.Page, entry []byte) {
	if !hasLevels(p) || p.MaxValue != 0 || len(p.Extras) > 0 {
		return
	}
	if len(entry) == 0 {
		if p.TransparentKey == nil {
			p.Model, p.Palette = raster.Indexed, sample.GrayRamp(p.Bits)
		}
		return
	}
	g, ok := decodeGrayPalette(entry)
	if !ok {
		return
	}
	levels, key, ok := g.levelsAt(p.Bits)
	if !ok || !slices.Equal(key, p.TransparentKey) {
		return
	}
	unplaced := make([]bool, 1<<(8*p.BytesPerSample()))
	sample.MarkUsed(unplaced, sample.Grid(p.Planes[0]))
	indices := make([]uint16, len(unplaced))
	for index, level := range levels {
		if g.used[index] {
			indices[level], unplaced[level] = uint16(index), false
		}
	}
	if !slices.Contains(unplaced, true) {
		p.Model, p.Bits, p.Palette, p.TransparentKey = raster.Indexed, g.bits, g.colours, nil
		p.Planes = []raster.Plane{mapPlane(p.Planes[0], indices, p.BytesPerSample())}
	}
}

// The flags of an encoded grayPalette say which bytes each colour needs.
const (
	paletteWide = 1 << iota
	paletteHue
	paletteAlpha

	paletteHeaderSize = 4 // depth, flags, and the number of colours less one
)

// storedChannels returns the parts of c that the flags call for.
func storedChannels(c *color.NRGBA64, flags byte) []*uint16 {
	channels := []*uint16{&c.R}
	if flags&paletteHue != 0 {
		channels = append(channels, &c.G, &c.B)
	}
	if flags&paletteAlpha != 0 {
		channels = append(channels, &c.A)
	}
	return channels
}

func (g grayPalette) flags() (flags byte) {
	for _, c := range g.colours {
		if !sample.FitsEightBits(c) {
			flags |= paletteWide
		}
		if !sample.IsGray(c) {
			flags |= paletteHue
		}
		if c.A != 0xffff {
			flags |= paletteAlpha
		}
	}
	return flags
}

func (g grayPalette) encode() []byte {
	flags := g.flags()
	data := binary.BigEndian.AppendUint16([]byte{byte(g.bits), flags}, uint16(len(g.colours)-1))
	bitmap := make([]byte, sample.PackedSize(len(g.colours), 1))
	for index, c := range g.colours {
		for _, channel := range storedChannels(&c, flags) {
			if data = append(data, byte(*channel>>8)); flags&paletteWide != 0 {
				data = append(data, byte(*channel))
			}
		}
		if g.used[index] {
			bitmap[index/8] |= 0x80 >> (index % 8)
		}
	}
	return append(data, bitmap...)
}

func decodeGrayPalette(data []byte) (g grayPalette, ok bool) {
	if len(data) < paletteHeaderSize {
		return g, false
	}
	bits, flags, count := int(data[0]), data[1], int(binary.BigEndian.Uint16(data[2:]))+1
	channelSize := 1 + int(flags&paletteWide)
	bitmapStart := paletteHeaderSize + count*channelSize*len(storedChannels(&color.NRGBA64{}, flags))
	if bits < 1 || bits > 16 || count > 1<<bits || len(data) != bitmapStart+(count+7)/8 {
		return g, false
	}
	g.bits = bits
	bitmap, data := data[bitmapStart:], data[paletteHeaderSize:]
	for index := range count {
		c := color.NRGBA64{A: 0xffff}
		for _, channel := range storedChannels(&c, flags) {
			*channel, data = uint16(data[0])<<8|uint16(data[channelSize-1]), data[channelSize:]
		}
		if flags&paletteHue == 0 {
			c.G, c.B = c.R, c.R
		}
		g.colours, g.used = append(g.colours, c), append(g.used, bitmap[index/8]&(0x80>>(index%8)) != 0)
	}
	return g, true
}
