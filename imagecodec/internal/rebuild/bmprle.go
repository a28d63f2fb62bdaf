package rebuild

import (
	"bufio"
	"errors"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
)

// A BMP packet is a run's length, or bmpEscape plus the byte after a zero
// count. The two distances of a skip follow it as packets of their own.
const (
	bmpEscape       = 256
	bmpEndOfRow     = bmpEscape
	bmpEndOfPicture = bmpEscape + 1
	bmpSkip         = bmpEscape + 2
	bmpLongest      = 255
	bmpShortest     = 3 // literal
)

// A bmpRule is what a writer does, as bits.
type bmpRule int

const (
	bmpLiterals    bmpRule = 1 << iota // it writes literals, and not only runs
	bmpPadding                         // it codes a row's padding
	bmpEndsLastRow                     // it ends the last row before it ends the picture
	bmpSolid                           // its runs of 4-bit pixels have one colour
	bmpRules
)

// A bmpCursor is the place in a picture that the next packet starts at.
type bmpCursor struct {
	width, height, bits int
	x, y                int
	pixels              []byte // of the row, a byte each, with padding
}

func (b *bmpCursor) rowSize() int {
	if b.bits != 4 && b.bits != 8 || b.width > maxRowSize || b.height < 1 {
		return 0
	}
	return (rowSize(b.width, 1, b.bits) + 3) &^ 3
}

func (b *bmpCursor) paddedWidth() int { return b.rowSize() * 8 / b.bits }

// literalSize returns the bytes that n pixels take in a literal.
func (b *bmpCursor) literalSize(n int) int { return (n*b.bits + 15) / 16 * 2 }

func (b *bmpCursor) split(pixels, packed []byte) {
	if b.bits == 8 {
		copy(pixels, packed)
	} else {
		sample.Unpack(pixels, packed, b.bits)
	}
}

// appendJoined appends pixels, and zeros up to size bytes.
func (b *bmpCursor) appendJoined(dst, pixels []byte, size int) []byte {
	dst, packed := extend(dst, size)
	clear(packed)
	for i, v := range pixels {
		packed[i*b.bits/8] |= v << (8 - b.bits - i*b.bits%8)
	}
	return dst
}

func unpackBMP(l *lesson) (candidates, error) {
	r := bmpReader{bmpCursor: bmpCursor{width: l.Width, height: l.Height, bits: l.Bits}, in: l.in, out: bufio.NewWriter(l)}
	if r.rowSize() == 0 {
		return nil, errGeometry
	}
	r.pixels = make([]byte, r.paddedWidth())
	for !r.ended {
		if err := r.readPacket(); err != nil {
			return nil, err
		}
	}
	return lazily(func() []byte {
		rule, corrections := l.fewestCorrections(io.NewSectionReader(l.stored, 0, l.size), r.packets, int(bmpRules),
			func(rule int, correct corrector) io.WriteCloser {
				return newBMPWriter(io.Discard, bmpCursor{width: l.Width, height: l.Height, bits: l.Bits}, bmpRule(rule), correct)
			})
		return append(choice.Append(nil, l.Width, l.Height, l.Bits, rule), corrections...)
	}), r.out.Flush()
}

type bmpReader struct {
	bmpCursor
	in      *bufio.Reader
	out     *bufio.Writer
	packets packets
	ended   bool
	scratch [bmpLongest + 1]byte
}

var errOutside = errors.New("a run lies outside the picture")

func (r *bmpReader) read(n int) ([]byte, error) {
	_, err := io.ReadFull(r.in, r.scratch[:n])
	return r.scratch[:n], err
}

// moveDown finishes rows.
func (r *bmpReader) moveDown(rows int) (err error) {
	for ; rows > 0 && r.y < r.height && err == nil; rows, r.y = rows-1, r.y+1 {
		_, err = r.out.Write(r.appendJoined(r.out.AvailableBuffer(), r.pixels, r.rowSize()))
		clear(r.pixels)
	}
	return err
}

