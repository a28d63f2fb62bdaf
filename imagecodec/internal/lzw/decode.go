package lzw

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
)

var errCode = errors.New("invalid LZW code")

// An entry is a string: a shorter one whose length is a multiple of 8, and up to 8 more bytes.
type entry struct {
	tail         uint64 // first byte lowest
	head, length uint16
	first        byte
}

// A Reader decodes either style. A full table may go on being used.
type Reader struct {
	// OnClear, if set, is told how many strings came before each clear code.
	OnClear func(strings int)

	src *bufio.Reader
	err error
	old bool
	growth
	window uint64
	bits   uint8

	table   [tableSize]entry
	last    uint16 // code
	spill   [tableSize + 8]byte
	pending []byte // the part of spill that is still to be read
}

// Reset starts a stream.
func (r *Reader) Reset(src *bufio.Reader) {
	// The old style shows in the opening clear code.
	start, _ := src.Peek(2)
	r.old = len(start) == 2 && start[0] == 0 && start[1]&1 == 1
	r.src, r.err, r.growth, r.window, r.bits, r.pending = src, nil, newGrowth(r.old), 0, 0, nil
	for b := range clearCode {
		r.table[b] = entry{tail: uint64(b), length: 1, first: byte(b)}
	}
}

// Old reports whether the stream is in the old style.
func (r *Reader) Old() bool { return r.old }

// Strings returns how many strings were read since the last clear code.
func (r *Reader) Strings() int { return r.strings }

func (r *Reader) Read(p []byte) (int, error) {
	n := copy(p, r.pending)
	r.pending = r.pending[n:]
	for n < len(p) && r.err == nil {
		switch code := r.readCode(); {
		case r.err != nil:
		case code == endCode:
			r.err = io.EOF
		case code == clearCode:
			if r.OnClear != nil {
				r.OnClear(r.strings)
			}
			r.growth = newGrowth(r.old)
		case int(code) >= firstFree+r.strings:
			r.err = errCode
		default:
			n += r.putString(p[n:], code)
		}
	}
	if n > 0 || len(r.pending) > 0 {
		return n, nil
	}
	return 0, r.err
}

func (r *Reader) readCode() uint16 {
	for ; r.bits < r.width; r.bits += 8 {
		b, err := r.src.ReadByte()
		if err != nil {
			if r.err = err; errors.Is(err, io.EOF) {
				r.err = io.ErrUnexpectedEOF
			}
			return 0
		}
		if r.old {
			r.window |= uint64(b) << (r.bits & 63)
		} else {
			r.window = r.window<<8 | uint64(b)
		}
	}
	r.bits -= r.width
	code := r.window >> (r.bits & 63)
	if r.old {
		code, r.window = r.window, r.window>>(r.width&63)
	}
	return uint16(code) & (1<<(r.width&15) - 1)
}

// putString completes the entry that the last code began, and writes the code's string to p, as far as it fits.
func (r *Reader) putString(p []byte, code uint16) int {
	if next := firstFree + r.strings - 1; r.strings > 0 && next < tableSize {
		e := r.table[r.last%tableSize]
		b := e.first
		if int(code) != next {
			b = r.table[code%tableSize].first
		}
		if e.length%8 == 0 {
			e.head, e.tail = r.last, 0
		}
		e.tail |= uint64(b) << (e.length % 8 * 8)
		e.length++
		r.table[next] = e
	}
	r.last = code
	r.count()
	r.strings = min(r.strings, MaxLifetime)
	e := &r.table[code%tableSize]
	length, dst := int(e.length), p
	fits := length+8 <= len(p)
	if !fits {
		dst = r.spill[:]
	}
	for i := (length - 1) &^ 7; i >= 0; i, e = i-8, &r.table[e.head%tableSize] {
		binary.LittleEndian.PutUint64(dst[i:], e.tail)
	}
	if fits {
		return length
	}
	n := copy(p, dst[:length])
	r.pending = dst[n:length]
	return n
}
