// Package sample holds the arithmetic on rows of samples that package raster
// and the file formats share. A row holds big-endian samples of one or two bytes.
package sample

import "encoding/binary"

// Full returns the largest unsigned value of the given depth.
func Full(bits int) uint32 { return uint32(uint64(1)<<bits - 1) }

// White returns the value of full intensity in a page with these Bits and MaxValue.
func White(bits int, maxValue uint16) uint32 {
	if maxValue != 0 {
		return uint32(maxValue)
	}
	return Full(bits)
}

// Scale maps v from the range 0…from to the nearest value in 0…to. Scaling up
// and back down restores v.
func Scale(v, from, to uint32) uint32 {
	return uint32((uint64(v)*uint64(to) + uint64(from/2)) / uint64(from))
}

// ScaleTable returns Scale for every value that a sample of the given size can
// hold. Values above from count as from.
func ScaleTable(bytesPerSample int, from, to uint32) []uint16 {
	table := make([]uint16, 1<<(8*bytesPerSample))
	for v := range table {
		table[v] = uint16(to)
		if uint32(v) < from {
			table[v] = uint16(Scale(uint32(v), from, to))
		}
	}
	return table
}

// Load fills dst with the first samples of row.
func Load(dst []uint16, row []byte, bytesPerSample int) {
	if bytesPerSample == 1 {
		for x, v := range row[:len(dst)] {
			dst[x] = uint16(v)
		}
		return
	}
	for x := range dst {
		dst[x] = binary.BigEndian.Uint16(row[2*x:])
	}
}

// Store is the inverse of Load.
func Store(row []byte, src []uint16, bytesPerSample int) {
	if bytesPerSample == 1 {
		row = row[:len(src)]
		for x, v := range src {
			row[x] = byte(v)
		}
		return
	}
	for ; len(src) >= 4 && len(row) >= 8; src, row = src[4:], row[8:] {
		binary.BigEndian.PutUint64(row, uint64(src[0])<<48|uint64(src[1])<<32|uint64(src[2])<<16|uint64(src[3]))
	}
	for x, v := range src {
		binary.BigEndian.PutUint16(row[2*x:], v)
	}
}

// Copy copies count samples of size bytes each. The steps are the distances in
// bytes from one sample to the next, so it can interleave rows and part them.
func Copy(dst []byte, dstStep int, src []byte, srcStep, size, count int) {
	if dstStep == size && srcStep == size {
		copy(dst, src[:count*size])
		return
	}
	for b := range size {
		for d, s, end := b, b, count*srcStep; s < end; d, s = d+dstStep, s+srcStep {
			dst[d] = src[s]
		}
	}
}
