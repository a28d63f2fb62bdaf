package rebuild

import (
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/predictor"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

// A sampleLayout describes the rows that a TIFF predictor works on.
type sampleLayout struct {
	width, samples, size int
	bigEndian            bool
}

// A rowConverter turns src into dst, which is as long. It may overwrite src.
type rowConverter func(s sampleLayout, dst, src []byte)

type tiffPredictor struct {
	apply, undo rowConverter
	sizes       []int // of a sample, in bytes
}

var differences = tiffPredictor{
	sizes: []int{1, 2, 4, 8},
	apply: func(s sampleLayout, dst, src []byte) { s.asBigEndian(dst, src, predictor.Difference) },
	undo:  func(s sampleLayout, dst, src []byte) { s.asBigEndian(dst, src, predictor.Accumulate) },
}

var floatDifferences = tiffPredictor{
	sizes: []int{1, 2, 3, 4, 8},
	apply: func(s sampleLayout, dst, src []byte) {
		s.swap(src)
		predictor.SplitBytes(dst, src, s.size, s.size)
		predictor.Difference(dst, 1, s.samples)
	},
	undo: func(s sampleLayout, dst, src []byte) {
		predictor.Accumulate(src, 1, s.samples)
		predictor.JoinBytes(dst, src, s.size, s.size)
		s.swap(dst)
	},
}

func (s sampleLayout) asBigEndian(dst, src []byte, change func(row []byte, size, step int)) {
	copy(dst, src)
	s.swap(dst)
	change(dst, s.size, s.samples)
	s.swap(dst)
}

// swap converts between the file's byte order and big-endian.
func (s sampleLayout) swap(row []byte) {
	switch {
	case s.bigEndian || s.size == 1:
	case s.size == 2:
		for i := 1; i < len(row); i += 2 {
			row[i-1], row[i] = row[i], row[i-1]
		}
	default:
		for sample := range slices.Chunk(row, s.size) {
			slices.Reverse(sample)
		}
	}
}

func (s sampleLayout) writer(w io.Writer, convert rowConverter) *rowWriter {
	var scratch []byte
	return &rowWriter{
		w: w, size: rowSize(s.width, s.samples, 8*s.size),
		appendRow: func(out, row []byte) ([]byte, error) {
			scratch = append(scratch[:0], row...)
			out, dst := extend(out, len(row))
			convert(s, dst, scratch)
			return out, nil
		},
		appendEnd: func(out, rest []byte) ([]byte, error) { return append(out, rest...), nil },
	}
}

func (p tiffPredictor) unpack(l *lesson) (candidates, error) {
	if l.rowSize() == 0 || l.Bits%8 != 0 || !slices.Contains(p.sizes, l.Bits/8) {
		return nil, errGeometry
	}
	s := sampleLayout{l.Width, l.Samples, l.Bits / 8, l.BigEndian}
	return only(choice.Append(nil, s.width, s.samples, s.size, choice.Flag(s.bigEndian))), l.convertAll(s.writer(l, p.undo))
}

func (p tiffPredictor) pack(w io.Writer, c *choice.Reader) io.WriteCloser {
	s := sampleLayout{c.Int(1, maxCount), c.Int(1, maxSamples), c.Int(1, maxBits/8), c.Flag()}
	c.Require(slices.Contains(p.sizes, s.size))
	return s.writer(w, p.apply)
}
