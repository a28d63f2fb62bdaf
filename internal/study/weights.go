package study

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/huffman/extended"
	"github.com/imghuff/imghuff/huffman/golomb"
	"github.com/imghuff/imghuff/huffman/tunstall"
	"github.com/imghuff/imghuff/internal/typed"
)

// What coders learn from a message, they must work out from probabilities where there are only weights.

// weights returns the histogram indexed by symbol.
func (s *source) weights() []uint64 {
	weights := make([]uint64, int(s.histogram[len(s.histogram)-1].Symbol)+1)
	for _, bin := range s.histogram {
		weights[bin.Symbol] = bin.Count
	}
	return weights
}

// likelyBlocks lists every block, weighted by the product of its symbols' probabilities.
func (s *source) likelyBlocks(size int) (blocks []extended.Block, scale float64, err error) {
	if math.Pow(float64(len(s.histogram)), float64(size)) > typed.MaxSymbols {
		return nil, 0, fmt.Errorf("%d symbols make more than %d blocks of %d", len(s.histogram), typed.MaxSymbols, size)
	}
	var products []*big.Rat
	total := int64(s.histogram.Total())
	var extend func(block []uint16, product *big.Rat)
	extend = func(block []uint16, product *big.Rat) {
		if len(block) == size {
			blocks, products = append(blocks, extended.Block{Symbols: slices.Clone(block)}), append(products, product)
			return
		}
		for _, bin := range s.histogram {
			extend(append(block, bin.Symbol), new(big.Rat).Mul(product, big.NewRat(int64(bin.Count), total)))
		}
	}
	extend(nil, big.NewRat(1, 1))
	weights := typed.InUnits(products)
	for i := range blocks {
		blocks[i].Count = weights.Units[i]
	}
	return blocks, weights.Scale, nil
}

// tunstallBits chooses a codeword size. With weights alone a larger one is
// always better, so it takes the least that has room for an expansion.
func (s *source) tunstallBits() int {
	if s.symbols != nil {
		return tunstall.BestBits(s.symbols)
	}
	return max(bits.Len(uint(2*len(s.histogram)-2)), 1)
}

// expectUse weights a dictionary's words by their probabilities, and returns the symbols that this stands for.
func (t *Table) expectUse() (symbols uint64) {
	t.scale = 1 << 43 // leaves room for words of a million symbols
	for row := range t.Counts {
		t.Counts[row] = uint64(t.Expected(row)*t.scale + 0.5)
		symbols += t.Counts[row] * uint64(t.wordLength(row))
	}
	return symbols
}

// golombM returns the parameter that costs least.
func (s *source) golombM() int {
	if s.symbols != nil {
		return golomb.BestM(s.symbols)
	}
	best, least := 1, math.Inf(1)
	for m := range len(s.weights()) {
		cost := 0.0
		for _, bin := range s.histogram {
			cost += float64(bin.Count) * float64(golomb.Length(bin.Symbol, m+1))
		}
		if cost < least {
			best, least = m+1, cost
		}
	}
	return best
}
