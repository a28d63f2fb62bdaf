package deflate

import "slices"

const maxNodes = 2 * literalSymbols

// lengthCounts holds how many codewords have each length.
type lengthCounts [maxCodeLength + 2]int

// split moves a leaf from the deepest level above limit one level down, beside a new one.
func (c *lengthCounts) split(limit int) {
	n := limit - 1
	for c[n] == 0 {
		n--
	}
	c[n]--
	c[n+1] += 2
}

// deal gives the longest codewords to the first symbols.
func (c *lengthCounts) deal(lengths []uint8, symbols []uint16) {
	for n := maxCodeLength; n > 0; n-- {
		for _, symbol := range symbols[:c[n]] {
			lengths[symbol] = uint8(n)
		}
		symbols = symbols[c[n]:]
	}
}

// A subtree is weight<<24 | height<<16 | node. Its rank leaves the node out,
// so that between equals the shape of the heap decides, as it does in zlib.
type subtree uint64

func (s subtree) rank() uint64   { return uint64(s >> 16) }
func (s subtree) weight() uint64 { return uint64(s >> 24) }
func (s subtree) height() uint8  { return uint8(s >> 16) }
func (s subtree) node() uint16   { return uint16(s) }

// sink puts s at index i of a heap, or as far below as it belongs.
func sink(heap []subtree, i int, s subtree) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) {
			right := 0
			if heap[child+1].rank() <= heap[child].rank() {
				right = 1
			}
			child += right
		}
		if s.rank() <= heap[child].rank() {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = s
}

// zlibLengths finds the code lengths that zlib and gzip give to symbols with these counts.
func zlibLengths(lengths []uint8, counts []uint32, limit int) {
	clear(lengths)
	heap := make([]subtree, 0, literalSymbols)
	highest := -1
	for symbol, count := range counts {
		if count > 0 {
			heap, highest = append(heap, subtree(count)<<24|subtree(symbol)), symbol
		}
	}
	for len(heap) < 2 {
		spare := 0
		if highest < 2 {
			highest++
			spare = highest
		}
		heap = append(heap, 1<<24|subtree(spare))
	}
	for i := len(heap)/2 - 1; i >= 0; i-- {
		sink(heap, i, heap[i])
	}
	// The nodes in the order of joining. Pair i has the parent len(counts)+i.
	joined := make([]uint16, 0, maxNodes)
	for len(heap) > 1 {
		first, last := heap[0], heap[len(heap)-1]
		heap = heap[:len(heap)-1]
		sink(heap, 0, last)
		second := heap[0]
		height := max(first.height(), second.height()) + 1
		sink(heap, 0, subtree(first.weight()+second.weight())<<24|subtree(height)<<16|subtree(len(counts)+len(joined)/2))
		joined = append(joined, first.node(), second.node())
	}
	var depths [maxNodes]uint8
	var perLength lengthCounts
	tooDeep := 0
	for i, node := range slices.Backward(joined) {
		depth := int(depths[len(counts)+i/2]) + 1
		if depth > limit {
			depth, tooDeep = limit, tooDeep+1
		}
		if depths[node] = uint8(depth); int(node) < len(counts) {
			lengths[node] = uint8(depth)
			perLength[depth]++
		}
	}
	if tooDeep == 0 {
		return
	}
	for ; tooDeep > 0; tooDeep -= 2 {
		perLength.split(limit)
		perLength[limit]--
	}
	perLength.deal(lengths, slices.DeleteFunc(joined, func(node uint16) bool { return int(node) >= len(counts) }))
}

// libdeflateLengths is the same for libdeflate. With neverEmpty, a code without symbols has two codewords.
func libdeflateLengths(lengths []uint8, counts []uint32, limit int, neverEmpty bool) {
	clear(lengths)
	leaves := make([]uint32, 0, literalSymbols)
	for symbol, count := range counts {
		if count > 0 {
			leaves = append(leaves, count<<9|uint32(symbol))
		}
	}
	slices.Sort(leaves)
	symbols := make([]uint16, 0, literalSymbols)
	for _, leaf := range leaves {
		symbols = append(symbols, uint16(leaf%(1<<9)))
	}
	if len(symbols) < 2 {
		if len(symbols) == 1 || neverEmpty {
			lengths[0], lengths[slices.Max(append(symbols, 1))] = 1, 1
		}
		return
	}
	// Inner nodes arise in order of weight, so two queues stand in for a heap.
	var weights [literalSymbols]uint32
	var parents, depths [literalSymbols]uint16
	root, waiting := len(leaves)-2, 0
	for node := range root + 1 {
		for range 2 {
			if len(leaves) > 0 && (waiting == node || leaves[0]>>9 <= weights[waiting]) {
				weights[node], leaves = weights[node]+leaves[0]>>9, leaves[1:]
			} else {
				weights[node], parents[waiting] = weights[node]+weights[waiting], uint16(node)
				waiting++
			}
		}
	}
	perLength := lengthCounts{1: 2}
	for node := root - 1; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
		perLength.split(min(int(depths[node])+1, limit))
	}
	perLength.deal(lengths, symbols)
}
