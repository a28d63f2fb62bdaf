package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// eachChunk runs body on every 16 samples of a row of at least 16. The last
// chunk overlaps the one before it.
func eachChunk(length reg.Register, body func(x reg.Register)) {
	const chunk = 16
	x := GP64()
	XORQ(x, x)
	SUBQ(U8(chunk), length)
	Label("chunk")
	body(x)
	ADDQ(U8(chunk), x)
	CMPQ(x, length)
	JLT(LabelRef("chunk"))
	body(length)
}

func widen(name string, bytesPerSample uint8) {
	function(name, func() {
		dst, src := sliceParam("dst"), sliceParam("src")
		low, high := load(eachWord(0xFFFF)), zeros()
		eachChunk(Load(Param("dst").Len(), GP64()), func(x reg.Register) {
			v := newVector()
			if bytesPerSample == 1 {
				VPMOVZXBW(src.Idx(x, 1), v)
			} else {
				VPSHUFB(swapBytes(), load(src.Idx(x, 2)), v)
			}
			VPMINUW(v, low, low)
			VPMAXUW(v, high, high)
			move(xor(v, eachWord(kernel.Bias)), dst.Idx(x, 2))
		})
		Store(leastWord(low).As16(), Return("low"))
		greatest := leastWord(xor(high, eachWord(0xFFFF)))
		NOTL(greatest)
		Store(greatest.As16(), Return("high"))
		end()
	})
}

func leastWord(v vector) reg.GPVirtual {
	x, least := XMM(), GP32()
	VEXTRACTI128(U8(1), v, x)
	VPMINUW(v.AsX(), x, x)
	VPHMINPOSUW(x, x)
	VMOVD(x, least)
	return least
}

func narrow(name string, bytesPerSample uint8) {
	function(name, func() {
		dst, src := sliceParam("dst"), sliceParam("src")
		eachChunk(Load(Param("src").Len(), GP64()), func(x reg.Register) {
			v := load(src.Idx(x, 2))
			if bytesPerSample == 2 {
				move(apply(VPSHUFB, xor(v, eachWord(kernel.Bias)), swapBytes()), dst.Idx(x, 2))
				return
			}
			VMOVDQU(packHalves(and(v, eachWord(0xFF)), VPACKUSWB), dst.Idx(x, 1))
		})
		end()
	})
}

// packHalves narrows a register's elements, in order, into 128 bits.
func packHalves(v vector, pack instruction) reg.VecVirtual {
	packed := XMM()
	VEXTRACTI128(U8(1), v, packed)
	pack(packed, v.AsX(), packed)
	return packed
}
