package files

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/imghuff/imghuff/internal/spool"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// An Input is an open file or pipe. Its errors do not name it: see [wording.InFile].
type Input struct {
	Info   fs.FileInfo       // of a named regular file, or nil
	OnRead func(total int64) // may be nil; may be called on any goroutine

	file     *os.File
	borrowed bool // it is standard input, and stays open

	data   *io.SectionReader // if the input can be read at any offset
	stream *bufio.Reader     // if it cannot
	small  smallFile
	spool  spool.Spool
	read   atomic.Int64 // bytes so far
}

// Open opens a file, or standard input for "-".
func Open(c *terminal.Console, name string) (*Input, error) {
	if name != wording.StandardStream {
		return OpenNamed(name)
	}
	in := &Input{file: c.In, borrowed: true}
	if err := in.examine(); err != nil {
		return nil, err
	}
	return in, nil
}

// OpenNamed opens a file by a name that never stands for standard input.
func OpenNamed(name string) (*Input, error) {
	file, err := openFile(name, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	in := &Input{file: file}
	if err := in.examine(); err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

func (in *Input) examine() error {
	info, err := in.file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("is a folder")
	case !info.Mode().IsRegular() && terminal.Is(in.file):
		return errors.New("is a terminal; name a file or use a pipe")
	case !info.Mode().IsRegular():
		in.stream = bufio.NewReaderSize(meter{in: in, stream: in.file}, streamBuffer)
		return nil
	}
	var start int64
	var data io.ReaderAt = in.file
	if in.borrowed {
		start, err = in.file.Seek(0, io.SeekCurrent)
	} else if in.Info = info; info.Size() <= smallFileBytes {
		in.small.file, in.small.size, data = in.file, info.Size(), &in.small
	}
	in.data = io.NewSectionReader(meter{in: in, data: data}, start, max(info.Size()-start, 0))
	return err
}

// streamBuffer is what a pipe holds on Linux.
const streamBuffer = 64 << 10

// Close releases the input.
func (in *Input) Close() {
	in.small.release()
	_ = in.spool.Close() // it has no errors
	if !in.borrowed {
		_ = in.file.Close() // it was only read
	}
}

// CheckUnchanged fails if the file has been written to since it was opened.
func (in *Input) CheckUnchanged() error {
	if in.Info == nil {
		return nil
	}
	info, err := in.file.Stat()
	if err == nil && (info.Size() != in.Info.Size() || !info.ModTime().Equal(in.Info.ModTime())) {
		return errors.New("the file changed while it was read")
	}
	return err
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

// Seekable returns the whole input. A long pipe goes to a temporary file, which
// unlike memory has room for any input.
func (in *Input) Seekable() (*io.SectionReader, error) {
	if in.data == nil {
		if _, err := io.Copy(&in.spool, in.stream); err != nil {
			return nil, err
		}
		in.read.Store(0)
		in.data = io.NewSectionReader(meter{in: in, data: &in.spool}, 0, in.spool.Size())
	}
	return in.data, nil
}

// A meter counts what is read from a stream, or from data.
type meter struct {
	in     *Input
	stream io.Reader
	data   io.ReaderAt
}

func (m meter) Read(p []byte) (int, error) { return m.count(m.stream.Read(p)) }

func (m meter) ReadAt(p []byte, offset int64) (int, error) { return m.count(m.data.ReadAt(p, offset)) }

func (m meter) count(n int, err error) (int, error) {
	if total := m.in.read.Add(int64(n)); m.in.OnRead != nil {
		m.in.OnRead(total)
	}
	return n, err
}
