package container

import (
	"encoding/binary"
	"errors"
	"io"
)

// A stream reads records one after another. It knows nothing of their order.
type stream struct {
	framing
	in    input
	chain chain
}

// What to do with a record's body.
type bodyUse int

const (
	skipBody bodyUse = iota
	checkBody
	keepBody // check it, and append it to a buffer
)

type record struct {
	head
	offset int64 // of the head
	body   []byte
	sum    uint32
}

// The faults of a stream, besides io.ErrUnexpectedEOF. Its user knows which record to name.
var (
	errHead = errors.New("wrong checksum at the start of")
	errBody = errors.New("wrong checksum in")
)

// peekHead returns the next head and its size.
func (s *stream) peekHead() (h head, size int, err error) {
	data, err := s.in.peek(headWindowBytes)
	if err != nil {
		return h, 0, err
	}
	switch h, size = s.parseHead(data); size {
	case headCut:
		return h, 0, io.ErrUnexpectedEOF
	case headDamaged:
		return h, 0, errHead
	}
	return h, size, nil
}

// takeRecord passes the record whose head was peeked.
func (s *stream) takeRecord(h head, size int, use bodyUse, dst []byte) (rec record, err error) {
	rec = record{head: h, offset: s.in.offset}
	sum := checksum(s.seed(h), s.in.take(size))
	switch use {
	case skipBody:
		err = s.in.skip(h.length)
	case checkBody:
		sum, err = s.in.pass(h.length, sum)
	case keepBody:
		if rec.body, err = s.in.read(dst, h.length); err == nil {
			sum = checksum(sum, rec.body[len(dst):])
		}
	}
	if err != nil {
		return rec, err
	}
	stored, err := s.in.peek(checksumBytes)
	if err != nil {
		return rec, err
	}
	if len(stored) < checksumBytes {
		return rec, io.ErrUnexpectedEOF
	}
	s.chain.add(s.in.take(checksumBytes))
	if rec.sum = binary.LittleEndian.Uint32(stored); use != skipBody && sum != rec.sum {
		return rec, errBody
	}
	return rec, nil
}

// intactAt returns the body of the record at an offset, if it is intact and of the given type.
func (s *stream) intactAt(offset int64, typ byte) (body []byte, ok bool) {
	if s.in.seek(offset) != nil {
		return nil, false
	}
	h, size, err := s.peekHead()
	if err != nil || h.typ != typ {
		return nil, false
	}
	if rec, err := s.takeRecord(h, size, keepBody, nil); err == nil {
		return rec.body, true
	}
	return nil, false
}

// explain turns a stream's fault into an error that names the place.
func explain(err error, place string) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return truncated("the file ends in %s", place)
	case errors.Is(err, errHead) || errors.Is(err, errBody):
		return damaged("%v %s", err, place)
	}
	return err
}
