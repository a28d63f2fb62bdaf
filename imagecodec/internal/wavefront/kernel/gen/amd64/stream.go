package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A stream moves words between the states and memory. With AVX2 eight lanes go
// at once, through a shuffle that is looked up by the mask of the lanes that take part.
type stream struct {
	position Mem
	shuffles Mem
	states   []vector
	saved    Mem
}

func newStream(position, states Mem) *stream {
	s := &stream{position: position, states: make([]vector, quarters), saved: states}
	for q := range s.states {
		s.states[q] = load(states.Offset(q * registerBytes))
	}
	return s
}

func (s *stream) useShuffles(table Mem) {
	s.shuffles = Mem{Base: GP64()}
	LEAQ(table, s.shuffles.Base)
}

// finish stores the states and returns the position as an index into the slice.
func (s *stream) finish(slice string) {
	for q, state := range s.states {
		move(state, s.saved.Offset(q*registerBytes))
	}
	SUBQ(sliceParam(slice).Base, s.position.Base)
	Store(s.position.Base, ReturnIndex(0))
}

// spreadWords deals consecutive words to the dwords in a mask.
func spreadWords() Mem {
	return table("spreadWords", 256*registerBytes, func(i int) byte {
		mask, lane := uint(i/registerBytes), i%registerBytes/4
		if mask>>lane&1 == 0 || i%4 >= 2 {
			return zeroByte
		}
		return byte(2*bits.OnesCount(mask&(1<<lane-1)) + i%4)
	})
}

// collectWords moves the words that are not in a mask to the end of 128 bits.
func collectWords() Mem {
	return table("collectWords", 256*16, func(i int) byte {
		kept := ^uint8(i / 16)
		for lane := range 8 {
			if kept>>lane&1 == 1 && 8-bits.OnesCount8(kept>>lane) == i%16/2 {
				return byte(2*lane + i%2)
			}
		}
		return zeroByte
	})
}

// signs returns the top bits of eight dwords, scaled to index a table, and how many are set.
func signs(v vector, rowBytes uint) (index, count reg.GPVirtual) {
	index, count = GP64(), GP64()
	VMOVMSKPS(v, index.As32())
	POPCNTL(index.As32(), count.As32())
	SHLL(U8(bits.TrailingZeros(rowBytes)), index.As32())
	return index, count
}

// take drops bits from one register of states and refills the lanes that fall short.
func (s *stream) take(q int, count vector) {
	state := s.states[q]
	VPSRLVD(count, state, state)
	if *avx512 {
		s.refillAVX512(state)
		return
	}
	need := apply(VPCMPEQW, state, eachDword(0)) // only the top bit counts
	index, taken := signs(need, uint(registerBytes))
	words := newVector()
	VBROADCASTI128(s.position, words)
	LEAQ(s.position.Idx(taken, 2), s.position.Base)
	VPSHUFB(s.shuffles.Idx(index, 1), words, words)
	VBLENDVPS(need, or(apply(VPSLLD, state, U8(16)), words), state, state)
}

// push is the reverse of take.
func (s *stream) push(q int, value, count vector) {
	state := s.states[q]
	overflow := apply(VPSRLVD, state, apply(VPSUBD, load(eachDword(32)), count))
	if *avx512 {
		s.flushAVX512(state, overflow)
	} else {
		s.flushAVX2(state, overflow)
	}
	VPSLLVD(count, state, state)
	orOp(value, state, state)
}

// flushAVX2 moves the low word of each state that would overflow to the stream.
func (s *stream) flushAVX2(state, overflow vector) {
	fits := apply(VPCMPEQD, overflow, eachDword(0))
	index, fitting := signs(fits, 16)
	words := packHalves(evenWords(state), VPACKUSDW)
	VPSHUFB(s.shuffles.Idx(index, 1), words, words)
	VMOVDQU(words, s.position.Offset(-16))
	LEAQ(s.position.Idx(fitting, 2).Offset(-16), s.position.Base)
	VPSRLVD(unless(fits, eachDword(16)), state, state)
}

// jumpIfLong branches if any entry has the flag that makes it negative.
func jumpIfLong(entries []vector, label string) {
	flags := GP32()
	if *avx512 {
		long := K()
		VPMOVD2M(or(entries[0], entries[1]), long)
		KMOVW(long, flags)
	} else {
		VMOVMSKPS(or(or(entries[0], entries[1]), or(entries[2], entries[3])), flags)
	}
	TESTL(flags, flags)
	JNZ(LabelRef(label))
}

func codeBits(entries vector) vector { return and(oddWords(entries), eachDword(31)) }

// longCodeBits is codeBits for the long entries and zero for the others.
func longCodeBits(entries vector) vector {
	return and(codeBits(entries), apply(VPSRAD, entries, U8(31)))
}

// lowBits keeps the given number of bits of each dword.
func lowBits(v, count vector) vector {
	return unless(apply(VPSLLVD, load(eachDword(1<<32-1)), count), v)
}

// widened returns the lanes of one register of states, from the half that holds them.
func widened(half Op, q int) vector {
	if *avx512 {
		return inStreamOrder(half, q)
	}
	if q%2 == 0 {
		return evenWords(half)
	}
	return oddWords(half)
}
