package locate

import (
	"image"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Samples is a rectangle of a page as a run of bytes. Planes count as the
// format's reader made them, before gray that is stored as colour is reduced.
//
// The bytes are made in this order: each pixel's fields are written, high bit
// first; RowPadding follows each row; the last byte is filled with zeros; bytes
// are swapped; bits are reversed.
type Samples struct {
	// Rect may reach past the page's right and bottom edges, as tiles do. The
	// pixels there are all zero bits.
	Rect image.Rectangle
	Layout
}

// A Layout is how the pixels of a rectangle are stored.
type Layout struct {
	Fields []Field
	// RowPadding is the number of zero bits after each row; see [PaddingTo].
	RowPadding int
	// Lead is the number of zero bits before the first row, 0 to 7.
	Lead int
	// Swap, if above 1, reverses each group of that many bytes within a pixel,
	// for little-endian files. Pixels must then be whole groups, and rows whole bytes.
	Swap int
	// SkipX and SkipY are the columns and rows left out after each one taken, as in interlacing.
	SkipX, SkipY int
	// BottomUp starts with the last row.
	BottomUp bool
	// LowBitFirst reverses the bits of every byte.
	LowBitFirst bool
	// SwapPairs at last exchanges each two bytes, however the pixels lie in them.
	SwapPairs bool
	// Palette takes the page's palette as the picture: one row of 16-bit
	// samples in the planes red, green, blue and alpha.
	Palette bool
}

// A Field is a part of a pixel, Bits wide (1 to 64). Its value is
//
//	(sample >> Shift, cut to its low Bits − Zeros bits) ^ Xor
//
// A field with Zeros equal to Bits is the constant Xor.
type Field struct {
	Plane, Bits  int
	Shift, Zeros int
	Xor          uint64
}

// Constant returns a field that is the same in every pixel.
func Constant(bits int, value uint64) Field { return Field{Bits: bits, Zeros: bits, Xor: value} }

// Interleaved returns a field of the given width for each of count planes, from first on.
func Interleaved(first, count, bits int) []Field {
	fields := make([]Field, count)
	for i := range fields {
		fields[i] = Field{Plane: first + i, Bits: bits}
	}
	return fields
}

// PaddingTo returns the RowPadding that fills a row to a multiple of so many bytes, a power of two.
func PaddingTo(rowBits int64, bytes int) int { return int(-rowBits & (8*int64(bytes) - 1)) }

// Whole returns the rectangle of all of a page.
func Whole(p *raster.Page) image.Rectangle { return image.Rect(0, 0, p.Width, p.Height) }

// Columns returns the number of pixels in a row.
func (s *Samples) Columns() int { return (s.Rect.Dx()-1)/(s.SkipX+1) + 1 }

// Rows returns the number of rows.
func (s *Samples) Rows() int { return (s.Rect.Dy()-1)/(s.SkipY+1) + 1 }

// PixelBits returns the width of a pixel.
func (l *Layout) PixelBits() (bits int64) {
	for _, f := range l.Fields {
		bits += int64(f.Bits)
	}
	return bits
}

// Size returns the number of bytes.
func (s *Samples) Size() int64 {
	rowBits := int64(s.Columns())*s.PixelBits() + int64(s.RowPadding)
	return (int64(s.Lead) + int64(s.Rows())*rowBits + 7) / 8
}
