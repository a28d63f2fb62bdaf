package bmp

import (
	"encoding/binary"
	"image/color"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const paletteEntrySize = 4

type decoder struct {
	*headers
	file   *source.File
	page   *raster.Page
	budget source.Budget
	end    int64 // of the last part of the file that has been read

	direct           pixelLayout // of a file without a palette
	suggestedColours int
	paletteFiller    locate.Field // what the unused byte of a colour holds
	pixelsEnd        int64
	covered          source.Coverage
}

// Decode reads a file that starts with "BM".
func Decode(f *source.File) (*raster.Page, error) {
	h, err := readHeaders(f)
	if err != nil {
		return nil, err
	}
	d := &decoder{headers: h, file: f, page: &raster.Page{Width: int(h.Width), Height: int(max(h.Height, -h.Height))}}
	if h.BitCount <= 8 {
		err = d.readIndexed()
	} else {
		err = d.readDirect()
	}
	if err != nil {
		return nil, err
	}
	d.pixelsEnd = d.end
	if err := d.readMetadata(); err != nil {
		return nil, err
	}
	// Some programs pad the file to a multiple of four bytes.
	if trailing := f.Size - d.end; trailing > 3 {
		f.LoseTrailing(trailing)
	}
	if f.Packing {
		err = d.locate()
	} else {
		err = d.surveyGap()
	}
	return d.page, err
}

// flip turns the number of a row in the file into that in the page, and back.
func (d *decoder) flip(y int) int {
	if d.Height < 0 {
		return y
	}
	return d.page.Height - 1 - y
}

func (d *decoder) available() int64 { return d.file.Size - int64(d.PixelOffset) }

// checkRows reports whether the file holds all of its uncompressed rows.
func (d *decoder) checkRows() error {
	p := d.page
	if err := d.file.CheckBacked(p, d.available(), 8/float64(d.BitCount)); err != nil {
		return err
	}
	d.end = int64(d.PixelOffset) + rowSize(p.Width, int(d.BitCount))*int64(p.Height)
	if d.end > d.file.Size {
		return d.file.Truncated()
	}
	return nil
}

// colourSize returns the bytes of one colour in the palette.
func (d *decoder) colourSize() int64 {
	if d.Size == coreSize {
		return 3
	}
	return paletteEntrySize
}

// readPalette returns as many of the wanted colours as lie before the pixels.
func (d *decoder) readPalette(wanted int) ([]color.NRGBA64, error) {
	entrySize := d.colourSize()
	count := min(int64(wanted), (int64(d.PixelOffset)-d.paletteOffset())/entrySize)
	data, err := d.file.Bytes(d.paletteOffset(), count*entrySize)
	var palette []color.NRGBA64
	for entry := range slices.Chunk(data, int(entrySize)) {
		palette = append(palette, sample.Widen(entry[2], entry[1], entry[0], 0xff))
	}
	// Most programs write a constant there, and Pillow the gray level.
	if d.paletteFiller = locate.Constant(8, 0); entrySize == paletteEntrySize && len(palette) > 0 {
		if d.paletteFiller.Xor = uint64(data[3]); data[3] != data[len(data)-1] {
			d.paletteFiller = source.PaletteByte(2)
		}
	}
	return palette, err
}

func (d *decoder) readIndexed() (err error) {
	p := d.page
	p.Model, p.Bits = raster.Indexed, int(d.BitCount)
	if p.Palette, err = d.readPalette(1 << p.Bits); err != nil {
		return err
	}
	if d.isRunLength() {
		err = d.readRuns()
	} else {
		err = d.readPlainIndices()
	}
	if err != nil {
		return err
	}
	if len(p.Palette) == 1<<p.Bits && (d.Colours == 0 || d.Colours >= 1<<p.Bits) {
		return nil
	}
	// The declared count gives way to the pixels, as long as their colours are in the file.
	needed := int(sample.Largest(sample.Grid(p.Planes[0]))) + 1
	if needed > len(p.Palette) {
		return d.file.Damaged("a pixel uses colour %d, but the palette has only %d", needed-1, len(p.Palette))
	}
	if d.Colours > 0 && d.Colours < uint32(len(p.Palette)) {
		p.Palette = p.Palette[:max(needed, int(d.Colours))]
	}
	return nil
}

func (d *decoder) readPlainIndices() error {
	return d.readRows(func(y int, row []byte) { sample.Unpack(d.page.Planes[0].Row(y), row, d.page.Bits) })
}

// readRows allocates the planes and passes each uncompressed row to use, in the file's order.
func (d *decoder) readRows(use func(y int, row []byte)) error {
	p := d.page
	if err := d.checkRows(); err != nil {
		return err
	}
	if err := p.Allocate(d.file.MaxPixels); err != nil {
		return err
	}
	size := rowSize(p.Width, int(d.BitCount))
	if err := source.Reserve(size); err != nil {
		return err
	}
	in, row := d.file.Stream(int64(d.PixelOffset)), make([]byte, size)
	for i := range p.Height {
		if _, err := io.ReadFull(in, row); err != nil {
			return d.file.ReadError(err)
		}
		use(d.flip(i), row)
	}
	return nil
}

// layout takes no mask from a header that does not ask for bit fields, not even that of alpha.
func (d *decoder) layout() pixelLayout {
	l := defaultLayout(uint8(d.BitCount))
	if d.hasBitFields() {
		l.Masks = d.Masks
	}
	return l
}

func (d *decoder) readDirect() error {
	d.direct = d.layout()
	p, l := d.page, &d.direct
	if !l.valid() {
		return d.file.Damaged("the colour masks %#x are empty, broken or overlap", l.Masks)
	}
	p.Model, p.Bits = raster.RGB, l.depth()
	if l.Masks[3] != 0 {
		p.Extras = []raster.Extra{raster.Alpha}
	}
	if err := d.readSuggestedPalette(); err != nil {
		return err
	}
	if d.isRunLength() {
		return d.readRuns()
	}
	if err := d.readDirectRows(l); err != nil || l.BitCount == 24 {
		return err
	}
	entry, err := binary.Append(nil, le, l)
	meta.Add(&p.Metadata, entryLayout, entry)
	return err
}

func (d *decoder) readSuggestedPalette() error {
	const maxColours = 1 << 16
	palette, err := d.readPalette(int(min(d.Colours, maxColours)))
	if d.suggestedColours = len(palette); len(palette) > 0 {
		meta.Add(&d.page.Metadata, entryPalette, paletteBytes(palette))
	}
	return err
}

// readDirectRows fills the planes, and sets l.Fill or keeps the spare bits if they vary.
func (d *decoder) readDirectRows(l *pixelLayout) error {
	uniform := true
	err := d.readRows(func(y int, row []byte) {
		if y == d.flip(0) {
			l.Fill = l.load(row, 0) & l.spare()
		}
		uniform = uniform && l.uniformSpare(row, d.page.Width)
		l.unpack(d.page, y, row)
	})
	if err != nil || uniform {
		return err
	}
	l.Fill = 0
	return d.keepPadding(*l)
}
