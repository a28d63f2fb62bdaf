// Package fax codes bilevel rows in the CCITT forms that TIFF uses.
//
// golang.org/x/image/ccitt lacks the forms without end-of-line codes, Group 3
// in two dimensions, fill bits and an encoder. Those need the run and mode
// codes that it keeps private, and with them Group 4 is a few lines more.
//
// Rows are packed, high bits first. A 0 bit is what the standards call white.
package fax

import (
	"encoding/binary"
	"math/bits"
)

// A Form is one way to frame and code rows.
type Form uint8

// The forms.
const (
	ByteAligned Form = iota // runs; each row starts a byte
	WordAligned             // runs; each row starts a 16-bit word
	Group3                  // runs; each row follows an end-of-line code
	Group3TwoD              // the same, with a bit that says whether the row refers to the last
	Group4                  // every row refers to the last
)

// A row is held as the rising positions at which its colour changes, starting
// from white, so an even index is a change to black.
type changes []int

// flip changes the colour at x. Two changes in one place cancel.
func (c changes) flip(x int) changes {
	if n := len(c); n > 0 && c[n-1] == x {
		return c[:n-1]
	}
	return append(c, x)
}

// at returns change i, or width if the row has no more.
func (c changes) at(i, width int) int {
	if i < len(c) {
		return c[i]
	}
	return width
}

// after returns the index of the standard's b1: the first change right of a0
// that leaves the given colour. The search starts from the last such index.
func (c changes) after(a0, colour, last int) int {
	i := max(last-2, 0)&^1 + colour
	for i >= 2 && (i-2 >= len(c) || c[i-2] > a0) {
		i -= 2
	}
	for i < len(c) && c[i] <= a0 {
		i += 2
	}
	return i
}

// paint packs the row into dst.
func (c changes) paint(dst []byte, width int) {
	clear(dst)
	for i := 0; i < len(c) && c[i] < width; i += 2 {
		first, last := c[i], c.at(i+1, width)-1
		head, tail := byte(0xff)>>(first%8), byte(0xff)<<(7-last%8)
		if first/8 == last/8 {
			dst[first/8] |= head & tail
			continue
		}
		dst[first/8] |= head
		for j := first/8 + 1; j < last/8; j++ {
			dst[j] = 0xff
		}
		dst[last/8] |= tail
	}
}

// scan is the inverse of paint. It reuses the memory of c.
func (c changes) scan(row []byte, width int) changes {
	c = c[:0]
	var previous uint64
	for x := 0; len(row) > 0; x += 64 {
		var word [8]byte
		row = row[copy(word[:], row):]
		v := binary.BigEndian.Uint64(word[:])
		for edges := v ^ (v>>1 | previous<<63); edges != 0; {
			offset := bits.LeadingZeros64(edges)
			if offset < width-x {
				c = append(c, x+offset)
			}
			edges &^= 1 << (63 - offset)
		}
		previous = v & 1
	}
	return c
}
