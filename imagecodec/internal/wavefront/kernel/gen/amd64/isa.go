package main

import (
	"flag"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var avx512 = flag.Bool("avx512", false, "write the AVX-512 kernels")

type vector = reg.VecVirtual

var (
	nameSuffix    = "AVX2"
	registerBytes = 32
	halves        = 2 // registers in a kernel.Vec
	quarters      = 4 // registers in a kernel.Vec that is widened to dwords
	newVector     = YMM
	move          = instruction(func(ops ...Op) { VMOVDQU(ops[0], ops[1]) })

	andOp, orOp, xorOp, andNotOp = fixed(VPAND), fixed(VPOR), fixed(VPXOR), fixed(VPANDN)
)

func useAVX512() {
	nameSuffix, registerBytes, halves, quarters = "AVX512", 64, 1, 2
	newVector, move = ZMM, VMOVDQU64
	andOp, orOp, xorOp, andNotOp = VPANDD, VPORD, VPXORD, VPANDND
}

func and(a, b Op) vector { return apply(andOp, a, b) }
func or(a, b Op) vector  { return apply(orOp, a, b) }
func xor(a, b Op) vector { return apply(xorOp, a, b) }

// unless returns value with the bits of mask cleared.
func unless(mask, value Op) vector { return apply(andNotOp, mask, value) }

func load(m Op) vector {
	v := newVector()
	move(m, v)
	return v
}

func zeros() vector {
	if *avx512 {
		return load(eachDword(0))
	}
	v := newVector()
	VPXOR(v, v, v)
	return v
}

// A selection picks out lanes. It is a vector with all ones in those lanes for
// AVX2, and a mask register for AVX-512.
type selection = reg.Register

// where returns the lanes in which a comparison holds.
func where(compare instruction, a, b Op) selection {
	if !*avx512 {
		return apply(compare, a, b)
	}
	lanes := K()
	compare(b, a, lanes)
	return lanes
}

// whereSet returns the lanes of a vector whose words are all ones or zero.
func whereSet(v vector) selection {
	if !*avx512 {
		return v
	}
	lanes := K()
	VPMOVW2M(v, lanes)
	return lanes
}

// replace puts the selected words of v into dst.
func replace(lanes selection, v Op, dst vector) {
	if *avx512 {
		VMOVDQU16(v, lanes, dst)
	} else {
		VPBLENDVB(lanes, v, dst, dst)
	}
}

// choose returns yes in the selected words, and no in the others.
func choose(lanes selection, yes, no Op) vector {
	result := newVector()
	if *avx512 {
		VPBLENDMW(yes, no, lanes, result)
	} else {
		VPBLENDVB(lanes, yes, no, result)
	}
	return result
}

// only returns the selected words of v, and zeros.
func only(lanes selection, v vector) vector {
	if !*avx512 {
		return and(v, lanes)
	}
	result := newVector()
	VMOVDQU16_Z(v, lanes, result)
	return result
}

// negateWhere negates the words whose sign has its top bit set.
func negateWhere(sign, v vector) vector {
	if !*avx512 {
		return apply(fixed(VPSIGNW), v, or(sign, eachWord(1)))
	}
	result := load(v)
	VPSUBW(v, eachWord(0), whereSet(sign), result)
	return result
}

// decrementWhere subtracts one from the selected words.
func decrementWhere(lanes selection, v vector) {
	if *avx512 {
		VPSUBW(eachWord(1), v, lanes, v)
	} else {
		VPADDW(lanes, v, v)
	}
}

// mergeWords puts the even words of v into dst.
func mergeWords(v, dst vector) {
	if *avx512 {
		selectBits(eachDword(0xFFFF), v, dst)
	} else {
		VPBLENDW(U8(0x55), v, dst, dst)
	}
}

// selectBits puts the bits of v that are set in mask into dst. It needs AVX-512.
func selectBits(mask, v Op, dst vector) {
	const dstBits, vBits, maskBits = 0xF0, 0xCC, 0xAA // the operands' columns in the truth table
	VPTERNLOGD(U8(vBits&maskBits|dstBits&^maskBits), mask, v, dst)
}

// addProducts adds to each dword of sum the products of its two words in a and b.
func addProducts(a, b Op, sum vector) {
	if *avx512 {
		VPDPWSSD(b, a, sum)
	} else {
		VPADDD(apply(VPMADDWD, a, b), sum, sum)
	}
}

// forInterleaving orders a register's groups of four words so that interleaving,
// which works within 128 bits, leaves the lanes in order. For AVX2 that
// exchanges the two in the middle, which also makes up for packing.
func forInterleaving(v Op) vector {
	if !*avx512 {
		return apply(VPERMQ, v, U8(0b11_01_10_00))
	}
	order := constant("forInterleaving", func(i int) byte {
		if group := i / 8; i%8 == 0 {
			return byte(group/2 + group%2*4)
		}
		return 0
	})
	return apply(VPERMQ, order, v)
}

func newVectors(n int) []vector {
	vectors := make([]vector, n)
	for i := range vectors {
		vectors[i] = newVector()
	}
	return vectors
}