func (r *bmpReader) readPacket() error {
	code, err := r.read(2)
	if err != nil {
		return err
	}
	packet, n := int(code[0]), int(code[0])
	if n == 0 {
		packet, n = bmpEscape+int(code[1]), int(code[1])
	}
	switch r.packets.add(packet); {
	case packet == bmpEndOfPicture:
		r.ended = true
		return r.moveDown(r.height)
	case r.y == r.height:
		return errOutside
	case packet == bmpEndOfRow:
		r.x = 0
		return r.moveDown(1)
	case packet == bmpSkip:
		code, err = r.read(2)
		r.packets.add(int(code[0]))
		r.packets.add(int(code[1]))
		r.x = min(r.x+int(code[0]), len(r.pixels))
		return errors.Join(err, r.moveDown(int(code[1])))
	case n > len(r.pixels)-r.x:
		return errOutside
	case packet > bmpEscape:
		code, err = r.read(r.literalSize(n))
	default:
		value := code[1]
		code = r.scratch[:n]
		for i := range code {
			code[i] = value
		}
	}
	r.split(r.pixels[r.x:][:n], code)
	r.x += n
	return err
}

type bmpWriter struct {
	bmpCursor
	rule    bmpRule
	correct corrector
	row     int // the number of the one in pixels
	ended   bool
}

func packBMP(w io.Writer, c *choice.Reader) io.WriteCloser {
	cursor := bmpCursor{width: c.Int(1, maxRowSize), height: c.Int(1, maxCount), bits: c.Int(4, 8)}
	c.Require(cursor.rowSize() > 0)
	return newBMPWriter(w, cursor, bmpRule(c.Int(0, int(bmpRules)-1)), readCorrections(c, bmpEscape+bmpLongest))
}

func newBMPWriter(w io.Writer, cursor bmpCursor, rule bmpRule, correct corrector) io.WriteCloser {
	b := &bmpWriter{bmpCursor: cursor, rule: rule, correct: correct}
	return &rowWriter{w: w, size: b.rowSize(), appendRow: b.appendRow, appendEnd: b.appendEnd}
}

// runLength counts the pixels from x on that one byte can stand for.
func (b *bmpWriter) runLength(x, end int) int {
	period, n := 8/b.bits, 1
	if b.rule&bmpSolid != 0 {
		period = 1
	}
	for n < min(end-x, bmpLongest) && (n < period || b.pixels[x+n] == b.pixels[x+n-period]) {
		n++
	}
	return n
}

func (b *bmpWriter) predict() int {
	end := b.width
	if b.rule&bmpPadding != 0 {
		end = len(b.pixels)
	}
	if b.x >= end {
		if b.y == b.height-1 && b.rule&bmpEndsLastRow == 0 {
			return bmpEndOfPicture
		}
		return bmpEndOfRow
	}
	n := 0
	for b.rule&bmpLiterals != 0 && n < min(end-b.x, bmpLongest) && b.runLength(b.x+n, end)*b.bits < 24 {
		n++
	}
	if n >= bmpShortest {
		return bmpEscape + n
	}
	return b.runLength(b.x, end)
}

func (b *bmpWriter) appendRow(out, row []byte) ([]byte, error) {
	if b.row == b.height {
		return nil, choice.ErrMisfit
	}
	b.pixels, _ = extend(b.pixels[:0], b.paddedWidth())
	b.split(b.pixels, row)
	for !b.ended && b.y == b.row {
		packet := b.correct(b.predict())
		switch n := packet % bmpEscape; {
		case packet == bmpEndOfRow:
			out, b.x, b.y = append(out, 0, 0), 0, b.y+1
		case packet == bmpEndOfPicture:
			out, b.ended = append(out, 0, 1), true
		case packet == bmpSkip:
			dx, dy := byte(b.correct(0)), byte(b.correct(0))
			out, b.x, b.y = append(out, 0, 2, dx, dy), min(b.x+int(dx), len(b.pixels)), b.y+min(int(dy), b.height-b.y)
		case n == 0 || n > len(b.pixels)-b.x:
			return nil, choice.ErrMisfit
		case packet > bmpEscape:
			out, b.x = b.appendJoined(append(out, 0, byte(n)), b.pixels[b.x:][:n], b.literalSize(n)), b.x+n
		case n == 1 && b.bits == 4 && b.rule&bmpSolid != 0:
			out, b.x = append(out, 1, b.pixels[b.x]*0x11), b.x+1
		default:
			out, b.x = b.appendJoined(append(out, byte(n)), b.pixels[b.x:][:min(n, 8/b.bits)], 1), b.x+n
		}
	}
	b.row++
	return out, nil
}

func (b *bmpWriter) appendEnd(out, rest []byte) ([]byte, error) {
	switch {
	case len(rest) > 0 || b.row < b.height:
		return nil, choice.ErrMisfit
	case b.ended:
		return out, nil
	}
	return append(out, 0, 1), nil
}
