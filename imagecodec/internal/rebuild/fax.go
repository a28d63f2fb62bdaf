package rebuild

import (
	"bufio"
	"errors"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/fax"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

const (
	maxFaxWidth    = 1 << 20
	maxFill        = 1<<12 - 1 // bits before an end-of-line code
	twoDimensional = 1         // in T4Options
)

func (s Stage) faxForm() fax.Form {
	switch {
	case s.Kind == Group4:
		return fax.Group4
	case s.Kind == Group3 && s.T4Options&twoDimensional != 0:
		return fax.Group3TwoD
	case s.Kind == Group3:
		return fax.Group3
	case s.WordAligned:
		return fax.WordAligned
	}
	return fax.ByteAligned
}

func unpackFax(l *lesson) (candidates, error) {
	if l.Width < 1 || l.Width > maxFaxWidth || l.Height < 1 {
		return nil, errGeometry
	}
	var d fax.Decoder
	var frames []fax.Frame
	d.Reset(l.in, l.faxForm(), l.Width)
	row, out := make([]byte, rowSize(l.Width, 1, 1)), bufio.NewWriter(l)
	for range l.Height {
		if err := d.ReadRow(row); err != nil {
			return nil, err
		}
		if d.DamagedRows > 0 {
			return nil, errors.New("a row is damaged")
		}
		if _, err := out.Write(row); err != nil {
			return nil, err
		}
		if l.Kind == Group3 && len(frames) < maxFaxWidth {
			frames = append(frames, d.Frame)
		}
	}
	switch l.Kind {
	case Group4:
		return only(choice.Append(nil, l.Width, 1), choice.Append(nil, l.Width, 0)), out.Flush()
	case Group3:
		return only(appendFrames(choice.Append(nil, l.Width, int(l.T4Options&twoDimensional)), frames)), out.Flush()
	}
	return only(choice.Append(nil, l.Width, choice.Flag(l.WordAligned))), out.Flush()
}

// appendFrames appends the usual frame, and for each row how its frame differs.
func appendFrames(dst []byte, frames []fax.Frame) []byte {
	aligned := !slices.ContainsFunc(frames, func(f fax.Frame) bool { return !f.Aligned })
	interval := 1 + slices.IndexFunc(frames[1:], func(f fax.Frame) bool { return f.Runs })
	dst = choice.Append(dst, choice.Flag(frames[0].EOL), choice.Flag(aligned), interval)
	var list choice.Runs
	usual := 0 // rows that are listed only if an unusual one follows
	for y, f := range frames {
		if aligned {
			f.Fill &^= 7
		}
		v := 2*f.Fill + choice.Flag(f.EOL && f.Runs != usesRuns(y, interval))
		if v == 0 {
			usual++
			continue
		}
		for ; usual > 0; usual-- {
			list.Add(0)
		}
		list.Add(v)
	}
	return list.AppendTo(dst)
}

// usesRuns reports whether row y is usually coded by itself. An interval of 0 is endless.
func usesRuns(y, interval int) bool { return y == 0 || interval > 0 && y%interval == 0 }

func faxWriter(w io.Writer, form fax.Form, width int, marked bool, frame func() fax.Frame) io.WriteCloser {
	e := new(fax.Encoder)
	e.Reset(form, width)
	return &rowWriter{
		w: w, size: rowSize(width, 1, 1),
		appendRow: func(out, row []byte) ([]byte, error) { return e.AppendRow(out, row, frame()), nil },
		appendEnd: func(out, rest []byte) ([]byte, error) {
			if len(rest) > 0 {
				return nil, choice.ErrMisfit
			}
			return e.AppendEnd(out, marked), nil
		},
	}
}

func noFrame() fax.Frame { return fax.Frame{} }

func packFaxRLE(w io.Writer, c *choice.Reader) io.WriteCloser {
	width := c.Int(1, maxFaxWidth)
	return faxWriter(w, Stage{Kind: FaxRLE, WordAligned: c.Flag()}.faxForm(), width, false, noFrame)
}

func packGroup4(w io.Writer, c *choice.Reader) io.WriteCloser {
	return faxWriter(w, fax.Group4, c.Int(1, maxFaxWidth), c.Flag(), noFrame)
}

func packGroup3(w io.Writer, c *choice.Reader) io.WriteCloser {
	width, options := c.Int(1, maxFaxWidth), uint32(c.Int(0, twoDimensional))
	eol, aligned, interval := c.Flag(), c.Flag(), c.Int(0, maxCount)
	list, y := choice.RunReader{Reader: c}, -1
	return faxWriter(w, Stage{Kind: Group3, T4Options: options}.faxForm(), width, false, func() fax.Frame {
		v, _ := list.Next(0, 2*maxFill+1)
		y++
		return fax.Frame{EOL: eol, Aligned: aligned, Fill: v / 2, Runs: usesRuns(y, interval) != (v%2 == 1)}
	})
}
