package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const group = kernel.TransposeSteps

// transposeLine moves a line in groups of 8 steps by 16 lanes. A register holds
// 8 samples of one strip and 8 of the strip 8 lanes on.
func transposeLine(name string, move func(steps Mem, strip func(lane int) Mem)) {
	function(name, func() {
		pix, samples, starts := sliceParam("pix"), sliceParam("samples"), pointerParam("starts")
		remaining := Load(Param("pix").Len(), GP64())
		Label("group")
		for half := range halves {
			move(pix.Offset(half*registerBytes), func(lane int) Mem {
				start := GP64()
				MOVL(starts.Offset(4*(half*2*group+lane)), start.As32())
				return samples.Idx(start, 2)
			})
		}
		ADDQ(U32(group*vecBytes), pix.Base)
		ADDQ(U8(group*2), samples.Base)
		SUBQ(U8(group), remaining)
		JGT(LabelRef("group"))
		end()
	})
}

func loadGroup(steps Mem, strip func(lane int) Mem) {
	var rows [group]vector
	for i := range rows {
		rows[i] = newVector()
		VBROADCASTI128(strip(i), rows[i])
		VINSERTI128(U8(1), strip(i+group), rows[i], rows[i])
	}
	for j, v := range transposeWords(rows) {
		VMOVDQU(v, steps.Offset(j*vecBytes))
	}
}

func storeGroup(steps Mem, strip func(lane int) Mem) {
	var rows [group]vector
	for j := range rows {
		rows[j] = load(steps.Offset(j * vecBytes))
	}
	for i, v := range transposeWords(rows) {
		VMOVDQU(v.AsX(), strip(i))
		VEXTRACTI128(U8(1), v, strip(i+group))
	}
}

// transposeWords transposes an 8×8 matrix in each 128-bit half by three perfect shuffles.
func transposeWords(rows [group]vector) [group]vector {
	for range 3 {
		var next [group]vector
		for i := range group / 2 {
			next[2*i] = apply(VPUNPCKLWD, rows[i], rows[i+group/2])
			next[2*i+1] = apply(VPUNPCKHWD, rows[i], rows[i+group/2])
		}
		rows = next
	}
	return rows
}
