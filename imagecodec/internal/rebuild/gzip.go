package rebuild

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/deflate"
)

const (
	gzipMagic  = "\x1f\x8b\x08"
	maxMembers = 1 << 18
	// shortGzip is the size up to which a stream is first tried without its last matches spelled out.
	shortGzip = 32 << 10
)

// The flags of a gzip header.
const (
	gzipHeaderCRC = 2 << iota
	gzipExtra
	gzipName
	gzipComment
)

type gzipMember struct {
	header []byte
	size   int64
	plan   deflate.Plan
}

func gzipTrailer(crc uint32, size int64) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, crc), uint32(size))
}

func (l *lesson) readGzipHeader() (header []byte, err error) {
	read := func(n int) []byte {
		var part []byte
		if header, part = extend(header, n); err == nil {
			_, err = io.ReadFull(l.in, part)
		}
		return part
	}
	if read(10); err == nil && string(header[:len(gzipMagic)]) != gzipMagic {
		return nil, errHeader
	}
	flags := header[3]
	if flags&gzipExtra != 0 {
		read(int(binary.LittleEndian.Uint16(read(2))))
	}
	for _, text := range []byte{gzipName, gzipComment} {
		for flags&text != 0 && err == nil && read(1)[0] != 0 {
			if len(header) > choice.MaxSize {
				return nil, errHeader
			}
		}
	}
	if flags&gzipHeaderCRC != 0 {
		read(2)
	}
	return header, err
}

func (l *lesson) unpackMember(o *deflate.Outline) (gzipMember, error) {
	header, err := l.readGzipHeader()
	if err != nil {
		return gzipMember{}, err
	}
	sum := crc32.NewIEEE()
	if err := l.inflate(io.MultiWriter(l, sum), o); err != nil {
		return gzipMember{}, err
	}
	return gzipMember{header, o.Size, o.Plan()}, l.expect(gzipTrailer(sum.Sum32(), o.Size))
}

// unpackGzip takes it that one program wrote all members, and guesses by the first.
func unpackGzip(l *lesson) (candidates, error) {
	var members []gzipMember
	var later deflate.Outline
	described := 0
	for o := &l.outline; ; o = &later {
		member, err := l.unpackMember(o)
		if err != nil {
			return nil, err
		}
		if described <= choice.MaxSize && len(members) <= maxMembers { // else no candidate is valid
			members, described = append(members, member), described+len(member.header)+member.plan.Size()
		}
		if next, _ := l.in.Peek(len(gzipMagic)); string(next) != gzipMagic {
			break
		}
	}
	hints := deflate.Hints{Effort: deflate.Default}
	switch members[0].header[8] {
	case 2:
		hints.Effort = deflate.Best
	case 4:
		hints.Effort = deflate.Fastest
	}
	short := l.position() <= int64(len(members))*shortGzip
	return func(yield func([]byte) bool) {
		for settings := range l.guesser.Guesses(&l.outline, hints) {
			if short && !yield(gzipChoices(members, settings, false)) || !yield(gzipChoices(members, settings, true)) {
				return
			}
		}
	}, nil
}

func gzipChoices(members []gzipMember, settings deflate.Settings, spellTails bool) (choices []byte) {
	for i, m := range members {
		choices = choice.AppendBytes(choice.AppendBytes(choices, m.header), m.plan.AppendChoices(nil, settings, spellTails))
		if i < len(members)-1 {
			choices = binary.AppendUvarint(choices, uint64(m.size))
		}
	}
	return choices
}

type gzipWriter struct {
	w          io.Writer
	choices    *choice.Reader
	member     framedWriter
	members    int
	size, left int64 // of the member's plain bytes
	last       bool
}

func packGzip(w io.Writer, c *choice.Reader) io.WriteCloser {
	g := &gzipWriter{w: w, choices: c}
	g.open()
	return g
}

func (g *gzipWriter) open() {
	c := g.choices
	header, inner := c.Bytes(), choice.NewReader(c.Bytes())
	g.member = framedWriter{newDeflater(g.w, inner), g.w, header, crc32.NewIEEE()}
	if g.size, g.left, g.last = 0, math.MaxInt64, !c.More(); !g.last {
		g.left = c.Int64(0, math.MaxInt64)
	}
	g.members++
	c.Require(inner.Err() == nil && g.members <= maxMembers)
}

func (g *gzipWriter) closeMember() error {
	return g.member.closeWith(gzipTrailer(g.member.sum.Sum32(), g.size))
}

// skipFull moves on to a member that has room.
func (g *gzipWriter) skipFull() error {
	for g.left == 0 && g.choices.Err() == nil {
		if err := g.closeMember(); err != nil {
			return err
		}
		g.Release()
		g.open()
	}
	return g.choices.Err()
}

func (g *gzipWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		if err = g.skipFull(); err == nil {
			part := min(int64(len(p)-n), g.left)
			_, err = g.member.Write(p[n:][:part])
			n, g.size, g.left = n+int(part), g.size+part, g.left-part
		}
	}
	return n, err
}

func (g *gzipWriter) Close() error {
	if err := g.skipFull(); err != nil {
		return err
	}
	if !g.last {
		return choice.ErrMisfit
	}
	return g.closeMember()
}

func (g *gzipWriter) Release() { g.member.Release() }
