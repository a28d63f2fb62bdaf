package lists

import (
	"math/bits"
	"slices"
)

// A Precision is how many bits below a number's top one belong to its token. The rest are raw.
type Precision uint

const (
	precisionBits = 4
	maxPrecision  = 1<<precisionBits - 1
	maxTokens     = 1 << 16
)

// Token returns v's token. Tokens count up from 0 without gaps.
func (p Precision) Token(v uint32) uint32 {
	raw := p.rawBits(v)
	return uint32(raw)<<(p&31) + v>>(raw&31)
}

func (p Precision) rawBits(v uint32) uint { return uint(bits.Len32(v >> 1 >> (p & 31))) }

// first returns a token's least number.
func (p Precision) first(token uint32) uint32 {
	raw := max(token>>p, 1) - 1
	return (token - raw<<p) << raw
}

// A histogram counts the tokens of a list.
type histogram struct {
	Precision
	counts []uint32
}

// newHistogram is as precise as the list is long enough to pay for.
func newHistogram(numbers []uint32) histogram {
	const tokensPerNumber, fewTokens = 4, 256
	largest, p := slices.Max(numbers), Precision(maxPrecision)
	for int(p.Token(largest)) >= min(tokensPerNumber*len(numbers)+fewTokens, maxTokens) || p > 0 && largest>>p == 0 {
		p--
	}
	h := histogram{p, make([]uint32, p.Token(largest)+1)}
	for _, v := range numbers {
		h.counts[p.Token(v)]++
	}
	return h
}

// commonest looks only at the numbers that have a token to themselves.
func (h histogram) commonest() (number uint32, count int) {
	exact := h.counts[:min(len(h.counts), 2<<h.Precision)]
	most := slices.Max(exact)
	return uint32(slices.Index(exact, most)), int(most)
}

// cheapest returns the histogram at the precision that makes the list smallest.
func (h histogram) cheapest() histogram {
	best, least := h, h.cost()
	for h.Precision > 0 {
		h = h.coarser()
		if cost := h.cost(); cost < least {
			best, least = h, cost
		}
	}
	return best
}

func (h histogram) coarser() histogram {
	p := h.Precision - 1
	counts := make([]uint32, p.Token(h.first(uint32(len(h.counts)-1)))+1)
	for token, count := range h.counts {
		counts[p.Token(h.first(uint32(token)))] += count
	}
	return histogram{p, counts}
}

func (h histogram) cost() int64 { return h.Cost(h.counts) }

// Bit is the unit of [Precision.Cost] and [Log2].
const Bit = 1 << 16

// Cost estimates the size of a list with these counts of tokens.
func (p Precision) Cost(counts []uint32) int64 {
	const headerBits = 24
	cost, total, lastRoot := int64(headerBits*Bit), uint32(0), 0
	for token, count := range counts {
		if count == 0 && total == 0 {
			continue
		}
		root := rootOf(count)
		cost += int64(bits.Len(uint(max(root-lastRoot, lastRoot-root)))*3/2+1) * Bit
		if lastRoot = root; count > 0 {
			cost += int64(count) * (int64(max(token>>p, 1)-1)*Bit - Log2(count))
			total += count
		}
	}
	return cost + int64(total)*Log2(max(total, 1))
}

// Log2 returns the logarithm of v > 0 in units of [Bit]. It uses integers only, so that every processor chooses alike.
func Log2(v uint32) int64 {
	whole := bits.Len32(v) - 1
	fraction := v << 1 << (31 - whole)
	below, above := logTable[fraction>>24], logTable[fraction>>24+1]
	return int64(whole)*Bit + int64(below+(above-below)*(fraction>>8&0xFFFF)>>16)
}

// logTable holds the logarithms of 1 to 2 in steps of 1/256. Squaring a number
// doubles its logarithm, so each squaring shows one more bit of it.
var logTable = func() (table [257]uint32) {
	const one = 1 << 30
	for i := range 256 {
		x := uint64(256+i) * one / 256
		for range 16 {
			x = x * x / one
			bit := x / (2 * one)
			table[i], x = table[i]<<1|uint32(bit), x>>bit
		}
	}
	table[256] = Bit
	return table
}()
