package pngfilter

import "encoding/binary"

// These work on the eight bytes of a word at once.
const (
	lowBits   = 0x0101010101010101
	highBits  = 0x8080808080808080
	evenBytes = 0x00ff00ff00ff00ff
	// Paeth needs room for signs, so it takes every other byte, in lanes of 16 bits.
	laneOnes = 0x0001000100010001
	laneSign = 11
)

func load(data []byte, i int) uint64 { return binary.LittleEndian.Uint64(data[i : i+8]) }

func subtract(a, b uint64) uint64 { return ((a | highBits) - b&^highBits) ^ (a^^b)&highBits }

// wordMagnitude sums the absolute values of signed bytes.
func wordMagnitude(v uint64) int {
	negative := v >> 7 & lowBits
	v = (v ^ negative*0xff) + negative
	return int((v&evenBytes + v>>8&evenBytes) * laneOnes >> 48)
}

// atMost has 0xff in the lanes where a <= b.
func atMost(a, b uint64) uint64 { return (b + laneOnes<<laneSign - a) >> laneSign & laneOnes * 0xff }

// paethLanes is paeth, with up and left moved to the other side of its comparisons.
func paethLanes(left, up, corner uint64) uint64 {
	low := up ^ (left^up)&atMost(left, up)
	high := left ^ up ^ low
	nearest := corner ^ (corner^low)&atMost(high+up+left, 3*corner)
	return nearest ^ (nearest^high)&atMost(3*corner, low+up+left)
}

// filterWords is filterInterior for as many whole words as out holds. It returns their size.
func filterWords(kind byte, out, row, above []byte, step int) int {
	if kind == None {
		return 0
	}
	size := len(out) &^ 7
	for i := 0; i < size; i += 8 {
		left, up := load(row, i), load(above, i+step)
		prediction := left
		switch kind {
		case Up:
			prediction = up
		case Average:
			prediction = left&up + (left^up)&^lowBits>>1
		case Paeth:
			if corner := load(above, i); up != corner {
				prediction = paethLanes(left&evenBytes, up&evenBytes, corner&evenBytes) |
					paethLanes(left>>8&evenBytes, up>>8&evenBytes, corner>>8&evenBytes)<<8
			}
		}
		binary.LittleEndian.PutUint64(out[i:i+8], subtract(load(row, i+step), prediction))
	}
	return size
}
