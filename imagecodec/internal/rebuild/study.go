package rebuild

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/lzw"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/deflate"
)

// pieceSize is how many bytes are handled at a time.
const pieceSize = 32 << 10

// A Buffer receives plain bytes and reads them back. It starts empty.
type Buffer interface {
	io.Writer
	io.ReaderAt
}

// A Student keeps scratch memory and what worked last, since the next strip
// most likely has the same settings. The zero value is ready. It is not for
// concurrent use.
type Student struct {
	in            *bufio.Reader
	piece, packed []byte

	inflater *deflate.Inflater
	outline  deflate.Outline
	guesser  deflate.Guesser
	lzw      *lzw.Reader
	variant  int // of a run-length rule
}

// A lesson is one stream that is being unpacked. Writing to it adds plain bytes.
type lesson struct {
	*Student
	Stage
	source      *io.SectionReader
	plain       io.Writer
	size, limit int64
	stored      io.ReaderAt // the plain bytes; nil if no choices are wanted
}

func (l *lesson) Write(p []byte) (int, error) {
	if int64(len(p)) > l.limit-l.size {
		return 0, ErrLimit
	}
	n, err := l.plain.Write(p)
	l.size += int64(n)
	return n, err
}

// position returns how many packed bytes have been taken from in.
func (l *lesson) position() int64 {
	offset, _ := l.source.Seek(0, io.SeekCurrent)
	return offset - int64(l.in.Buffered())
}

// seek makes in go on from offset.
func (l *lesson) seek(offset int64) {
	_, _ = l.source.Seek(offset, io.SeekStart) // only a negative offset fails
	l.in.Reset(l.source)
}

// copyN passes n packed bytes to w.
func (l *lesson) copyN(w io.Writer, n int64) error { return l.copyFrom(w, l.in, n) }

func (l *lesson) copyFrom(w io.Writer, r io.Reader, n int64) error {
	for n > 0 {
		piece := l.piece[:min(n, pieceSize)]
		if _, err := io.ReadFull(r, piece); err != nil {
			return err
		}
		if _, err := w.Write(piece); err != nil {
			return err
		}
		n -= int64(len(piece))
	}
	return nil
}

func (s *Student) begin(stage Stage, packed *io.SectionReader, plain io.Writer, limit int64) *lesson {
	if s.in == nil {
		s.in, s.piece, s.packed = bufio.NewReaderSize(nil, pieceSize), make([]byte, pieceSize), make([]byte, pieceSize)
	}
	stage.Samples = max(stage.Samples, 1)
	l := &lesson{Student: s, Stage: stage, source: io.NewSectionReader(packed, 0, packed.Size()), plain: plain, limit: limit}
	l.seek(0)
	return l
}

func (l *lesson) unpack() (candidates, error) {
	if !l.Kind.Known() {
		return nil, l.Kind.explain(ErrUnknownKind)
	}
	all, err := methods[l.Kind].unpack(l)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return all, l.Kind.explain(err)
}

// Unpack unpacks at most limit bytes into plain, and returns how many bytes of packed that used.
func Unpack(stage Stage, packed *io.SectionReader, plain io.Writer, limit int64) (used int64, err error) {
	l := new(Student).begin(stage, packed, plain, limit)
	_, err = l.unpack()
	return l.position(), err
}

// Study unpacks at most limit bytes into plain and finds the writer's choices.
// It returns a step only if NewWriter made exactly the first used bytes of
// packed from it. The rest of packed is the caller's to keep.
func (s *Student) Study(stage Stage, packed *io.SectionReader, plain Buffer, limit int64) (step Step, used int64, err error) {
	l := s.begin(stage, packed, plain, limit)
	l.stored = plain
	all, err := l.unpack()
	if err != nil {
		return Step{}, 0, err
	}
	for choices := range all {
		step = Step{stage.Kind, choices}
		c := comparer{lesson: l}
		err := c.try(step)
		if c.failure != nil {
			return Step{}, 0, c.failure
		}
		if err == nil {
			return step, c.equal, nil
		}
	}
	return Step{}, 0, stage.Kind.explain(ErrUnknownWriter)
}

var errDiffers = errors.New("the rebuilt stream differs")

// A comparer accepts only the bytes of the packed stream.
type comparer struct {
	*lesson
	equal   int64
	failure error // of reading, which is no fault of the choices
}

func (c *comparer) try(step Step) error {
	w, err := NewWriter(c, step)
	if err != nil {
		return err
	}
	for offset := int64(0); offset < c.size && err == nil; offset += pieceSize {
		piece := c.piece[:min(c.size-offset, pieceSize)]
		if err = c.read(c.stored, piece, offset); err == nil {
			_, err = w.Write(piece)
		}
	}
	return errors.Join(err, w.Close())
}

func (c *comparer) read(from io.ReaderAt, p []byte, offset int64) error {
	if n, err := from.ReadAt(p, offset); n < len(p) {
		c.failure = err
		return err
	}
	return nil
}

func (c *comparer) Write(p []byte) (int, error) {
	if int64(len(p)) > c.source.Size()-c.equal {
		return 0, errDiffers
	}
	for piece := range slices.Chunk(p, pieceSize) {
		original := c.packed[:len(piece)]
		if err := c.read(c.source, original, c.equal); err != nil {
			return 0, err
		}
		if !bytes.Equal(piece, original) {
			return 0, errDiffers
		}
		c.equal += int64(len(piece))
	}
	return len(p), nil
}

func only(choices ...[]byte) candidates { return slices.Values(choices) }

func lazily(choices func() []byte) candidates {
	return func(yield func([]byte) bool) { yield(choices()) }
}
