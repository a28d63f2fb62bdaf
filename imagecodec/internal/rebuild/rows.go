package rebuild

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

const (
	maxRowSize = 16 << 20 // bytes
	maxCount   = math.MaxInt32
	maxSamples = 1 << 16
	maxBits    = 64
)

var errGeometry = errors.New("the shape of the rows is not supported")

// rowSize returns the bytes in a row of width pixels, or 0 if there is no such row or it is too long.
func rowSize(width, samples, bits int) int {
	if width < 1 || width > maxCount || samples < 1 || samples > maxSamples || bits < 1 || bits > maxBits {
		return 0
	}
	if size := (int64(width)*int64(samples)*int64(bits) + 7) / 8; size <= maxRowSize {
		return int(size)
	}
	return 0
}

func (s Stage) rowSize() int { return rowSize(s.Width, s.Samples, s.Bits) }

// plainSize returns the bytes in all rows, or 0 if the stage does not tell.
func (s Stage) plainSize() int64 { return int64(s.rowSize()) * int64(min(max(s.Height, 0), maxCount)) }

// A rowWriter gathers pieces into rows, and passes on what they are turned into.
type rowWriter struct {
	w        io.Writer
	size     int // of the next row; 0 if there is none
	row, out []byte

	// appendRow may change size, and must neither keep nor change row.
	appendRow func(out, row []byte) ([]byte, error)
	// appendEnd gets the bytes that make no whole row.
	appendEnd func(out, rest []byte) ([]byte, error)
}

func (r *rowWriter) Write(p []byte) (n int, err error) {
	for n < len(p) {
		if r.size == 0 {
			return n, choice.ErrMisfit
		}
		row := p[n:min(len(p), n+r.size-len(r.row))]
		if n += len(row); len(row) < r.size {
			if r.row = append(r.row, row...); len(r.row) < r.size {
				break
			}
			row, r.row = r.row, r.row[:0]
		}
		if r.out, err = r.appendRow(r.out, row); err == nil && len(r.out) > 2*pieceSize {
			err = drain(r.w, &r.out)
		}
		if err != nil {
			return n, err
		}
	}
	return n, drain(r.w, &r.out)
}

// drain writes and empties a buffer.
func drain(w io.Writer, buffer *[]byte) (err error) {
	if len(*buffer) > 0 {
		_, err = w.Write(*buffer)
	}
	*buffer = (*buffer)[:0]
	return err
}

func (r *rowWriter) Close() (err error) {
	if r.out, err = r.appendEnd(r.out, r.row); err != nil {
		return err
	}
	return drain(r.w, &r.out)
}

// extend lengthens data by n bytes, and returns the whole and the new part.
func extend(data []byte, n int) (whole, part []byte) {
	whole = slices.Grow(data, n)[:len(data)+n]
	return whole, whole[len(data):]
}

// convertAll passes the whole packed stream through w.
func (l *lesson) convertAll(w io.WriteCloser) error {
	if err := l.copyN(w, l.source.Size()); err != nil {
		return err
	}
	return w.Close()
}
