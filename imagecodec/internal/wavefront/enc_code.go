package wavefront

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// tokenCounts holds how often each value and run token occurs in one context.
type tokenCounts [valueEscape]uint32

// used returns the counts of the value tokens and of the run tokens, each up to
// the last that occurs. Most are zero, and small tiles spend much of their time on codes.
func (c *tokenCounts) used() (values, runs []uint32) {
	return trimmed(c[:firstRunSymbol]), trimmed(c[firstRunSymbol:])
}

// trimmed cuts off the zeros at the end of a multiple of eight counts.
func trimmed(counts []uint32) []uint32 {
	for ; len(counts) >= 8; counts = counts[:len(counts)-8] {
		if last := (*[8]uint32)(counts[len(counts)-8:]); last[0]|last[1]|last[2]|last[3]|last[4]|last[5]|last[6]|last[7] != 0 {
			break
		}
	}
	for len(counts) > 0 && counts[len(counts)-1] == 0 {
		counts = counts[:len(counts)-1]
	}
	return counts
}

func sum(counts []uint32) (total uint32) {
	for _, count := range counts {
		total += count
	}
	return total
}

func (c *tokenCounts) total() uint32 { return sum(c[:]) }

// escapes says what a code must cover beyond the tokens that were counted.
type escapes struct {
	valueBits uint // all values of so many bits, if not zero
	runs      bool
}

// build makes c the code for the counts.
func (c *code) build(counts *tokenCounts, unseen escapes) {
	c.size, c.grain = 0, 0
	values, runs := counts.used()
	total := sum(values) + sum(runs)
	if total == 0 && unseen.valueBits == 0 {
		return
	}
	if total > 0 && len(runs) == 0 {
		c.chooseGrain(counts, total)
	}
	base, _ := kernel.TokenRange(max(len(values)-1, 0))
	c.escapeBits = max(uint(bits.Len32(base)), unseen.valueBits, 1)

	var weights [codeSymbols]uint32
	for token, count := range values {
		weights[c.symbolOf(token)] += count
	}
	copy(weights[firstRunSymbol:], runs)
	if unseen.valueBits > 0 {
		weights[valueEscape]++
	}
	if unseen.runs {
		weights[runEscape]++
	}
	c.escapeRare(&weights, total, 0, len(values))
	c.escapeRare(&weights, total, firstRunSymbol, firstRunSymbol+len(runs))
	c.addWords(&weights, 0, len(values))
	c.addWords(&weights, firstRunSymbol, firstRunSymbol+len(runs))
	c.addWords(&weights, valueEscape, codeSymbols)
	c.assignLengths(&weights)
}

// addWords gives c a word for each of the symbols that has a weight.
func (c *code) addWords(weights *[codeSymbols]uint32, from, to int) {
	size := c.size
	for symbol := from; symbol < to; symbol++ {
		c.words[size].symbol = uint8(symbol)
		size += int(min(weights[symbol], 1))
	}
	c.size = size
}

// chooseGrain merges the low values as long as the first group stays rare.
func (c *code) chooseGrain(counts *tokenCounts, total uint32) {
	below, token := uint32(0), 0
	for c.grain < maxGrain {
		for ; token < kernel.Token(2<<c.grain); token++ {
			below += counts[token]
		}
		if below > total/10 {
			return
		}
		c.grain++
	}
}

// escapeRare moves to the escape those symbols whose extra raw bits there cost
// less than the share of the code that even the longest codeword takes.
func (c *code) escapeRare(weights *[codeSymbols]uint32, total uint32, from, to int) {
	escape := escapeFor(from)
	_, escapeBits := c.meaning(escape)
	const describingBits = 3
	worth := 2*total>>kernel.CodeBits + describingBits
	var rare [kernel.ValueTokens]uint8
	n := 0
	for symbol := from; symbol < to; symbol++ {
		if weight := weights[symbol]; weight > 0 && weight <= worth {
			if _, rawBits := c.meaning(symbol); weight*uint32(max(escapeBits, rawBits)-rawBits+1) <= worth {
				rare[n] = uint8(symbol)
				n++
			}
		}
	}
	if n < 2 {
		return
	}
	for _, symbol := range rare[:n] {
		weights[escape] += weights[symbol]
		weights[symbol] = 0
	}
}
