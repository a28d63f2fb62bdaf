package rebuild

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash"
	"hash/adler32"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/deflate"
)

var (
	errHeader   = errors.New("the header is invalid")
	errChecksum = errors.New("the checksum is wrong")
)

// Compress appends a raw Deflate stream of src, with a preset dictionary that
// may be nil. It is quick for small inputs. Its bytes may differ between
// releases; any inflater that takes a dictionary reads them.
func Compress(dst, src, dictionary []byte) []byte { return deflate.Compress(dst, src, dictionary) }

// inflate unpacks the Deflate stream at the lesson's position into w, and moves past it.
func (l *lesson) inflate(w io.Writer, o *deflate.Outline) error {
	if l.inflater == nil {
		l.inflater = new(deflate.Inflater)
	}
	o.Reset()
	end, err := l.inflater.Inflate(w, l.source, l.position(), o)
	l.seek(end)
	return err
}

// expect reads a trailer, which must be the given one.
func (l *lesson) expect(trailer []byte) error {
	found := l.piece[:len(trailer)]
	if _, err := io.ReadFull(l.in, found); err != nil {
		return err
	}
	if !bytes.Equal(found, trailer) {
		return errChecksum
	}
	return nil
}

func (l *lesson) guessDeflate(prefix []byte, hints deflate.Hints) candidates {
	return func(yield func([]byte) bool) {
		plan := l.outline.Plan()
		for settings := range l.guesser.Guesses(&l.outline, hints) {
			if !yield(plan.AppendChoices(bytes.Clone(prefix), settings, false)) {
				return
			}
		}
	}
}

func unpackDeflate(l *lesson) (candidates, error) {
	return l.guessDeflate(nil, deflate.Hints{Effort: deflate.Default}), l.inflate(l, &l.outline)
}

func packDeflate(w io.Writer, c *choice.Reader) io.WriteCloser { return newDeflater(w, c) }

func newDeflater(w io.Writer, c *choice.Reader) *deflate.Writer {
	deflater := deflate.NewWriter(w, c)
	if trial, ok := w.(*comparer); ok && trial.equal == 0 {
		deflater.Expect(&trial.outline)
	}
	return deflater
}

func unpackZlib(l *lesson) (candidates, error) {
	const deflateMethod, hasDictionary = 8, 0x20
	var header [2]byte
	if _, err := io.ReadFull(l.in, header[:]); err != nil {
		return nil, err
	}
	if header[0]&0x8f != deflateMethod || header[1]&hasDictionary != 0 || binary.BigEndian.Uint16(header[:])%31 != 0 {
		return nil, errHeader
	}
	sum := adler32.New()
	if err := l.inflate(io.MultiWriter(l, sum), &l.outline); err != nil {
		return nil, err
	}
	hints := deflate.Hints{Effort: deflate.Effort(header[1] >> 6), WindowBits: int(header[0]>>4) + 8}
	return l.guessDeflate(choice.AppendBytes(nil, header[:]), hints), l.expect(sum.Sum(nil))
}

// A framedWriter puts a header before a Deflate stream, and sums up the plain bytes for a trailer.
type framedWriter struct {
	*deflate.Writer
	w      io.Writer
	header []byte // nil once written
	sum    hash.Hash32
}

func (f *framedWriter) Write(p []byte) (int, error) {
	if f.header != nil {
		if _, err := f.w.Write(f.header); err != nil {
			return 0, err
		}
		f.header = nil
	}
	_, _ = f.sum.Write(p) // a hash never fails
	return f.Writer.Write(p)
}

func (f *framedWriter) closeWith(trailer []byte) error {
	_, err := f.Write(nil)
	if err == nil {
		err = f.Close()
	}
	if err == nil {
		_, err = f.w.Write(trailer)
	}
	return err
}

type zlibWriter struct{ framedWriter }

func packZlib(w io.Writer, c *choice.Reader) io.WriteCloser {
	header := c.Bytes()
	return &zlibWriter{framedWriter{newDeflater(w, c), w, header, adler32.New()}}
}

func (z *zlibWriter) Close() error { return z.closeWith(z.sum.Sum(nil)) }
