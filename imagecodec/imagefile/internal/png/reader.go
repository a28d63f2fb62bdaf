package png

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

type decoder struct {
	file       *source.File
	chunks     *chunkReader
	page       *raster.Page
	interlaced bool
	budget     source.Budget
	seen       map[string]bool
	dropped    map[string]bool
}

// Decode reads a file that starts with the Signature.
func Decode(f *source.File) (*raster.Page, error) {
	d := &decoder{
		file: f, chunks: newChunkReader(f), page: &raster.Page{},
		seen: map[string]bool{}, dropped: map[string]bool{},
	}
	if err := d.readHeader(); err != nil {
		return nil, err
	}
	if err := d.readChunksUpTo("IDAT"); err != nil {
		return nil, err
	}
	start := d.chunks.start
	if err := d.readPixels(); err != nil {
		return nil, err
	}
	d.locatePixels(start)
	meta.Add(&d.page.Metadata, entryImageData, nil)
	if err := d.readChunksUpTo("IEND"); err != nil {
		return nil, err
	}
	if d.chunks.unread > 0 {
		f.Unkept("the data in PNG chunk IEND is not kept")
	}
	if _, err := d.chunks.data(); err != nil {
		return nil, err
	}
	f.LoseTrailing(f.Size - d.chunks.end)
	d.page.Metadata.Entries = trimMarkers(d.page.Metadata.Entries)
	if f.Packing {
		d.surveyMetadata()
	}
	return d.page, nil
}

func (d *decoder) readHeader() error {
	const headerSize = 13
	if err := d.chunks.next(); err != nil {
		return err
	}
	if d.chunks.name == "CgBI" {
		return raster.UnsupportedError("Apple's CgBI variant of PNG is not supported")
	}
	if d.chunks.name != "IHDR" || d.chunks.unread != headerSize {
		return d.file.Damaged("the IHDR chunk is missing")
	}
	h, err := d.chunks.data()
	if err != nil {
		return err
	}
	p := d.page
	width, height := binary.BigEndian.Uint32(h), binary.BigEndian.Uint32(h[4:])
	p.Width, p.Height, p.Bits, d.interlaced = int(width), int(height), int(h[8]), h[12] == 1
	switch {
	case width > math.MaxInt32 || height > math.MaxInt32:
		return d.file.Damaged("%d×%d is not a valid size", width, height)
	case !setColourType(p, h[9]):
		return d.file.Damaged("colour type %d with %d bits does not exist", h[9], p.Bits)
	case h[10] != 0 || h[11] != 0 || h[12] > 1:
		return d.file.Damaged("unknown compression, filter or interlace method")
	}
	return d.chunks.next()
}

