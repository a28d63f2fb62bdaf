package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// An Input is an open file or pipe. Its errors do not name it: see [wording.InFile].
type Input struct {
	file     *os.File
	borrowed bool        // it is standard input, and stays open
	Info     fs.FileInfo // of a named regular file, or nil

	data   *io.SectionReader // if the input can be read at any offset
	stream *bufio.Reader     // if it cannot
	spool  *temporary

	read   atomic.Int64      // bytes so far
	OnRead func(total int64) // may be nil; may be called on any goroutine
}

// Open opens a file, or standard input for "-".
func Open(c *terminal.Console, name string) (_ *Input, err error) {
	in := &Input{file: c.In, borrowed: name == wording.StandardStream}
	if !in.borrowed {
		if in.file, err = os.Open(name); err != nil {
			return nil, err
		}
	}
	if err := in.examine(); err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

// OpenRegular opens a file by a name that never stands for standard input.
func OpenRegular(name string) (*Input, error) {
	if name == wording.StandardStream {
		name = InFolder(".", name)
	}
	return Open(&terminal.Console{}, name)
}

func (in *Input) examine() error {
	info, err := in.file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("is a folder")
	case terminal.Is(in.file):
		return errors.New("is a terminal; name a file or use a pipe")
	case !info.Mode().IsRegular():
		in.stream = bufio.NewReader(meter{in, in.file})
		return nil
	case !in.borrowed:
		in.Info = info
	}
	start, err := in.file.Seek(0, io.SeekCurrent)
	in.data = io.NewSectionReader(meter{in, in.file}, start, max(info.Size()-start, 0))
	return err
}

// Close releases the input.
func (in *Input) Close() {
	if in.spool != nil {
		in.spool.remove()
	}
	if !in.borrowed {
		_ = in.file.Close() // it was only read
	}
}

// Size returns the length of the input or, for a pipe, what has been read of it.
func (in *Input) Size() int64 {
	if in.data != nil {
		return in.data.Size()
	}
	return in.read.Load()
}

// Head returns up to n bytes from the start, without using them up.
func (in *Input) Head(n int) []byte {
	// A read error comes back when the input is read in earnest.
	if in.data == nil {
		head, _ := in.stream.Peek(n)
		return head
	}
	head := make([]byte, n)
	n, _ = in.data.ReadAt(head, 0)
	return head[:n]
}

// Stream returns the input from its start, which a pipe can do only once.
func (in *Input) Stream() io.Reader {
	if in.data != nil {
		return io.NewSectionReader(in.data, 0, in.data.Size())
	}
	return in.stream
}

// Seekable returns the whole input. It copies a pipe to a temporary file, which
// unlike memory has room for any input.
func (in *Input) Seekable() (_ *io.SectionReader, err error) {
	if in.data != nil {
		return in.data, nil
	}
	var size int64
	if in.spool, err = createScratch(); err == nil {
		size, err = io.Copy(in.spool.file, in.stream)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot copy the input to %s: %w", os.TempDir(), wording.Cause(err))
	}
	in.read.Store(0)
	in.data = io.NewSectionReader(meter{in, in.spool.file}, 0, size)
	return in.data, nil
}

// A meter counts what is read from a file.
type meter struct {
	in   *Input
	file *os.File
}

func (m meter) Read(p []byte) (int, error) { return m.count(m.file.Read(p)) }

func (m meter) ReadAt(p []byte, offset int64) (int, error) { return m.count(m.file.ReadAt(p, offset)) }

func (m meter) count(n int, err error) (int, error) {
	if total := m.in.read.Add(int64(n)); m.in.OnRead != nil {
		m.in.OnRead(total)
	}
	return n, err
}
