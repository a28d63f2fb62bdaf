package container

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"
)

const scanWindowBytes = 1 << 16

// A scanner looks for records at any offset of a file. After a read error it
// behaves as if the file had ended, and keeps the error.
type scanner struct {
	framing
	signed bool // the signature is intact

	r           io.ReadSeeker
	start, size int64
	err         error

	window   []byte
	windowAt int64
	body     []byte

	// patience is how many more bytes may be read for records that prove
	// damaged. It keeps a file full of false heads from taking quadratic time.
	patience int64
}

// A location is where an intact record lies.
type location struct {
	head
	body int64 // offset
	sum  uint32
}

func (l location) end() int64 { return l.body + int64(l.length) + checksumBytes }

func newScanner(r io.ReadSeeker) (*scanner, error) {
	start, err := r.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, err
	}
	end, err := r.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	s := &scanner{r: r, start: start, size: end - start, patience: 16*(end-start) + 4*MaxTileBytes}
	version, err := checkSignature(string(s.peek(0, signatureBytes)))
	s.framing, s.signed = newFraming(cmp.Or(version, Version)), err == nil
	return s, nil
}

func (s *scanner) has(offset int64) bool { return s.err == nil && offset < s.size }

// peek returns n bytes, or fewer at the end. They last until the next call.
func (s *scanner) peek(offset int64, n int) []byte {
	if !s.has(offset) {
		return nil
	}
	n = int(min(int64(n), s.size-offset))
	if offset < s.windowAt || offset+int64(n) > s.windowAt+int64(len(s.window)) {
		s.window, s.windowAt = s.appendBytes(s.window[:0], offset, int(min(scanWindowBytes, s.size-offset))), offset
	}
	return s.window[offset-s.windowAt:][:n]
}

func (s *scanner) appendBytes(dst []byte, offset int64, n int) []byte {
	dst = slices.Grow(dst, n)[:len(dst)+n]
	if s.err == nil {
		_, s.err = s.r.Seek(s.start+offset, io.SeekStart)
	}
	if s.err == nil {
		_, err := io.ReadFull(s.r, dst[len(dst)-n:])
		s.err = unexpected(err)
	}
	return dst
}

// recordAt returns the record at an offset, if it is plausible and intact. The
// body lasts until the next call.
func (s *scanner) recordAt(offset int64, plausible func(head) bool) (at location, body []byte, ok bool) {
	data := s.peek(offset, headWindowBytes)
	h, size := s.parseHead(data)
	at = location{head: h, body: offset + int64(size)}
	if size <= 0 || !plausible(h) || at.end() > s.size || int64(h.length) > s.patience {
		return at, nil, false
	}
	s.body = s.appendBytes(s.body[:0], at.body, h.length+checksumBytes)
	body, at.sum = s.body[:h.length], binary.LittleEndian.Uint32(s.body[h.length:])
	if s.err != nil || checksum(checksum(s.seed(h), data[:size]), body) != at.sum {
		s.patience -= int64(h.length)
		return at, nil, false
	}
	return at, body, true
}

// version1RecordAt is for a file whose signature does not say that it is of version 1.
// If it finds a record, the scanner goes on in that version.
func (s *scanner) version1RecordAt(offset int64, plausible func(head) bool) (at location, body []byte, ok bool) {
	assumed := s.framing
	s.framing = newFraming(1)
	if at, body, ok = s.recordAt(offset, plausible); !ok {
		s.framing = assumed
	}
	return at, body, ok
}
