package tiff

import (
	"github.com/imghuff/imghuff/imagecodec/internal/predictor"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/byteorder"
)

// A rowCoder converts between a row of a block as it is stored, and the same
// row "wide": interleaved samples in the form that planes have.
type rowCoder struct {
	bits, size   int // of a stored sample, and the bytes of a wide one
	samples      int // in a pixel
	pixels       int
	predictor    int
	signed       bool
	littleEndian bool
	stored, wide []byte
}

// reset prepares for a page and reuses the buffers.
func (c *rowCoder) reset(l *layout, p *raster.Page) {
	*c = rowCoder{
		bits: l.bits, size: p.BytesPerSample(), samples: l.blockSamples(), pixels: l.rowPixels(),
		predictor: l.activePredictor(), signed: p.Type == raster.Signed, littleEndian: !l.has(bigEndian),
		stored: reuse.Resized(c.stored, int(l.rowBytes())), wide: c.wide,
	}
}

// inPlace reports whether a row has the same length and sample order in both forms.
func (c *rowCoder) inPlace() bool { return c.bits == 8*c.size && c.predictor != floatPredictor }

// direct reports whether a wide row of the block is just a row of a plane.
func (c *rowCoder) direct(b block) bool { return c.samples == 1 && b.area.Dx() == c.pixels }

func (c *rowCoder) scratch() []byte {
	c.wide = reuse.Resized(c.wide, c.pixels*c.samples*c.size)
	return c.wide
}

// decode fills row y of the block's part of the planes from the row that read yields.
func (c *rowCoder) decode(planes []raster.Plane, b block, y int, read func([]byte) error) error {
	left := b.area.Min.X * c.size
	wide := planes[b.firstPlane].Row(y)[left : b.area.Max.X*c.size]
	if !c.direct(b) {
		wide = c.scratch()
	}
	stored := c.stored
	if c.inPlace() {
		stored = wide
	}
	if err := read(stored); err != nil {
		return err
	}
	c.widen(wide, stored)
	if !c.direct(b) {
		for s := range c.samples {
			sample.Copy(planes[b.firstPlane+s].Row(y)[left:], c.size, wide[s*c.size:], c.samples*c.size, c.size, b.area.Dx())
		}
	}
	return nil
}

func (c *rowCoder) widen(wide, stored []byte) {
	switch {
	case c.predictor == floatPredictor:
		predictor.Accumulate(stored, 1, c.samples)
		predictor.JoinBytes(wide, stored, c.size, c.bits/8)
	case c.inPlace():
		c.reorder(wide)
	default:
		c.reorder(stored)
		unpack(wide, stored, c.size, c.bits)
	}
	if c.predictor == horizontalPredictor {
		predictor.Accumulate(wide, c.size, c.samples)
	}
	if c.bits != 8*c.size && (c.signed || c.predictor == horizontalPredictor) {
		wrap(wide, c.size, c.bits, c.signed)
	}
}

// encode fills stored with row y of the block, padded with zeros.
func (c *rowCoder) encode(stored []byte, planes []raster.Plane, b block, y int) {
	if y >= b.area.Max.Y {
		clear(stored)
		return
	}
	wide := stored
	if !c.inPlace() {
		wide = c.scratch()
	}
	for s := range c.samples {
		sample.Copy(wide[s*c.size:], c.samples*c.size, planes[b.firstPlane+s].Row(y)[b.area.Min.X*c.size:], c.size, c.size, b.area.Dx())
	}
	clear(wide[b.area.Dx()*c.samples*c.size:])
	if c.predictor == horizontalPredictor {
		predictor.Difference(wide, c.size, c.samples)
	}
	switch {
	case c.predictor == floatPredictor:
		predictor.SplitBytes(stored, wide, c.size, c.bits/8)
		predictor.Difference(stored, 1, c.samples)
	case c.inPlace():
		c.reorder(stored)
	default:
		pack(stored, wide, c.size, c.bits)
		c.reorder(stored)
	}
}

// reorder applies the file's byte order, which holds for samples of whole bytes only.
func (c *rowCoder) reorder(stored []byte) {
	if c.littleEndian && c.bits%8 == 0 {
		byteorder.Swap(stored, c.bits/8)
	}
}
