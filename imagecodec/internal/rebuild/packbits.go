package rebuild

import (
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/packbits"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

// readPackets unpacks size bytes and the rest of the last packet. It returns a function that finds the choices.
func (l *lesson) readPackets(size int64, rowSize int) (func() []byte, error) {
	var actual packets
	var total int64
	start := l.size
	r := &packbits.Reader{Src: l.in, OnPacket: func(header byte) {
		actual.add(int(header))
		total += int64(packbits.Length(header))
	}}
	err := l.copyFrom(l, r, size)
	if err == nil {
		err = l.copyFrom(l, r, total-size)
	}
	// Each rule may start afresh in each row or not, and use the longest packet or not.
	style := func(variant int) packetStyle {
		return packetStyle{packbits.Rule(variant / 2 % int(packbits.Rules)), packbits.Longest - variant/2/int(packbits.Rules), rowSize * (1 - variant%2)}
	}
	return func() []byte {
		variant, corrections := l.fewestCorrections(io.NewSectionReader(l.stored, start, total), actual, 4*int(packbits.Rules),
			func(variant int, correct corrector) io.WriteCloser {
				return &packetWriter{w: io.Discard, packetStyle: style(variant), correct: correct}
			})
		s := style(variant)
		return append(choice.Append(nil, int(s.rule), packbits.Longest-s.longest, s.rowSize), corrections...)
	}, err
}

func unpackPackBits(l *lesson) (candidates, error) {
	if l.plainSize() == 0 {
		return nil, errGeometry
	}
	choices, err := l.readPackets(l.plainSize(), l.rowSize())
	return lazily(choices), err
}

type packetStyle struct {
	rule    packbits.Rule
	longest int
	rowSize int // 0 if rows do not matter
}

type packetWriter struct {
	w io.Writer
	packetStyle
	x            int
	correct      corrector
	waiting, out []byte
}

func packPackBits(w io.Writer, c *choice.Reader) io.WriteCloser {
	style := packetStyle{packbits.Rule(c.Int(0, int(packbits.Rules)-1)), packbits.Longest - c.Int(0, packbits.Longest-2), c.Int(0, maxRowSize)}
	return &packetWriter{w: w, packetStyle: style, correct: readCorrections(c, math.MaxUint8)}
}

func (p *packetWriter) Write(data []byte) (int, error) {
	p.waiting = append(p.waiting, data...)
	return len(data), p.packUntil(packbits.Lookahead)
}

func (p *packetWriter) Close() error { return p.packUntil(0) }

// packUntil packs until at most so many bytes are left waiting.
func (p *packetWriter) packUntil(left int) error {
	data := p.waiting
	for len(data) > left {
		visible := data
		if p.rowSize > 0 {
			visible = data[:min(len(data), p.rowSize-p.x)]
		}
		header := byte(p.correct(int(p.rule.Header(visible, p.longest))))
		n := packbits.Length(header)
		if n > len(data) {
			return choice.ErrMisfit
		}
		p.out, data = packbits.AppendPacket(p.out, header, data), data[n:]
		if p.x += n; p.x >= p.rowSize {
			p.x %= max(p.rowSize, 1)
		}
	}
	p.waiting = append(p.waiting[:0], data...)
	return drain(p.w, &p.out)
}
