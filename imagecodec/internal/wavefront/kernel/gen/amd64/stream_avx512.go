package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const dwords = 16 // in an AVX-512 register

func countLanes(lanes selection) reg.GPVirtual {
	count := GP64()
	KMOVW(lanes, count.As32())
	POPCNTL(count.As32(), count.As32())
	return count
}

// refillAVX512 deals the next words to the states that have fallen short.
func (s *stream) refillAVX512(state vector) {
	need, words := K(), newVector()
	VPCMPUD(U8(lessThan), eachDword(kernel.EmptyState), state, need)
	VPMOVZXWD(s.position, words)
	LEAQ(s.position.Idx(countLanes(need), 2), s.position.Base)
	VPEXPANDD_Z(words, need, words)
	VPSLLD(U8(16), state, need, state)
	VPORD(words, state, state)
}

// Predicates of VPCMPUD.
const (
	lessThan = 1
	atMost   = 2
)

// flushAVX512 is flushAVX2 for sixteen lanes.
func (s *stream) flushAVX512(state, overflow vector) {
	full, packed, words := where(VPTESTMD, overflow, overflow), newVector(), YMM()
	VPCOMPRESSD_Z(state, full, packed)
	VPMOVDW(packed, words)
	count, firstBits, first := countLanes(full), GP32(), K()
	MOVL(U32(1<<dwords-1), firstBits)
	BZHIL(count.As32(), firstBits, firstBits)
	KMOVW(firstBits, first)
	ADDQ(count, count)
	SUBQ(count, s.position.Base)
	VMOVDQU16(words, first, s.position)
	VPSRLD(U8(16), state, full, state)
}

// streamOrder makes VPERMW put into both words of each dword the lane that has its state there.
func streamOrder(q int) Op {
	return wordConstant(fmt.Sprint("streamOrder", q), func(i int) int { return kernel.StreamLane(q*dwords + i/2) })
}

// inStreamOrder widens to dwords the lanes of a Vec that belong to one register of states.
func inStreamOrder(vec Op, q int) vector { return evenWords(apply(VPERMW, streamOrder(q), vec)) }

// inLaneOrder undoes inStreamOrder for both registers.
func inLaneOrder(first, second vector) vector {
	var places [kernel.Lanes]int
	for n := range places {
		places[kernel.StreamLane(n)] = 2 * n
	}
	vec := load(first)
	VPERMT2W(second, wordConstant("laneOrder", func(lane int) int { return places[lane] }), vec)
	return vec
}

// A gatherer loads sixteen dwords one by one and blends them in a tree. That is
// faster than VPGATHERDD, which is microcoded on AMD.
type gatherer [4]selection // the lanes that each level of the tree takes from its second branch

func newGatherer() (g gatherer) {
	for level, lanes := range []uint32{0xAAAA, 0xCCCC, 0xF0F0, 0xFF00} {
		bits := GP32()
		g[level] = K()
		MOVL(U32(lanes), bits)
		KMOVW(bits, g[level])
	}
	return g
}

// gather returns the dwords of a table whose indices are the words at index(0) to index(15).
func (g gatherer) gather(table Mem, index func(n int) Mem) vector {
	entry := func(n int) Mem {
		i := GP64()
		MOVWLZX(index(n), i.As32())
		return table.Idx(i, 4)
	}
	var tree func(first, level int) vector
	tree = func(first, level int) vector {
		if level == 0 {
			v := newVector()
			VPBROADCASTD(entry(first), v)
			VPBROADCASTD(entry(first+1), g[0], v)
			return v
		}
		v := tree(first, level-1)
		VMOVDQA32(tree(first+1<<level, level-1), g[level], v)
		return v
	}
	return tree(0, len(g)-1)
}
