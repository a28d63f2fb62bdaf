package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

func emit() {
	begin("emitAVX2")
	e, out := pointerParam("e"), sliceParam("out")
	entryTable := e.Offset(int(unsafe.Offsetof(kernel.Emitter{}.Table)))
	ADDQ(Load(Param("out").Len(), GP64()), out.Base)
	s := newStream(out, collectWords(), e.Offset(int(unsafe.Offsetof(kernel.Emitter{}.States))))
	offset := sliceBytes("symbols")
	symbols, values := sliceParam("symbols").Idx(offset, 1), sliceParam("values").Idx(offset, 1)
	previous := func(row Mem, q int) ymm { return load(row.Offset(q/2*ymmBytes - vecBytes)) }

	Label("step")
	var entries [quarters]ymm
	for q := quarters - 1; q >= 0; q-- {
		index := widened(and(previous(symbols, q), eachWord(kernel.Symbols-1)), q)
		entries[q] = gather(entryTable, index)
	}
	jumpIfLong(entries, "long")
	for q := quarters - 1; q >= 0; q-- {
		value := previous(values, q)
		if q%2 == 1 {
			value = oddWords(value)
		}
		bits := apply(VPADDD, entries[q], apply(VPSLLVD, value, apply(VPSHUFB, entries[q], thirdByte())))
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
		bits := or(apply(VPSLLVD, widened(previous(values, q), q), length), lowBits(entries[q], length))
		s.push(q, apply(VPSRLVD, lowBits(bits, total), later), apply(VPSUBD, total, later))
	}
	for q := quarters - 1; q >= 0; q-- {
		count := longCodeBits(entries[q])
		s.push(q, lowBits(entries[q], count), count)
	}
	JMP(LabelRef("next"))
}

// gather pins its index to one register, since QEMU 7.2 takes Y4 there for "no index".
func gather(table Mem, index ymm) ymm {
	entries, mask := zeros(), load(eachDword(1<<32-1))
	VMOVDQA(index, reg.Y15)
	VPGATHERDD(mask, table.Idx(reg.Y15, 4), entries)
	return entries
}
