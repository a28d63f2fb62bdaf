package wavefront

import (
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// tokenCounts holds how often each value and run token occurs in one context.
type tokenCounts [valueEscape]uint32

func (c *tokenCounts) total() (total uint32) {
	for _, count := range c {
		total += count
	}
	return total
}

// escapes says what a code must cover beyond the tokens that were counted.
type escapes struct {
	valueBits uint // all values of so many bits, if not zero
	runs      bool
}

// build makes c the code for the counts.
func (c *code) build(counts *tokenCounts, unseen escapes) {
	c.size, c.grain = 0, 0
	total, highest := counts.total(), firstRunSymbol-1
	if total == 0 && unseen.valueBits == 0 {
		return
	}
	for highest > 0 && counts[highest] == 0 {
		highest--
	}
	c.chooseGrain(counts, total)
	base, _ := kernel.TokenRange(highest)
	c.escapeBits = max(uint(bits.Len32(base)), unseen.valueBits, 1)

	var weights [codeSymbols]uint32
	for token, count := range counts {
		if count > 0 {
			weights[c.symbolOf(token)] += count
		}
	}
	if unseen.valueBits > 0 {
		weights[valueEscape]++
	}
	if unseen.runs {
		weights[runEscape]++
	}
	c.escapeRare(&weights, total, 0, firstRunSymbol)
	c.escapeRare(&weights, total, firstRunSymbol, valueEscape)
	c.assignLengths(&weights)
}

// chooseGrain merges the low values as long as the first group stays rare.
func (c *code) chooseGrain(counts *tokenCounts, total uint32) {
	if total == 0 || slices.Max(counts[firstRunSymbol:]) > 0 {
		return
	}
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
