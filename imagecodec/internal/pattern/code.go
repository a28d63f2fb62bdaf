package pattern

import (
	"math/bits"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
)

const (
	maxLength = 10
	symbols   = 124 // enough for any uint32
)

// split returns the symbol for a number's size and top three bits, and how many bits are left.
func split(v uint32) (symbol uint32, rawBits uint) {
	rawBits = uint(bits.Len32(v >> 3))
	return 4*uint32(rawBits) + v>>(rawBits&31), rawBits
}

// A code is a canonical Huffman code over the symbols of split.
type code struct {
	lengths []int
	words   [symbols]uint16       // first bit lowest
	table   [1 << maxLength]entry // by the next bits of the input
}

// An entry decodes one symbol. Its length is zero where no codeword matches.
type entry struct {
	length, rawBits uint8
	head            uint16 // the number without its raw bits
}

func (c *code) fit(counts []uint64) {
	for len(counts) > 0 && counts[len(counts)-1] == 0 {
		counts = counts[:len(counts)-1]
	}
	c.lengths, _ = huffman.LimitedLengths(counts, maxLength) // the limit leaves room for all symbols
	c.assignWords()
}

// assignWords reports whether the lengths leave room for all the codewords.
func (c *code) assignWords() bool {
	words, err := huffman.Canonical(c.lengths)
	for symbol, word := range words {
		c.words[symbol] = bits.Reverse16(uint16(word.Value)) >> (16 - c.lengths[symbol])
	}
	return err == nil
}

func (c *code) writeLengths(w *bitio.Writer) {
	w.WriteGamma(uint32(len(c.lengths)))
	last := 0
	for _, length := range c.lengths {
		w.WriteGamma(levels.Fold(length - last))
		last = length
	}
}

// readLengths prepares the code for decoding, and reports whether it is valid.
func (c *code) readLengths(r *bitio.Reader) bool {
	n := r.ReadGamma()
	if n > symbols {
		return false
	}
	c.lengths = c.lengths[:0]
	length := 0
	for range n {
		length += levels.Unfold(r.ReadGamma())
		if length < 0 || length > maxLength {
			return false
		}
		c.lengths = append(c.lengths, length)
	}
	if !c.assignWords() {
		return false
	}
	c.fillTable()
	return true
}

// fillTable enters the codewords by length, and doubles the table between lengths.
func (c *code) fillTable() {
	c.table[0] = entry{}
	for length := 1; length <= maxLength; length++ {
		copy(c.table[1<<(length-1):], c.table[:1<<(length-1)])
		for symbol, own := range c.lengths {
			if own == length {
				rawBits := max(symbol/4-1, 0)
				c.table[c.words[symbol]] = entry{uint8(length), uint8(rawBits), uint16(symbol - 4*rawBits)}
			}
		}
	}
}

func (c *code) write(w *bitio.Writer, v uint32) {
	symbol, rawBits := split(v)
	w.Write(uint32(c.words[symbol]), uint(c.lengths[symbol]))
	w.Write(v&(1<<rawBits-1), rawBits)
}
