package wavefront

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// A tile has some thirty codes and effort 1 has a few microseconds for each, so
// they are built in place here and not by package huffman, which allocates.

// assignLengths sets the length of every word.
func (c *code) assignLengths(weights *[codeSymbols]uint32) {
	var keys [codeSymbols]uint32 // weight<<8 | word
	sorted := keys[:c.size]
	// Weights mostly fall from word to word, so inserting from the last moves few.
	for n := range sorted {
		index := c.size - 1 - n
		key := weights[c.words[index].symbol]<<8 | uint32(index)
		for ; n > 0 && sorted[n-1] > key; n-- {
			sorted[n] = sorted[n-1]
		}
		sorted[n] = key
	}
	// Raising the lightest weights to a floor shortens the longest codewords at
	// little cost, as the escapes have left few that are so light.
	var depths [codeSymbols]uint8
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
func huffmanDepths(sorted []uint32, floor uint32, depths *[codeSymbols]uint8) uint8 {
	// Leaves and inner nodes each wait in a queue of rising weights, which ends in one too heavy to take.
	var leaves, nodes [codeSymbols + 1]uint32
	var leafParents, nodeParents, nodeDepths [codeSymbols + 1]uint8
	n := uint8(len(sorted))
	for i, key := range sorted {
		leaves[i] = max(key>>8, floor)
	}
	leaves[n] = math.MaxUint32
	var leaf, inner uint8
	for node := range n - 1 {
		nodes[node] = math.MaxUint32
		weight := uint32(0)
		for range 2 {
			// Both get the parent, as a branch would be mispredicted. The one that waits gets another later.
			leafParents[leaf], nodeParents[inner] = node, node
			takesInner := uint8((uint64(nodes[inner]) - uint64(leaves[leaf])) >> 63)
			weight += min(leaves[leaf], nodes[inner])
			leaf, inner = leaf+1-takesInner, inner+takesInner
		}
		nodes[node] = weight
	}
	for node := int(n) - 3; node >= 0; node-- {
		nodeDepths[node] = nodeDepths[nodeParents[node]] + 1
	}
	for i := range sorted {
		depths[i] = nodeDepths[leafParents[i]] + min(n-1, 1) // a lone word takes no bits
	}
	return depths[0]
}
