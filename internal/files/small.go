package files

import (
	"bufio"
	"io"
	"os"
	"sync"
)

// smallFileBytes is the size up to which a file is read, or written, in one system call.
const smallFileBytes = 128 << 10

var smallBuffers = sync.Pool{New: func() any { return new([smallFileBytes]byte) }}

// A smallFile serves a reader's many short reads from one read of the whole file.
type smallFile struct {
	mu     sync.Mutex // a reader that has failed may still read ahead when the file is released
	file   *os.File
	size   int64
	buffer *[smallFileBytes]byte
	err    error
}

func (s *smallFile) ReadAt(p []byte, offset int64) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.buffer == nil && s.err == nil {
		s.buffer = smallBuffers.Get().(*[smallFileBytes]byte)
		_, s.err = s.file.ReadAt(s.buffer[:s.size], 0)
	}
	if s.err != nil {
		return 0, s.err
	}
	n := copy(p, s.buffer[min(offset, s.size):s.size])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

func (s *smallFile) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.buffer != nil {
		smallBuffers.Put(s.buffer)
	}
	s.buffer, s.err = nil, os.ErrClosed
}

var writeBuffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, smallFileBytes) }}
