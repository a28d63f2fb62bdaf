package rebuild

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

const (
	frameHeaderSize = 64
	maxSegments     = 15
	maxSegmentGap   = 1 << 12
)

func unpackFrame(l *lesson) (candidates, error) {
	planeSize := Stage{Width: l.Width, Height: l.Height, Samples: 1, Bits: 8}.plainSize()
	if planeSize == 0 {
		return nil, errGeometry
	}
	header := make([]byte, frameHeaderSize)
	if _, err := io.ReadFull(l.in, header); err != nil {
		return nil, err
	}
	field := func(i int) int64 { return int64(binary.LittleEndian.Uint32(header[4*i:])) }
	if field(0) < 1 || field(0) > maxSegments {
		return nil, errHeader
	}
	type segment struct {
		gap     bytes.Buffer
		size    int64
		choices func() []byte
	}
	segments := make([]segment, field(0))
	for i := range segments {
		s, gap, start := &segments[i], field(i+1)-l.position(), l.size
		if gap < 0 || gap > maxSegmentGap {
			return nil, errHeader
		}
		err := l.copyN(&s.gap, gap)
		if err == nil {
			s.choices, err = l.readPackets(planeSize, l.Width)
		}
		if s.size = l.size - start; err != nil {
			return nil, err
		}
		if s.size != planeSize {
			return nil, errGeometry
		}
	}
	var padding bytes.Buffer // to an even length
	if l.position()%2 == 1 && l.position() < l.source.Size() {
		if err := l.copyN(&padding, 1); err != nil {
			return nil, err
		}
	}
	return lazily(func() []byte {
		choices := choice.Append(binary.AppendUvarint(nil, uint64(planeSize)), len(segments))
		choices = choice.AppendBytes(choices, bytes.TrimRight(header, "\x00"))
		for _, s := range segments {
			choices = choice.AppendBytes(choice.AppendBytes(choices, s.gap.Bytes()), s.choices())
		}
		return choice.AppendBytes(choices, padding.Bytes())
	}), nil
}

type frameWriter struct {
	w               io.Writer
	choices, inner  *choice.Reader
	planeSize, left int64
	segments        int // not yet begun
	segment         io.WriteCloser
	out             []byte
}

func packFrame(w io.Writer, c *choice.Reader) io.WriteCloser {
	f := &frameWriter{w: w, choices: c, planeSize: c.Int64(1, math.MaxInt64), segments: c.Int(1, maxSegments), out: make([]byte, frameHeaderSize)}
	header := c.Bytes()
	c.Require(copy(f.out, header) == len(header))
	return f
}

// finishSegment also writes the bytes that follow it.
func (f *frameWriter) finishSegment() error {
	if f.segment != nil {
		if err := f.segment.Close(); err != nil {
			return err
		}
		f.choices.Require(f.inner.Finish() == nil)
	}
	f.out = append(f.out, f.choices.Bytes()...)
	return drain(f.w, &f.out)
}

func (f *frameWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		switch {
		case f.left > 0:
			part := min(int64(len(p)-n), f.left)
			_, err = f.segment.Write(p[n:][:part])
			n, f.left = n+int(part), f.left-part
		case f.segments == 0:
			err = choice.ErrMisfit
		default:
			err = f.finishSegment()
			f.inner = choice.NewReader(f.choices.Bytes())
			f.segment, f.left, f.segments = packPackBits(f.w, f.inner), f.planeSize, f.segments-1
		}
	}
	return n, err
}

func (f *frameWriter) Close() error {
	if f.left > 0 || f.segments > 0 {
		return choice.ErrMisfit
	}
	return f.finishSegment()
}
