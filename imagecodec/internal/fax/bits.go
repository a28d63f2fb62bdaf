package fax

import (
	"errors"
	"io"
)

// A bitReader reads high bits first, and zeros once its source has ended.
type bitReader struct {
	src     io.ByteReader
	err     error
	window  uint64 // the next bits, from the top
	count   uint8  // bits in window
	padding int    // zeros made up so far
	phase   uint8  // bits consumed, modulo 256
}

func (r *bitReader) peek(n uint8) uint32 {
	if r.count < n {
		r.refill()
	}
	return uint32(r.window >> (64 - n))
}

func (r *bitReader) refill() {
	for ; r.count <= 56; r.count += 8 {
		var b byte
		if r.err == nil {
			b, r.err = r.src.ReadByte()
		}
		if r.err != nil {
			b, r.padding = 0, r.padding+8
		}
		r.window |= uint64(b) << (56 - r.count)
	}
}

func (r *bitReader) take(n uint8) uint32 {
	v := r.peek(n)
	r.window, r.count, r.phase = r.window<<n, r.count-n, r.phase+n
	return v
}

func (r *bitReader) symbol(c *code) (int, bool) {
	m := c.matches[r.peek(c.longest)]
	r.take(m.length)
	return int(m.symbol), m.length > 0
}

func (r *bitReader) align(bits uint8) { r.take(-r.phase % bits) }

// skipPastEOL skips anything up to the next end-of-line code, its fill bits and the code. It counts the fill bits.
func (r *bitReader) skipPastEOL() (fill int) {
	for r.peek(eolZeros) != 0 {
		r.take(1)
	}
	for fill = -eolZeros; !r.overrun() && r.take(1) == 0; {
		fill++
	}
	return fill
}

// overrun reports whether made-up zeros have been consumed.
func (r *bitReader) overrun() bool { return r.padding > int(r.count) }

// exhausted reports whether too little data is left for the longest codeword.
func (r *bitReader) exhausted() bool {
	r.refill()
	return int(r.count)-r.padding <= int(endOfLine.length)
}

func (r *bitReader) failure() error {
	if errors.Is(r.err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return r.err
}

// A bitWriter appends high bits first.
type bitWriter struct {
	out     []byte
	window  uint64
	count   uint8 // bits in window
	written uint8 // bits so far, modulo 256
}

func (w *bitWriter) put(c codeword) {
	w.window, w.count, w.written = w.window<<c.length|uint64(c.bits), w.count+c.length, w.written+c.length
	for w.count >= 8 {
		w.count -= 8
		w.out = append(w.out, byte(w.window>>w.count))
	}
}

// pad writes zeros, so that a boundary of the given size comes ahead bits later.
func (w *bitWriter) pad(boundary, ahead uint8) { w.put(codeword{0, -(w.written + ahead) % boundary}) }
