// Package deflate writes the very Deflate streams that zlib, GNU gzip and
// libdeflate write, and takes streams apart to learn how they were written.
//
// A compressor makes three sorts of decision. Which matches to take is
// imitated by a parser, and which code lengths to use by a code builder. Where
// blocks end, and their types, differ between versions and cost only a few
// bytes to record, so they are part of the choices.
package deflate

import "math/bits"

const (
	minMatch   = 3
	maxMatch   = 258
	windowSize = 1 << 15
	maxStored  = 1<<16 - 1

	endOfBlock      = 256
	literalSymbols  = 286
	distanceSymbols = 30
	headerSymbols   = 19
	maxCodeLength   = 15
)

// The types of block.
const (
	stored = iota
	fixed
	dynamic
	blockTypes
)

// The header's symbols for runs of code lengths.
const (
	repeatLast = 16 + iota
	fewZeros
	manyZeros
)

var (
	headerOrder     = [headerSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	headerExtraBits = [headerSymbols]uint{repeatLast: 2, fewZeros: 3, manyZeros: 7}
	shortestRun     = [headerSymbols]int{repeatLast: 3, fewZeros: 3, manyZeros: 11}
)

// A token is a literal byte, or a match as distance<<9 | length.
type token uint32

const noMatch token = 0

func match(length, distance int) token { return token(distance<<9 | length) }

func (t token) isLiteral() bool { return t < 1<<9 }
func (t token) length() int     { return int(t % (1 << 9)) }
func (t token) distance() int   { return int(t >> 9) }

// lengthSymbol returns the symbol of a match's length, and how many extra bits follow it.
func lengthSymbol(length int) (symbol int, extra uint) {
	if length == maxMatch {
		return literalSymbols - 1, 0
	}
	v := uint(length - minMatch)
	extra = uint(bits.Len(v|4) - 3)
	return endOfBlock + 1 + int(4*extra+v>>extra), extra
}

// distanceSymbol is the same for distances.
func distanceSymbol(distance int) (symbol int, extra uint) {
	v := uint(distance - 1)
	extra = uint(bits.Len(v|2) - 2)
	return int(2*extra + v>>(extra&15)), extra
}

// codeLengths holds the two codes of a block.
type codeLengths struct {
	literals  [literalSymbols + 2]uint8
	distances [distanceSymbols + 2]uint8
}

func (c *codeLengths) setFixed() {
	for symbol := range c.literals {
		switch {
		case 144 <= symbol && symbol < 256:
			c.literals[symbol] = 9
		case 256 <= symbol && symbol < 280:
			c.literals[symbol] = 7
		default:
			c.literals[symbol] = 8
		}
	}
	for symbol := range c.distances {
		c.distances[symbol] = 5
	}
}

// A codeword is its bits, first bit lowest, above five bits of length.
type codeword uint32

func (c codeword) bits() uint64 { return uint64(c >> 5) }
func (c codeword) length() uint { return uint(c % 32) }

// assignCodewords fills words with the canonical code, and counts the codewords of each length.
func assignCodewords(words []codeword, lengths []uint8) (counts [maxCodeLength + 1]int) {
	for _, n := range lengths {
		if n > 0 {
			counts[n]++
		}
	}
	var next [maxCodeLength + 1]int
	for n := 1; n <= maxCodeLength; n++ {
		next[n] = 2 * (next[n-1] + counts[n-1])
	}
	for symbol, n := range lengths {
		if words[symbol] = 0; n > 0 {
			words[symbol] = codeword(bits.Reverse16(uint16(next[n]))>>(16-n))<<5 | codeword(n)
			next[n]++
		}
	}
	return counts
}
