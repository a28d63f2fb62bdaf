package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// The run kernels work on bytes, so that a whole step fits in one register.

func loadSymbols(step Mem) (tokens, contexts vector) {
	a, b := load(step), load(step.Offset(registerBytes))
	shift, mask := U8(kernel.ContextBits), eachWord(kernel.Contexts-1)
	return apply(VPACKUSWB, apply(VPSRLW, a, shift), apply(VPSRLW, b, shift)), apply(VPACKUSWB, and(a, mask), and(b, mask))
}

func storeSymbols(step Mem, tokens, contexts vector) {
	for h, unpack := range []instruction{VPUNPCKLBW, VPUNPCKHBW} {
		move(apply(VPMADDUBSW, apply(unpack, contexts, tokens), eachWord(kernel.Contexts<<8|1)), step.Offset(h*registerBytes))
	}
}

func equalBytes(v vector, to uint8) vector { return apply(VPCMPEQB, v, eachByte(to)) }

type runCounts [kernel.RunContexts]vector

// withCounts keeps the counts in registers while body runs.
func withCounts(body func(runCounts)) {
	var counts runCounts
	memory := pointerParam("counts")
	for c := range counts {
		counts[c] = forInterleaving(memory.Offset(c * registerBytes))
	}
	body(counts)
	for c := range counts {
		move(forInterleaving(counts[c]), memory.Offset(c*registerBytes))
	}
}

// pick returns each lane's count in its own context, or zero if that has none,
// and a function that stores a new one there.
func (counts runCounts) pick(contexts vector) (vector, func(vector)) {
	var owns [kernel.RunContexts]vector
	picked := zeros()
	for c := range counts {
		owns[c] = equalBytes(contexts, uint8(c))
		picked = or(picked, and(counts[c], owns[c]))
	}
	return picked, func(updated vector) {
		for c := range counts {
			VPBLENDVB(owns[c], updated, counts[c], counts[c])
		}
	}
}

func markRuns() {
	function("markRuns", func() {
		step, remaining := sliceParam("symbols"), Load(Param("symbols").Len(), GP64())
		n := newVector()
		VMOVQ(intParam("n"), n.AsX())
		VPBROADCASTB(n.AsX(), n)
		withCounts(func(counts runCounts) {
			Label("step")
			tokens, contexts := loadSymbols(step)
			enabled := apply(VPCMPGTB, n, contexts)
			count, update := counts.pick(or(contexts, unless(enabled, eachByte(0xFF))))
			zero, noRun := and(equalBytes(tokens, 0), enabled), equalBytes(count, 0)
			continues := unless(or(noRun, equalBytes(count, kernel.MaxRun)), zero)
			update(apply(VPSUBB, and(count, continues), zero))
			tokens = or(tokens, or(and(zero, eachByte(kernel.ValueTokens)), and(continues, eachByte(kernel.NoToken))))
			storeSymbols(step, tokens, apply(VPADDB, contexts, unless(or(noRun, continues), eachByte(kernel.AfterRun))))
			ADDQ(U8(vecBytes), step.Base)
			DECQ(remaining)
			JNZ(LabelRef("step"))
		})
		end()
	})
}

func measureRuns() {
	function("measureRuns", func() {
		offset := sliceBytes("symbols")
		step, values := sliceParam("symbols").Idx(offset, 1).Offset(-vecBytes), sliceParam("values").Idx(offset, 1).Offset(-vecBytes)
		withCounts(func(counts runCounts) {
			Label("step")
			tokens, contexts := loadSymbols(step)
			count, update := counts.pick(and(contexts, eachByte(kernel.RunContexts-1)))
			starts := equalBytes(tokens, kernel.ValueTokens)
			continues := and(equalBytes(tokens, kernel.NoToken), apply(VPCMPGTB, load(eachByte(kernel.RunContexts)), contexts))
			update(unless(starts, apply(VPSUBB, count, continues)))
			length := and(apply(VPSUBB, count, starts), starts)
			for h, unpack := range []instruction{VPUNPCKLBW, VPUNPCKHBW} {
				move(or(apply(unpack, length, eachByte(0)), values.Offset(h*registerBytes)), values.Offset(h*registerBytes))
			}
			storeSymbols(step, apply(VPADDB, tokens, byteToken(unless(equalBytes(length, kernel.MaxRun), length))), contexts)
			SUBQ(U8(vecBytes), offset)
			JNZ(LabelRef("step"))
		})
		end()
	})
}

// byteToken is kernel.Token for bytes. That function is concave, so it is the
// least of the straight lines that it follows in each octave.
func byteToken(v vector) vector {
	token := v
	for shift := uint8(2); shift <= 5; shift++ {
		scaled := and(apply(VPSRLW, v, U8(shift)), eachByte(0xFF>>shift))
		token = apply(VPMINUB, token, apply(VPADDB, scaled, eachByte(4*shift+4)))
	}
	return token
}
