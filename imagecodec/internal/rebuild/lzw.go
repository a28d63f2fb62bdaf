package rebuild

import (
	"errors"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/lzw"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

func unpackLZW(l *lesson) (candidates, error) {
	const longestEnding = 4 // bytes
	if l.lzw == nil {
		l.lzw = new(lzw.Reader)
	}
	r, style := l.lzw, lzw.Style{NoFirstClear: true}
	var lifetimes []int
	r.OnClear = func(strings int) {
		if strings == 0 {
			style.NoFirstClear = false
		} else if len(lifetimes) < choice.MaxSize/8 {
			lifetimes = append(lifetimes, strings)
		}
	}
	r.Reset(l.in)
	if err := l.copyFrom(l, r, l.plainSize()); err != nil {
		return nil, err
	}
	// Once the rows are complete, a missing or garbled end code is no fault, and must not pass for data.
	var surplus io.Writer = l
	if l.size > 0 && l.source.Size()-l.position() <= longestEnding {
		surplus = io.Discard
	}
	if _, err := io.CopyBuffer(surplus, r, l.piece); err != nil && (l.plainSize() == 0 || errors.Is(err, ErrLimit)) {
		return nil, err
	}
	style.Old = r.Old()
	return guessLZW(style, lifetimes, r.Strings()), nil
}

// guessLZW is given the numbers of strings before each clear code, and after the last.
func guessLZW(style lzw.Style, lifetimes []int, rest int) candidates {
	usual := lzw.Lifetime
	if len(lifetimes) > 0 {
		usual = slices.Max(lifetimes)
	}
	if rest > usual {
		usual = 0
	}
	for len(lifetimes) > 0 && lifetimes[len(lifetimes)-1] == usual {
		lifetimes = lifetimes[:len(lifetimes)-1]
	}
	var list choice.Runs
	for _, n := range lifetimes {
		list.Add(n)
	}
	choices := func(ending lzw.Ending, watchRatio bool, lifetime int) []byte {
		return choice.Append(nil, choice.Flag(style.Old), choice.Flag(style.NoFirstClear), choice.Flag(watchRatio), int(ending), lifetime)
	}
	var all [][]byte
	if len(lifetimes) > 0 || 0 < usual && usual < lzw.Lifetime {
		all = append(all, choices(lzw.EndCode, true, lzw.Lifetime))
	}
	for ending := range lzw.NoEndCode + 1 {
		all = append(all, list.AppendTo(choices(ending, false, usual)))
	}
	return only(all...)
}

var lzwEncoders reuse.Pool[lzw.Encoder]

type lzwWriter struct {
	w         io.Writer
	encoder   *lzw.Encoder
	lifetimes choice.RunReader
}

func packLZW(w io.Writer, c *choice.Reader) io.WriteCloser {
	z := &lzwWriter{w, lzwEncoders.Get(), choice.RunReader{Reader: c}}
	style := lzw.Style{Old: c.Flag(), NoFirstClear: c.Flag(), WatchRatio: c.Flag(), Ending: lzw.Ending(c.Int(0, int(lzw.NoEndCode)))}
	usual := c.Int(0, lzw.MaxLifetime)
	style.Lifetime = func() int {
		if n, ok := z.lifetimes.Next(1, lzw.MaxLifetime); ok {
			return n
		}
		return usual
	}
	z.encoder.Start(z.encoder.Out[:0], style)
	return z
}

func (z *lzwWriter) Write(p []byte) (int, error) {
	z.encoder.Add(p)
	return len(p), drain(z.w, &z.encoder.Out)
}

func (z *lzwWriter) Close() error {
	z.encoder.Finish()
	return errors.Join(drain(z.w, &z.encoder.Out), z.lifetimes.Finish())
}

func (z *lzwWriter) Release() { lzwEncoders.Put(z.encoder) }
