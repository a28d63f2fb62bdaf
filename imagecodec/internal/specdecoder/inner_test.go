package specdecoder

import (
	"encoding/binary"
	"slices"
)

func readInner(data []byte, outer, width, height, sampleBits int) grid {
	require(len(data) > 0 && int(data[0]) < outer, "inner tile's coder")
	t := tile{newGrid(width, height), sampleBits}
	decodeTile(int(data[0]), t, data[1:])
	return t.grid
}

// readCountedInner reads a tile of one-byte samples.
func readCountedInner(data []byte, outer int, t tile) (inner grid, rest []byte) {
	length, n := binary.Uvarint(data)
	require(n > 0 && length <= uint64(len(data)-n), "inner tile's length")
	return readInner(data[n:][:length], outer, t.width, t.height, 8), data[n:][length:]
}

func decodeMasked(t tile, payload []byte) {
	hole := (&byteReader{data: payload}).highFirst(t.sampleBits / 8)
	mask, rest := readCountedInner(payload[t.sampleBits/8:], maskedCoder, t)
	if len(rest) > 0 && rest[0] == phrasesCoder {
		decodePhrasesAround(t, rest[1:], mask)
	} else {
		copy(t.cells, readInner(rest, maskedCoder, t.width, t.height, t.sampleBits).cells)
	}
	for x, y := range t.rasterOrder {
		if mask.at(x, y) == 1 {
			t.set(x, y, hole)
		}
	}
}

func decodeFields(t tile, payload []byte) {
	require(len(payload) >= 2 && payload[0] > 0 && payload[1] > 0, "period")
	ordered := func(n, period int) (order []int) {
		for i := range n {
			order = append(order, i)
		}
		slices.SortStableFunc(order, func(a, b int) int { return a%period - b%period })
		return order
	}
	columns, rows := ordered(t.width, int(payload[0])), ordered(t.height, int(payload[1]))
	inner := readInner(payload[2:], fieldsCoder, t.width, t.height, t.sampleBits)
	for x, y := range inner.rasterOrder {
		t.set(columns[x], rows[y], inner.at(x, y))
	}
}

func decodeEnlarged(t tile, payload []byte) {
	r := &bitReader{payload: payload}
	sources := func(n int) (from []int) {
		k := r.gamma()
		require(k < n, "too many repeats")
		for i, more := range readList(r, k) {
			from = append(from, slices.Repeat([]int{i}, 1+more)...)
			require(len(from) < n, "repeats do not fit")
		}
		return append(from, slices.Repeat([]int{k}, n-len(from))...)
	}
	columns, rows := sources(t.width), sources(t.height)
	inner := readInner(r.padding(), enlargedCoder, slices.Max(columns)+1, slices.Max(rows)+1, t.sampleBits)
	for x, y := range t.rasterOrder {
		t.set(x, y, inner.at(columns[x], rows[y]))
	}
}

func decodeMapped(t tile, payload []byte) {
	for i, sample := range readMapped(t, payload) {
		t.cells[i] = int(sample)
	}
}

func readMapped(t tile, payload []byte) (samples []uint64) {
	r := &bitReader{payload: payload}
	levels := readRisingList(r, t)
	require(len(levels) <= 1<<18, "too many levels")
	low, rest := grid{}, r.padding()
	if len(levels) > 65536 {
		low, rest = readCountedInner(rest, mappedCoder, t)
	}
	high := readInner(rest, mappedCoder, t.width, t.height, 8+8*iverson(len(levels) > 256))
	for x, y := range t.rasterOrder {
		rank := high.at(x, y)<<bitsIn((len(levels)-1)>>16) + low.at(x, y)
		require(rank < len(levels), "rank beyond the levels")
		samples = append(samples, levels[rank])
	}
	return samples
}