// readChunksUpTo reads from the current chunk on, and leaves the named one current.
func (d *decoder) readChunksUpTo(last string) error {
	for d.chunks.name != last {
		if err := d.readChunk(); err != nil {
			return err
		}
		if err := d.chunks.next(); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) readChunk() error {
	name := d.chunks.name
	switch name {
	case "IEND":
		return d.file.Damaged("it has no image data")
	case "IHDR", "IDAT":
		return d.file.Damaged("a stray %s chunk", name)
	}
	if err := d.budget.Spend(d.chunks.unread); err != nil {
		return err
	}
	data, err := d.chunks.data()
	switch {
	case err != nil:
		return err
	case name == "acTL":
		return raster.UnsupportedError("animated PNG (APNG) is not supported")
	case name == "PLTE":
		return d.readPalette(data)
	case isCritical(name):
		return raster.UnsupportedError(fmt.Sprintf("the PNG needs a chunk of the unknown type %s", name))
	}
	return d.readAncillary(name, data)
}

func (d *decoder) readPalette(data []byte) error {
	p := d.page
	if d.seen["PLTE"] || !validPalette(data) {
		return d.file.Damaged("the palette is repeated or has a wrong length")
	}
	d.seen["PLTE"] = true
	if p.Model != raster.Indexed {
		meta.Add(&p.Metadata, entryPalette, data)
		return nil
	}
	offset := d.chunks.dataEnd() - int64(len(data))
	if reachable := 3 << p.Bits; len(data) > reachable {
		d.drop("PLTE", "has more colours than the depth allows; those are")
		data = data[:reachable]
	}
	for ; len(data) > 0; data = data[3:] {
		p.Palette = append(p.Palette, sample.Widen(data[0], data[1], data[2], 0xff))
	}
	meta.Add(&p.Metadata, entryPalette, nil)
	d.file.LocatePlain(offset, source.PaletteSamples(p, source.PaletteByte(0), source.PaletteByte(1), source.PaletteByte(2)))
	return nil
}

func validPalette(data []byte) bool { return len(data) > 0 && len(data) <= 3*256 && len(data)%3 == 0 }

// drop warns, once for each type, of a chunk that is not kept.
func (d *decoder) drop(name, reason string) {
	if !d.dropped[name] {
		d.dropped[name] = true
		d.file.Lose(fmt.Sprintf("PNG chunk %s %s not kept", name, reason))
	}
}

func (d *decoder) readAncillary(name string, data []byte) error {
	m := &d.page.Metadata
	if rule, known := chunkRules[name]; known && !rule.repeatable {
		if d.seen[name] {
			d.drop(name, "is repeated; the copy is")
			return nil
		}
		d.seen[name] = true
	}
	switch name {
	case "tRNS":
		d.readTransparency(data)
	case "pHYs":
		d.readResolution(data)
	case "iCCP":
		return d.readProfile(data)
	case "iDOT", "dSIG":
		d.drop(name, "is only valid with the original compressed bytes and is")
	case "eXIf":
		m.Orientation = meta.Exif(data).Orientation()
		fallthrough
	default:
		meta.Add(m, entryPrefix+name, data)
	}
	return nil
}

func (d *decoder) readTransparency(data []byte) {
	p := d.page
	switch {
	case p.Model == raster.Indexed:
		if len(data) > len(p.Palette) {
			d.drop("tRNS", "has values for colours that the palette lacks; those are")
		}
		for i, alpha := range data[:min(len(data), len(p.Palette))] {
			p.Palette[i].A = uint16(alpha) * 0x101
		}
	case len(p.Extras) > 0 || len(data) != 2*p.ColourPlanes():
		d.drop("tRNS", "does not fit the colour type and is")
	default:
		for ; len(data) > 0; data = data[2:] {
			value, full := binary.BigEndian.Uint16(data), uint16(sample.Full(p.Bits))
			if value > full {
				d.file.Unkept("the bits of PNG chunk tRNS beyond the depth are not kept")
			}
			p.TransparentKey = append(p.TransparentKey, value&full)
		}
	}
}

func (d *decoder) readResolution(data []byte) {
	if len(data) != 9 || data[8] > 1 {
		d.drop("pHYs", "is damaged and is")
		return
	}
	unit := raster.AspectOnly
	if data[8] == 1 {
		unit = raster.Metre
	}
	d.page.Metadata.Resolution = meta.WholeResolution(unit, binary.BigEndian.Uint32(data), binary.BigEndian.Uint32(data[4:]))
}

func (d *decoder) readProfile(data []byte) error {
	name, compressed, _ := bytes.Cut(data, []byte{0, 0}) // the end of the name, and method 0
	// Measuring first keeps a small chunk from taking much memory before it is refused.
	size, err := inflate(io.Discard, compressed, d.budget.Left())
	if err != nil || size == 0 {
		d.drop("iCCP", "holds a damaged ICC profile and is")
		return nil
	}
	if err := cmp.Or(d.budget.Spend(size), source.Reserve(size)); err != nil {
		return err
	}
	if !validProfileName(name) {
		d.file.Unkept("the name of the PNG's ICC profile is not valid and is not kept")
	}
	length := int64(len(compressed))
	d.file.Locate(locate.Place{Offset: d.chunks.dataEnd() - length, Length: length, Stages: []rebuild.Stage{{Kind: rebuild.Zlib}}})
	var profile bytes.Buffer
	profile.Grow(int(size) + bytes.MinRead)
	_, err = inflate(&profile, compressed, size)
	d.page.Metadata.ICCProfile = profile.Bytes()
	meta.Add(&d.page.Metadata, entryProfileName, name)
	return err
}

// inflate writes up to limit bytes of a zlib stream's contents to w.
func inflate(w io.Writer, compressed []byte, limit int64) (int64, error) {
	r, err := zlib.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(r, limit))
}
