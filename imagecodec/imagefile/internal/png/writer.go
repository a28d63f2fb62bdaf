package png

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zlib"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Encode writes a page that PNG holds as it is: Gray or RGB with straight alpha
// or a key, or a palette of 8-bit colours, at one of Depths. Metadata that does
// not fit the page is named to lose.
func Encode(w io.Writer, p *raster.Page, threads int, lose func(what string)) error {
	if p.Width > math.MaxInt32 || p.Height > math.MaxInt32 {
		return raster.UnsupportedError("PNG cannot hold a page of this size; use .tif")
	}
	head := appendChunk([]byte(Signature), "IHDR", headerChunk(p))
	head, err := appendProfile(head, &p.Metadata)
	if err != nil {
		return err
	}
	head = appendResolution(head, p.Metadata.Resolution, lose)
	slots := placeEntries(p, lose)
	head = append(head, slots[beforePalette]...)
	if palette := paletteChunk(p); len(palette) > 0 {
		head = appendChunk(head, "PLTE", palette)
	}
	if transparency := transparencyChunk(p); len(transparency) > 0 {
		head = appendChunk(head, "tRNS", transparency)
	}
	if _, err := w.Write(append(head, slots[beforeData]...)); err != nil {
		return err
	}
	if err := writePixels(w, p, threads); err != nil {
		return err
	}
	_, err = w.Write(appendChunk(slots[afterData], "IEND", nil))
	return err
}

func headerChunk(p *raster.Page) []byte {
	data := binary.BigEndian.AppendUint32(nil, uint32(p.Width))
	data = binary.BigEndian.AppendUint32(data, uint32(p.Height))
	return append(data, byte(p.Bits), colourType(p), 0, 0, 0)
}

// paletteChunk returns the page's palette, or the one suggested for RGB, or nothing.
func paletteChunk(p *raster.Page) []byte {
	var data []byte
	switch p.Model {
	case raster.Indexed:
		for _, c := range p.Palette {
			data = append(data, byte(c.R), byte(c.G), byte(c.B))
		}
	case raster.RGB:
		if suggested, _ := meta.Find(&p.Metadata, entryPalette); validPalette(suggested) {
			data = suggested
		}
	}
	return data
}

func transparencyChunk(p *raster.Page) []byte {
	var data []byte
	if p.Model != raster.Indexed {
		for _, value := range p.TransparentKey {
			data = binary.BigEndian.AppendUint16(data, value)
		}
		return data
	}
	for _, c := range p.Palette {
		data = append(data, byte(c.A))
	}
	for len(data) > 0 && data[len(data)-1] == 0xff {
		data = data[:len(data)-1]
	}
	return data
}

func validProfileName(name []byte) bool {
	const maxLength = 79
	return len(name) > 0 && len(name) <= maxLength && !slices.Contains(name, 0)
}

func appendProfile(dst []byte, m *raster.Metadata) ([]byte, error) {
	if len(m.ICCProfile) == 0 {
		return dst, nil
	}
	name, _ := meta.Find(m, entryProfileName)
	if !validProfileName(name) {
		name = []byte("ICC profile")
	}
	data := bytes.NewBuffer(slices.Concat(name, []byte{0, 0}))
	deflater := zlib.NewWriter(data)
	if _, err := deflater.Write(m.ICCProfile); err != nil {
		return nil, err
	}
	if err := deflater.Close(); err != nil {
		return nil, err
	}
	return appendChunk(dst, "iCCP", data.Bytes()), nil
}

func appendResolution(dst []byte, r raster.Resolution, lose func(string)) []byte {
	if r.Unit == raster.NoResolution {
		return dst
	}
	convert, unit := meta.PerMetre, byte(1)
	if r.Unit == raster.AspectOnly {
		convert, unit = meta.Aspect, 0
	}
	x, y, ok := convert(r)
	if !ok {
		lose("resolution")
		return dst
	}
	data := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, x), y)
	return appendChunk(dst, "pHYs", append(data, unit))
}

// placeEntries returns the page's ancillary chunks, each in the slot where it
// stood or in the nearest one that the specification allows.
func placeEntries(p *raster.Page, lose func(string)) (slots [slotCount][]byte) {
	hasPalette := len(paletteChunk(p)) > 0
	position := beforePalette
	for _, e := range p.Metadata.Entries {
		name, ours := strings.CutPrefix(e.Name, entryPrefix)
		switch {
		case !ours || e.Name == entryProfileName:
		case e.Name == entryImageData:
			position = afterData
		case e.Name == entryPalette:
			position = max(position, beforeData)
			if len(e.Data) > 0 && !hasPalette {
				lose(Describe(e))
			}
		case !writable(name, e.Data, p):
			lose(Describe(e))
		default:
			at := position
			if rule, known := chunkRules[name]; known {
				if at = min(at, rule.last); hasPalette {
					at = max(at, rule.first)
				}
			}
			slots[at] = appendChunk(slots[at], name, e.Data)
		}
	}
	return slots
}

// writable reports whether an entry can stand as an ancillary chunk beside what Encode writes itself.
func writable(name string, data []byte, p *raster.Page) bool {
	if !validName(name) || isCritical(name) || slices.Contains([]string{"tRNS", "pHYs", "acTL"}, name) {
		return false
	}
	fits := chunkRules[name].fits
	return fits == nil || fits(data, p)
}
