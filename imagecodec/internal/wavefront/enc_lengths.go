package wavefront

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// A tile has some thirty codes and effort 1 has a few microseconds for each, so
// they are built in place here and not by package huffman, which allocates.

// assignLengths gives c a word for every symbol that has a weight.
func (c *code) assignLengths(weights *[codeSymbols]uint32) {
	var keys [codeSymbols]uint32 // weight<<8 | word
	for symbol, weight := range weights {
		if weight > 0 {
			keys[c.size] = weight<<8 | uint32(c.size)
			c.add(symbol, 0)
		}
	}
	sorted := keys[:c.size]
	slices.Sort(sorted)
	// Raising the lightest weights to a floor shortens the longest codewords at
	// little cost, as the escapes have left few that are so light.
	var depths [2 * codeSymbols]uint8
	total := uint32(0)
	for _, key := range sorted {
		total += key >> 8
	}
	for floor := total >> (kernel.CodeBits + 1); huffmanDepths(sorted, floor, &depths) > kernel.CodeBits; {
		floor += floor/2 + 1
	}
	for i, key := range sorted {
		c.words[key&0xFF].length = depths[i]
	}
}

// huffmanDepths sets the depths of the leaves, lightest first, and returns the greatest.
func huffmanDepths(sorted []uint32, floor uint32, depths *[2 * codeSymbols]uint8) uint8 {
	var weights [2 * codeSymbols]uint32
	var parents [2 * codeSymbols]uint8
	n := len(sorted)
	for i, key := range sorted {
		weights[i] = max(key>>8, floor)
	}
	leaf, inner := 0, n
	for node := n; node < 2*n-1; node++ {
		for range 2 {
			child := inner
			if leaf < n && (inner == node || weights[leaf] <= weights[inner]) {
				child = leaf
				leaf++
			} else {
				inner++
			}
			weights[node] += weights[child]
			parents[child] = uint8(node)
		}
	}
	depths[2*n-2] = 0
	for node := 2*n - 3; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	return depths[0]
}
