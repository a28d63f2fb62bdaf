// Package bitio reads and writes the bit fields of the default coder's tiles,
// least significant bit first.
package bitio

import (
	"encoding/binary"
	"math/bits"
)

// A Writer appends bit fields to a byte slice.
type Writer struct {
	buf     []byte
	pending uint64
	count   uint // bits in pending, below 32 between calls
}

// NewWriter returns a Writer that appends to dst.
func NewWriter(dst []byte) Writer { return Writer{buf: dst} }

// Write appends v, which must fit in n ≤ 32 bits.
func (w *Writer) Write(v uint32, n uint) {
	w.pending |= uint64(v) << (w.count & 63)
	w.count += n
	if w.count >= 32 {
		w.buf = binary.LittleEndian.AppendUint32(w.buf, uint32(w.pending))
		w.pending >>= 32
		w.count -= 32
	}
}

// WriteFlag appends one bit.
func (w *Writer) WriteFlag(set bool) {
	if set {
		w.Write(1, 1)
	} else {
		w.Write(0, 1)
	}
}

// WriteGamma appends v < 2^31 as k zeros, a one, and the k bits of v+1 below its top one.
func (w *Writer) WriteGamma(v uint32) {
	k := uint(bits.Len32(v+1)) - 1
	w.Write(1<<k, k+1)
	w.Write(v+1-1<<k, k)
}

// Bytes returns the slice so far, which lacks up to 31 pending bits.
func (w *Writer) Bytes() []byte { return w.buf }

// Finish pads the last byte with zeros and returns the whole slice.
func (w *Writer) Finish() []byte {
	for n := int(w.count); n > 0; n -= 8 {
		w.buf = append(w.buf, byte(w.pending))
		w.pending >>= 8
	}
	w.count = 0
	return w.buf
}

// A Reader reads bit fields. Past the end it yields zeros, so a loop of bounded
// length need only ask [Reader.Overrun] once, afterwards.
type Reader struct {
	buf []byte
	pos uint // in bits
}

// NewReader returns a Reader at the start of src.
func NewReader(src []byte) Reader { return Reader{buf: src} }

// Peek returns at least the next 57 bits without consuming them.
func (r *Reader) Peek() uint64 {
	if i := r.pos >> 3; i+8 <= uint(len(r.buf)) {
		return binary.LittleEndian.Uint64(r.buf[i:]) >> (r.pos & 7)
	}
	return r.peekTail()
}

func (r *Reader) peekTail() uint64 {
	var tail [8]byte
	copy(tail[:], r.buf[min(r.pos>>3, uint(len(r.buf))):])
	return binary.LittleEndian.Uint64(tail[:]) >> (r.pos & 7)
}

// Skip consumes n bits.
func (r *Reader) Skip(n uint) { r.pos += n }

// Read consumes and returns n ≤ 32 bits.
func (r *Reader) Read(n uint) uint32 {
	v := r.Peek() & (1<<(n&63) - 1)
	r.pos += n
	return uint32(v)
}

// ReadFlag consumes one bit.
func (r *Reader) ReadFlag() bool { return r.Read(1) == 1 }

// ReadGamma undoes [Writer.WriteGamma]. A value too large for that counts as an overrun.
func (r *Reader) ReadGamma() uint32 {
	k := uint(bits.TrailingZeros64(r.Peek()))
	if k > 31 {
		r.pos = uint(len(r.buf))*8 + 1
		return 0
	}
	r.pos += k + 1
	return 1<<k + r.Read(k) - 1
}

// Overrun reports whether more bits were consumed than the input holds.
func (r *Reader) Overrun() bool { return r.pos > uint(len(r.buf))*8 }

// Rest returns the input from the next byte boundary on.
func (r *Reader) Rest() []byte { return r.buf[min((r.pos+7)>>3, uint(len(r.buf))):] }
