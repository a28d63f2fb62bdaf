package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

func emit() {
	function("emit", func() {
		e, out := pointerParam("e"), sliceParam("out")
		ADDQ(Load(Param("out").Len(), GP64()), out.Base)
		s := newStream(out, e.Offset(int(unsafe.Offsetof(kernel.Emitter{}.States))))
		lookUp := lookUpAVX512
		if !*avx512 {
			lookUp = lookUpAVX2
			s.useShuffles(collectWords())
		}
		emitLoop(s, lookUp(e.Offset(int(unsafe.Offsetof(kernel.Emitter{}.Table)))))
	})
}

// A symbolLookUp returns the entries of a step's symbols, for each register of states.
type symbolLookUp func(symbols Mem) []vector

func emitLoop(s *stream, lookUp symbolLookUp) {
	offset := sliceBytes("symbols")
	symbols, values := sliceParam("symbols").Idx(offset, 1).Offset(-vecBytes), sliceParam("values").Idx(offset, 1).Offset(-vecBytes)
	value := func(q int) vector { return widened(load(values.Offset(q/2*registerBytes)), q) }

	Label("step")
	entries := lookUp(symbols)
	jumpIfLong(entries, "long")
	for q := quarters - 1; q >= 0; q-- {
		bits := apply(VPADDD, entries[q], apply(VPSLLVD, value(q), apply(VPSHUFB, entries[q], thirdByte())))
		s.push(q, evenWords(bits), apply(VPSRLD, entries[q], U8(24)))
	}
	Label("next")
	SUBQ(U8(vecBytes), offset)
	JNZ(LabelRef("step"))
	s.finish("out")
	end()

	Label("long")
	for q := quarters - 1; q >= 0; q-- {
		total, later := and(apply(VPSRLD, entries[q], U8(24)), eachDword(31)), longCodeBits(entries[q])
		length := codeBits(entries[q])
		bits := or(apply(VPSLLVD, value(q), length), lowBits(entries[q], length))
		s.push(q, apply(VPSRLVD, lowBits(bits, total), later), apply(VPSUBD, total, later))
	}
	for q := quarters - 1; q >= 0; q-- {
		count := longCodeBits(entries[q])
		s.push(q, lowBits(entries[q], count), count)
	}
	JMP(LabelRef("next"))
}

func tableIndices(symbols Mem) vector { return and(load(symbols), eachWord(kernel.Symbols-1)) }

func lookUpAVX512(table Mem) symbolLookUp {
	spill, g := aligned(AllocLocal(2*vecBytes)), newGatherer()
	return func(symbols Mem) []vector {
		move(tableIndices(symbols), spill)
		entries := make([]vector, quarters)
		for q := quarters - 1; q >= 0; q-- {
			entries[q] = g.gather(table, func(n int) Mem { return spill.Offset(2 * kernel.StreamLane(q*dwords+n)) })
		}
		return entries
	}
}

func lookUpAVX2(table Mem) symbolLookUp {
	return func(symbols Mem) []vector {
		entries := make([]vector, quarters)
		for q := quarters - 1; q >= 0; q-- {
			entries[q] = gather(table, widened(tableIndices(symbols.Offset(q/2*registerBytes)), q))
		}
		return entries
	}
}

// gather pins its index to one register, since QEMU 7.2 takes Y4 there for "no index".
func gather(table Mem, index vector) vector {
	entries, mask := zeros(), load(eachDword(1<<32-1))
	VMOVDQA(index, reg.Y15)
	VPGATHERDD(mask, table.Idx(reg.Y15, 4), entries)
	return entries
}
