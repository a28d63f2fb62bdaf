package pattern

import (
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
)

// The bilevel model keeps rows as one bit a sample, high bits first, after a
// byte of margin. It goes through them a span at a time. A window is the word
// that holds a span and its neighbours:
//
//	bit 63      55                            7       0
//	    | margin |            span            | margin |
//
// A sample whose W, NW, N and NE are equal is flat, and is expected to repeat
// them. Any other is a question, in the context of these samples:
//
//	      o o o o     two rows up
//	  o o o o o o     one row up
//	o o o o ?
const (
	margin = 8
	span   = 64 - 2*margin

	leftBits, upBits, up2Bits = 4, 6, 4
	upReach, up2Reach         = 3, 1 // how far to the left those rows' samples begin
)

// A window has its first sample in the top bit.
type window uint64

func windowAt(row []byte, x int) window { return window(binary.BigEndian.Uint64(row[uint(x)/8:])) }

// first returns the first n samples.
func (w window) first(n uint) uint64 { return uint64(w) >> (64 - n) }

// uneven marks the samples that differ from the one to their left or right.
func (w window) uneven() window { return (w ^ w>>1) | (w ^ w<<1) }

// bilevelState is the bilevel model's scratch memory.
type bilevelState struct {
	estimates    [1 << (leftBits + upBits + up2Bits)]estimate
	unpacker     sample.BitUnpacker
	rows         []byte
	row, up, up2 []byte
	ranks        []byte // one row of a tile of two-byte samples
}

func (b *bilevelState) reset(width int) {
	n := width/8 + 8
	b.rows, b.ranks = zeroed(b.rows, 3*n), zeroed(b.ranks, width)
	b.row, b.up, b.up2 = b.rows[:n], b.rows[n:2*n], b.rows[2*n:]
	clear(b.estimates[:])
}

// samples returns the current row without its margin.
func (b *bilevelState) samples() []byte { return b.row[margin/8:] }

func (b *bilevelState) nextRow() { b.row, b.up, b.up2 = b.up2, b.row, b.up }

// estimate takes the samples to the left in the low bits of left, and windows that begin with those above.
func (b *bilevelState) estimate(left uint64, up, up2 window) *estimate {
	return &b.estimates[left%(1<<leftBits)|up.first(upBits)<<leftBits|up2.first(up2Bits)<<(leftBits+upBits)]
}
