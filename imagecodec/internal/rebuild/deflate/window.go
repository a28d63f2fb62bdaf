package deflate

import (
	"encoding/binary"
	"math/bits"
)

const (
	bufferSize = 1 << 19
	// firstIndex is where a stream starts, so far from 0 that an empty head is out of reach.
	firstIndex = 1 << 16
	// slideSize is a multiple of 1<<16, so that links stay valid, and leaves a whole stored block behind.
	slideSize = bufferSize - 2<<16
)

// A window holds recent input, and chains that link the places with equal hashes.
type window struct {
	data  [bufferSize + maxMatch + 8]byte // the surplus lets whole words be loaded anywhere
	heads [1<<16 + 1<<15]int32            // the last index with each hash
	links [windowSize]uint16              // the low bits of the index before it with the same hash

	usedHeads int
	inserted  int // places before this are in the chains, or were left out
	pos       int // where the next token starts
	end       int // of the input that the parser may see
	filled    int // of the input in data
	tokens    []token
}

func (w *window) load32(i int) uint32 {
	i &= bufferSize - 1
	return binary.LittleEndian.Uint32(w.data[i : i+4])
}

func (w *window) load64(i int) uint64 {
	i &= bufferSize - 1
	return binary.LittleEndian.Uint64(w.data[i : i+8])
}

// link puts i at the head of a chain, and returns the distance to the former head, or windowSize if that is less.
func (w *window) link(i int, hash uint16) int {
	former := max(int(w.heads[hash]), i-windowSize)
	w.heads[hash], w.links[i&(windowSize-1)] = int32(i), uint16(former)
	return i - former
}

func (w *window) slideData() {
	copy(w.data[:], w.data[slideSize:w.filled])
	heads := w.heads[:w.usedHeads]
	for i, head := range heads {
		heads[i] = max(head-slideSize, 0)
	}
	w.inserted, w.pos, w.filled = w.inserted-slideSize, w.pos-slideSize, w.filled-slideSize
}

// commonLength returns how many bytes, up to limit, are the same from a and from b on.
func (w *window) commonLength(a, b, limit int) int {
	for n := 0; n < limit; n += 8 {
		if differ := w.load64(a+n) ^ w.load64(b+n); differ != 0 {
			return min(n+bits.TrailingZeros64(differ)/8, limit)
		}
	}
	return limit
}

// longest follows a chain from the given distance, for depth places nearer than
// reach. It returns the nearest of the longest matches at pos that are longer
// than best, but is content with one of length nice.
func (w *window) longest(pos, distance, reach, depth, best, nice int) token {
	limit := min(w.end-pos, maxMatch)
	found := noMatch
	for nice = min(nice, limit); best < nice; {
		if distance, depth = w.nextPromising(pos, distance, reach, depth, best); depth == 0 {
			break
		}
		if n := w.commonLength(pos-distance, pos, limit); n > best {
			best, found = n, match(n, distance)
		}
		distance = int(uint16(pos) - w.links[(pos-distance)&(windowSize-1)])
		if depth--; depth == 0 || distance >= reach {
			break
		}
	}
	return found
}

// nextPromising skips the places that cannot beat best, because they differ in the bytes
// up to the one that would make them longer. It returns the depth left, or 0 at the chain's end.
func (w *window) nextPromising(pos, distance, reach, depth, best int) (int, int) {
	mask := ^uint32(0)
	if best < minMatch {
		mask <<= 8
	}
	tail := pos + best - 3
	want, place := w.load32(tail), uint16(pos-distance)
	for (w.load32(tail-distance)^want)&mask != 0 {
		place = w.links[place%windowSize]
		distance = int(uint16(pos) - place)
		if depth--; depth == 0 || distance >= reach {
			return 0, 0
		}
	}
	return distance, depth
}

func (w *window) addLiteral() {
	w.tokens = append(w.tokens, token(w.data[w.pos&(bufferSize-1)]))
	w.pos++
}

// add adds a match, or the next byte for noMatch.
func (w *window) add(t token) {
	if t == noMatch {
		w.addLiteral()
		return
	}
	w.tokens = append(w.tokens, t)
	w.pos += t.length()
}
