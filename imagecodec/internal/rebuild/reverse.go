package rebuild

import (
	"io"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

func unpackReversed(l *lesson) (candidates, error) {
	return only(nil), l.convertAll(&reverser{w: l})
}

func packReversed(w io.Writer, _ *choice.Reader) io.WriteCloser { return &reverser{w: w} }

type reverser struct {
	w   io.Writer
	out []byte
}

func (r *reverser) Write(p []byte) (int, error) {
	r.out, _ = extend(r.out[:0], len(p))
	for i, b := range p {
		r.out[i] = bits.Reverse8(b)
	}
	return r.w.Write(r.out)
}

func (*reverser) Close() error { return nil }
