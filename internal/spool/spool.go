// Package spool holds bytes that are needed again: a few in memory, many in a
// temporary file that has no name where the system allows that.
package spool

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/imghuff/imghuff/internal/memory"
)

// inMemory is how many bytes are held before a file is used.
const inMemory = 16 << 20

var errNoRoom = errors.New("no temporary file can be made, and the data does not fit in memory")

// A Spool is a growing file. The zero value is empty and ready; Close frees it.
type Spool struct {
	held   []byte
	file   *os.File
	noFile bool // as in a browser
	size   int64
}

// Size returns the offset after the last byte written.
func (s *Spool) Size() int64 { return s.size }

// Reader returns a reader of all that has been written.
func (s *Spool) Reader() *io.SectionReader { return io.NewSectionReader(s, 0, s.size) }

// Expect makes room in an empty spool for about so many bytes, which saves growing step by step.
func (s *Spool) Expect(size int64) {
	if s.size == 0 && size > int64(cap(s.held)) && size <= inMemory {
		s.held = make([]byte, 0, size)
		memory.Prefault(s.held[:size])
	}
}

// Write appends p.
func (s *Spool) Write(p []byte) (int, error) { return s.WriteAt(p, s.size) }

// WriteAt stores p at an offset. Bytes that are passed over read as zeros.
func (s *Spool) WriteAt(p []byte, offset int64) (int, error) {
	end := max(offset+int64(len(p)), s.size)
	if end > inMemory && s.file == nil && !s.noFile {
		if err := s.moveToFile(); err != nil {
			return 0, err
		}
	}
	if s.file != nil {
		n, err := s.file.WriteAt(p, offset)
		s.size = end
		return n, explain(err)
	}
	if end > int64(cap(s.held)) && (end > math.MaxInt32 || !memory.Fits(2*end)) {
		return 0, errNoRoom
	}
	s.held = slices.Grow(s.held, int(end)-len(s.held))[:end]
	if offset > s.size {
		clear(s.held[s.size:offset])
	}
	s.size = end
	return copy(s.held[offset:], p), nil
}

func (s *Spool) moveToFile() error {
	file, err := os.CreateTemp("", "imghuff-")
	if s.noFile = err != nil; s.noFile {
		return nil
	}
	// Where an open file can lose its name, a kill then leaves nothing behind.
	_ = os.Remove(file.Name())
	_, err = file.Write(s.held)
	s.file, s.held = file, nil
	return explain(err)
}

// ReadAt implements [io.ReaderAt]. Several goroutines may read at once.
func (s *Spool) ReadAt(p []byte, offset int64) (int, error) {
	if s.file != nil {
		return s.file.ReadAt(p, offset)
	}
	n := copy(p, s.held[min(offset, s.size):])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// Close empties the spool. It can be used again, and then reuses its memory.
func (s *Spool) Close() error {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is needed any more
		_ = os.Remove(s.file.Name())
	}
	*s = Spool{held: s.held[:0]}
	return nil
}

func explain(err error) error {
	if err != nil {
		return fmt.Errorf("holding data in a temporary file (TMPDIR names the folder): %w", err)
	}
	return nil
}
