package container

import (
	"errors"
	"io"
	"slices"
)

const (
	// Long bodies bypass the buffer, so a small one costs little and keeps skipping cheap.
	inputBufferBytes = 1024
	// firstBodyBytes is the most that is allocated on a length's word alone.
	firstBodyBytes = 1 << 20
	// passBytes is the step in which a body that nobody keeps is read.
	passBytes = 32 << 10
)

// input is a buffered stream that skips by seeking where it can. Its methods
// report an early end as io.ErrUnexpectedEOF.
type input struct {
	source io.Reader
	seeker io.Seeker // nil once known not to work, as on a pipe
	offset int64     // of the next byte, from the start of the .hfi file

	ahead  []byte // read from source but not yet taken; it lies in buffer
	buffer []byte
	ended  bool // source has nothing after ahead
}

func newInput(r io.Reader) input {
	seeker, _ := r.(io.Seeker)
	return input{source: r, seeker: seeker}
}

// peek returns the next n bytes, or fewer at the end of the stream.
func (in *input) peek(n int) ([]byte, error) {
	if have := len(in.ahead); have < n && !in.ended {
		size := max(n, inputBufferBytes)
		in.buffer = slices.Grow(in.buffer[:0], size)[:size]
		copy(in.buffer, in.ahead)
		got, err := io.ReadAtLeast(in.source, in.buffer[have:], n-have)
		in.ahead = in.buffer[:have+got]
		in.ended = err == io.EOF || err == io.ErrUnexpectedEOF
		if err != nil && !in.ended {
			return nil, err
		}
	}
	return in.ahead[:min(n, len(in.ahead))], nil
}

// take passes up to n bytes of those that have been read, and returns them.
func (in *input) take(n int) []byte {
	taken := in.ahead[:min(n, len(in.ahead))]
	in.ahead, in.offset = in.ahead[len(taken):], in.offset+int64(len(taken))
	return taken
}

// read appends n bytes to dst, which grows only as fast as data arrives.
func (in *input) read(dst []byte, n int) ([]byte, error) {
	taken := in.take(n)
	dst = append(slices.Grow(dst, min(n, firstBodyBytes)), taken...)
	for got := len(taken); got < n; {
		step := min(n-got, max(got, firstBodyBytes, cap(dst)-len(dst)))
		start := len(dst)
		dst = slices.Grow(dst, step)[:start+step]
		if _, err := io.ReadFull(in.source, dst[start:]); err != nil {
			return nil, unexpected(err)
		}
		got, in.offset = got+step, in.offset+int64(step)
	}
	return dst, nil
}

// pass reads n bytes without keeping them, and continues sum over them.
func (in *input) pass(n int, sum uint32) (uint32, error) {
	for n > 0 {
		data, err := in.peek(min(n, passBytes))
		if err == nil && len(data) == 0 {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return 0, err
		}
		sum, n = checksum(sum, in.take(len(data))), n-len(data)
	}
	return sum, nil
}

// skip passes n bytes. Seeking past the end shows at the next read.
func (in *input) skip(n int) error {
	if in.seek(in.offset+int64(n)) == nil {
		return nil
	}
	in.seeker = nil
	_, err := in.pass(n, 0)
	return err
}

var errCannotSeek = errors.New("the input cannot seek")

func (in *input) seek(offset int64) error {
	distance := offset - in.offset
	if distance >= 0 && distance <= int64(len(in.ahead)) {
		in.take(int(distance))
		return nil
	}
	if in.seeker == nil {
		return errCannotSeek
	}
	if _, err := in.seeker.Seek(distance-int64(len(in.ahead)), io.SeekCurrent); err != nil {
		return err
	}
	in.offset, in.ahead, in.ended = offset, nil, false
	return nil
}

// seekEnd goes to the end, so that offset is the file's size.
func (in *input) seekEnd() error {
	if in.seeker == nil {
		return errCannotSeek
	}
	here, err := in.seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	end, err := in.seeker.Seek(0, io.SeekEnd)
	if err == nil {
		in.offset, in.ahead, in.ended = in.offset+int64(len(in.ahead))+end-here, nil, true
	}
	return err
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
