package locate

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/byteorder"
)

const (
	// pieceSize keeps what a Source makes at a time in the processor's cache.
	pieceSize = 64 << 10

	maxSkip       = 255
	maxRowPadding = 1 << 16
	maxSizeInBits = 1 << 56
)

// ErrMisfit says that Samples break their own rules, or name what the page does not have.
var ErrMisfit = errors.New("the layout of the samples does not fit the page")

// A Source makes the bytes that Samples describe. The zero value yields none.
type Source struct {
	samples     Samples
	planes      []raster.Plane
	row, column int // the next pixel
	out         bitWriter
	piece       []byte // made and not yet handed out
	unpaired    int    // 1 if the last byte made waits for its partner
	left        int64
}

// Open starts on a rectangle of a page.
func (src *Source) Open(s Samples, p *raster.Page) error {
	planes := p.Planes
	if s.Palette {
		planes = palettePlanes(p)
	}
	*src = Source{samples: s, planes: planes, out: bitWriter{bytes: src.out.bytes}}
	if !s.fits(planes) {
		return ErrMisfit
	}
	src.left, src.out.count = s.Size(), s.Lead
	return nil
}

// Close lets go of the page.
func (src *Source) Close() { *src = Source{out: bitWriter{bytes: src.out.bytes}} }

// Left returns how many bytes are still to come.
func (src *Source) Left() int64 { return src.left }

// Next returns the next bytes, at most limit, and none only at the end. They
// must not be changed, and last until the next call.
func (src *Source) Next(limit int64) []byte {
	if len(src.piece) == 0 && src.left > 0 {
		if src.piece = src.sharedRows(); src.piece == nil {
			src.piece = src.madeRows()
		}
	}
	n := min(int64(len(src.piece)), limit)
	next := src.piece[:n]
	src.piece, src.left = src.piece[n:], src.left-n
	return next
}

func (s *Samples) fits(planes []raster.Plane) bool {
	within := func(v, low, high int) bool { return low <= v && v <= high }
	ok := s.Rect.Min.X >= 0 && s.Rect.Min.Y >= 0 && !s.Rect.Empty() && max(s.Rect.Max.X, s.Rect.Max.Y) <= math.MaxInt32 &&
		within(s.SkipX, 0, maxSkip) && within(s.SkipY, 0, maxSkip) && within(s.RowPadding, 0, maxRowPadding) &&
		within(s.Lead, 0, 7) && within(s.Swap, 0, 8) && within(len(s.Fields), 1, raster.MaxPlanes)
	for _, f := range s.Fields {
		ok = ok && within(f.Plane, 0, len(planes)-1) && within(f.Bits, 1, 64) && within(f.Shift, 0, 63) &&
			within(f.Zeros, 0, f.Bits) && bits.Len64(f.Xor) <= f.Bits
	}
	if !ok || s.Swap > 1 && (s.Lead != 0 || s.RowPadding%8 != 0 || s.PixelBits()%int64(8*s.Swap) != 0) {
		return false
	}
	return int64(s.Columns())*s.PixelBits()+int64(s.RowPadding) <= maxSizeInBits/int64(s.Rows())
}

func palettePlanes(p *raster.Page) []raster.Plane {
	planes := make([]raster.Plane, 4)
	for i := range planes {
		planes[i] = raster.NewPlane(len(p.Palette), 1, 2)
		for x, c := range p.Palette {
			binary.BigEndian.PutUint16(planes[i].Pix[2*x:], [...]uint16{c.R, c.G, c.B, c.A}[i])
		}
	}
	return planes
}

// pageRow returns the page's row for a row of the rectangle.
func (s *Samples) pageRow(row int) int {
	if s.BottomUp {
		row = s.Rows() - 1 - row
	}
	return s.Rect.Min.Y + row*(s.SkipY+1)
}

// sharedRows returns the plane's own bytes, if the file stores the remaining rows just so.
func (src *Source) sharedRows() []byte {
	s := &src.samples
	plane := src.planes[s.Fields[0].Plane]
	asInPlane := len(s.Fields) == 1 && s.Fields[0] == Field{Plane: s.Fields[0].Plane, Bits: 8 * plane.BytesPerSample} &&
		s.Swap <= 1 && s.RowPadding+s.Lead+s.SkipX+s.SkipY == 0 && !s.BottomUp && !s.LowBitFirst && !s.SwapPairs
	wholeRows := s.Rect.Min.X == 0 && s.Rect.Max.X == plane.Width && s.Rect.Max.Y <= plane.Height &&
		plane.Stride == plane.Width*plane.BytesPerSample
	if !asInPlane || !wholeRows {
		return nil
	}
	return plane.Pix[s.Rect.Min.Y*plane.Stride : s.Rect.Max.Y*plane.Stride]
}

// madeRows makes about pieceSize bytes, taking long rows in parts.
func (src *Source) madeRows() []byte {
	s, out := &src.samples, &src.out
	rows, columns, pixelBits := s.Rows(), s.Columns(), s.PixelBits()
	run := max(int(8*pieceSize/pixelBits)&^7, 8) // eight pixels are whole bytes
	out.bytes = append(out.bytes[:0], out.bytes[len(out.bytes)-src.unpaired:]...)
	for src.row < rows && len(out.bytes) < pieceSize {
		count := min(columns-src.column, run)
		x, y := s.Rect.Min.X+src.column*(s.SkipX+1), s.pageRow(src.row)
		inPage := 0
		if plane := src.planes[0]; x < plane.Width && y < plane.Height {
			inPage = min(count, (plane.Width-1-x)/(s.SkipX+1)+1)
			s.writePixels(out, src.planes, x, y, inPage)
		}
		out.zeros(int64(count-inPage) * pixelBits)
		if src.column += count; src.column == columns {
			out.zeros(int64(s.RowPadding))
			src.row, src.column = src.row+1, 0
		}
	}
	if src.row == rows {
		out.zeros(int64(-out.count & 7))
	}
	if src.unpaired = 0; s.SwapPairs && src.row < rows {
		src.unpaired = len(out.bytes) % 2
	}
	made := out.bytes[:len(out.bytes)-src.unpaired]
	if s.SwapPairs {
		byteorder.Swap(made, 2)
	}
	if s.LowBitFirst {
		for i, b := range made {
			made[i] = bits.Reverse8(b)
		}
	}
	return made
}
