package gif

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Names of metadata entries.
const (
	EntryComment   = "gif:comment"
	entryExtension = "gif:extension"
)

// What a block starts with, and the labels of extensions.
const (
	extension = 0x21
	frame     = 0x2c
	trailer   = 0x3b

	graphicControl = 0xf9
	comment        = 0xfe
	application    = 0xff
)

var black = sample.Widen(0, 0, 0, 0xff)

// blocks collects what a file says besides its indices.
type blocks struct {
	file        *source.File
	rest        []byte
	err         error // the first fault; take yields zeros after it
	page        *raster.Page
	frames      int
	codeBytes   int64
	frameBytes  int64 // what image/gif allocates: the frame, and a copy to undo interlacing
	transparent int   // an index, or -1
	budget      source.Budget
}

func (b *blocks) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *blocks) take(n int) (data []byte) {
	if n > len(b.rest) {
		b.fail(b.file.Truncated())
	}
	if b.err != nil {
		return make([]byte, n)
	}
	data, b.rest = b.rest[:n], b.rest[n:]
	return data
}

func (b *blocks) subBlocks(yield func([]byte) bool) {
	for size := b.take(1)[0]; size > 0 && yield(b.take(int(size))); {
		size = b.take(1)[0]
	}
}

func (b *blocks) walk() error {
	b.readScreen()
	for b.err == nil {
		switch kind := b.take(1)[0]; kind {
		case extension:
			b.readExtension()
		case frame:
			b.readFrame()
		case trailer:
			b.file.LoseTrailing(int64(len(b.rest)))
			return nil
		default:
			b.fail(b.file.Damaged("a block of the unknown type %#02x", kind))
		}
	}
	return b.err
}

func (b *blocks) readScreen() {
	screen := b.take(13)[len("GIF89a"):]
	b.page.Width, b.page.Height = int(binary.LittleEndian.Uint16(screen)), int(binary.LittleEndian.Uint16(screen[2:]))
	// The byte gives a pixel's width, in 64ths of its height, less 15.
	if r := meta.WholeResolution(raster.AspectOnly, 64, uint32(screen[6])+15); screen[6] != 0 && meta.Informative(r) {
		b.page.Metadata.Resolution = r
	}
	b.readPalette(screen[4])
}

func (b *blocks) readPalette(flags byte) {
	const present, sizeMask = 0x80, 7
	if flags&present == 0 {
		return
	}
	b.page.Palette = nil
	for c := range slices.Chunk(b.take(3*2<<(flags&sizeMask)), 3) {
		b.page.Palette = append(b.page.Palette, sample.Widen(c[0], c[1], c[2], 0xff))
	}
}

func (b *blocks) readFrame() {
	if b.frames++; b.frames > 1 {
		b.fail(raster.UnsupportedError("animated GIF is not supported"))
	}
	const interlaced = 0x40
	descriptor := b.take(9)
	b.frameBytes = int64(binary.LittleEndian.Uint16(descriptor[4:])) * int64(binary.LittleEndian.Uint16(descriptor[6:]))
	if descriptor[8]&interlaced != 0 {
		b.frameBytes *= 2
	}
	b.readPalette(descriptor[8])
	b.take(1) // the size of the first codes
	for codes := range b.subBlocks {
		b.codeBytes += int64(len(codes))
	}
}

func (b *blocks) readExtension() {
	label := b.take(1)[0]
	var data []byte
	for part := range b.subBlocks {
		data = append(data, part...)
	}
	b.fail(b.budget.Spend(int64(len(data))))
	m := &b.page.Metadata
	profile, isProfile := bytes.CutPrefix(data, []byte("ICCRGBG1012"))
	switch {
	case label == graphicControl:
		if b.frames == 0 && len(data) >= 4 && data[0]&1 != 0 {
			b.transparent = int(data[3])
		}
	case label == comment:
		meta.Add(m, EntryComment, data)
	case label == application && isProfile:
		m.ICCProfile = profile
	case label == application && bytes.HasPrefix(data, []byte("NETSCAPE2.0")): // a loop count says nothing of one frame
	default:
		meta.Add(m, entryExtension, append([]byte{label}, data...))
	}
}
