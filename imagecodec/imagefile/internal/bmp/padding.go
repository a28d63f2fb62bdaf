package bmp

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/flate"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The bits of a pixel outside every mask have no meaning in the format, but
// some programs keep alpha there. Where they vary, entryPadding holds them: the
// width and height, then the deflated pixels from the bottom row up, with the
// channels' bits cleared.

// deflateBacklog is more than a deflater holds back.
const deflateBacklog = 128 << 10

// uniformSpare reports whether all pixels of a row have fill in their spare bits.
func (l pixelLayout) uniformSpare(row []byte, width int) bool {
	spare := l.spare()
	for x := 0; spare != 0 && x < width; x++ {
		if l.load(row, x)&spare != l.Fill {
			return false
		}
	}
	return true
}

func paddingHeader(p *raster.Page) []byte {
	return le.AppendUint32(le.AppendUint32(nil, uint32(p.Width)), uint32(p.Height))
}

// keepPadding reads the pixels again for their spare bits.
func (d *decoder) keepPadding(l pixelLayout) error {
	p := d.page
	if d.file.Packing { // the recipe has the bits; the entry only lets a conversion name them
		meta.Add(&p.Metadata, entryPadding, nil)
		return nil
	}
	entry := bytes.NewBuffer(paddingHeader(p))
	deflater, err := flate.NewWriter(entry, flate.DefaultCompression)
	if err != nil {
		return err
	}
	size, spare := rowSize(p.Width, int(l.BitCount)), le.AppendUint32(nil, l.spare())
	for y := p.Height - 1; y >= 0; y-- {
		row, err := d.file.Bytes(int64(d.PixelOffset)+int64(d.flip(y))*size, int64(p.Width*l.size()))
		if err != nil {
			return err
		}
		for i := range row {
			row[i] &= spare[i%l.size()]
		}
		if entry.Available() < len(row)+deflateBacklog {
			if err := source.Reserve(2*int64(entry.Cap()) + size); err != nil {
				return err
			}
			entry.Grow(len(row) + deflateBacklog)
		}
		if _, err := deflater.Write(row); err != nil {
			return err
		}
	}
	if err := deflater.Close(); err != nil {
		return err
	}
	meta.Add(&p.Metadata, entryPadding, entry.Bytes())
	return d.budget.Spend(int64(entry.Len()))
}

// spareBits returns a function that fills the next row's pixels with their spare bits only.
func spareBits(p *raster.Page, l pixelLayout, stored bool, lose func(string)) func(pixels []byte) error {
	entry, present := meta.Find(&p.Metadata, entryPadding)
	if deflated, sameSize := bytes.CutPrefix(entry, paddingHeader(p)); stored && sameSize {
		inflater, spare := flate.NewReader(bytes.NewReader(deflated)), le.AppendUint32(nil, l.spare())
		return func(pixels []byte) error {
			if _, err := io.ReadFull(inflater, pixels); err != nil {
				return raster.FormatError("the page's " + entryPadding + " entry is damaged")
			}
			for i := range pixels {
				pixels[i] &= spare[i%l.size()]
			}
			return nil
		}
	}
	if present {
		lose(Describe(raster.Entry{Name: entryPadding}))
	}
	filled := bytes.Repeat(le.AppendUint32(nil, l.Fill&l.spare())[:l.size()], p.Width)
	return func(pixels []byte) error {
		copy(pixels, filled)
		return nil
	}
}
