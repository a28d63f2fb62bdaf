package specdecoder

import (
	"math/bits"
)

type bitReader struct {
	payload []byte
	at      int // in bits
}

func (r *bitReader) bits(n int) int {
	require(r.at+n <= 8*len(r.payload), "reading past the end of the payload")
	value := 0
	for i := range n {
		value |= int(r.payload[r.at/8]>>(r.at%8)&1) << i
		r.at++
	}
	return value
}

func (r *bitReader) flag() bool { return r.bits(1) == 1 }

// zeros counts the zero bits before the next one bit, and consumes both.
func (r *bitReader) zeros() int {
	n := 0
	for !r.flag() {
		n++
	}
	return n
}

func (r *bitReader) gamma() int {
	k := r.zeros()
	require(k <= 31, "gamma too long")
	return 1<<k + r.bits(k) - 1
}

// padding skips to the end of the byte and returns what follows.
func (r *bitReader) padding() []byte {
	r.at = (r.at + 7) / 8 * 8
	return r.payload[r.at/8:]
}

func unfold(u int) int {
	if u%2 == 0 {
		return u / 2
	}
	return -(u + 1) / 2
}

type levelList []int

func readLevelList(r *bitReader, t tile) levelList {
	count := r.gamma() + 1
	levels := levelList{r.gamma()}
	for gap := 1; len(levels) < count; {
		gap += unfold(r.gamma())
		require(gap >= 1, "gap below 1")
		levels = append(levels, levels[len(levels)-1]+gap)
	}
	require(t.fits(levels[count-1]), "level does not fit")
	return levels
}

// replaceRanks turns a tile of ranks into one of samples.
func (l levelList) replaceRanks(t tile) {
	for i, rank := range t.cells {
		require(rank < len(l), "rank beyond the levels")
		t.cells[i] = l[rank]
	}
}

type codeword struct{ length, value int }

// A prefixCode gives each codeword's symbol.
type prefixCode map[codeword]int

// canonicalCode assigns codewords to the symbols whose length is from shortest
// to longest, and reports whether they use up all the room.
func canonicalCode(lengths []int, shortest, longest int) (code prefixCode, complete bool) {
	code = prefixCode{}
	next := 0
	for length := shortest; length <= longest; length++ {
		next *= 2
		for symbol := range lengths {
			if lengths[symbol] == length {
				code[codeword{length, next}] = symbol
				next++
			}
		}
	}
	require(next <= 1<<longest, "no room for all codewords")
	return code, next == 1<<longest
}

func (c prefixCode) read(bits func(n int) int) (symbol, length int) {
	for word := (codeword{}); word.length <= 32; word = (codeword{word.length + 1, 2*word.value + bits(1)}) {
		if symbol, found := c[word]; found {
			return symbol, word.length
		}
	}
	panic(invalid("bits that match no codeword"))
}

// iverson is the page's [c].
func iverson(c bool) int {
	if c {
		return 1
	}
	return 0
}

func bitsIn(n int) int       { return bits.Len(uint(n)) }
func abs(n int) int          { return max(n, -n) }
func mod(a, m int) int       { return (a%m + m) % m }
func ceilDiv(a, b int) int   { return (a + b - 1) / b }
func median(a, b, c int) int { return max(min(a, b), min(max(a, b), c)) }
