package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// A wideParser reads sixteen lanes a register. Its speed is set by one chain:
//
//	entry → residual → activity → table index → next entry
//
// So the residual stays in stream order, as dwords, and all else that the
// activity needs is ready before it arrives.
type wideParser struct {
	parser
	gatherer
	west []vector // the residuals that were read last
	// These hold in registers what the parser has in memory under the same names.
	countdowns, runShifts []vector
}

func decodeLineAVX512() {
	eachParser(func(p parser) {
		p.spill = aligned(p.spill)
		wideParser{p, newGatherer(), newVectors(quarters), newVectors(quarters), newVectors(quarters)}.loop()
	})
}

func (p wideParser) loop() {
	step, read, values := newLabel("step"), newLabel("read"), newLabel("values")
	long, halo := newLabel("long"), newLabel("halo")
	p.startCounting()
	for q := range quarters {
		move(inStreamOrder(p.cur.at(-1, 0), q), p.west[q])
		if p.runs {
			move(p.parser.countdowns.Offset(q*registerBytes), p.countdowns[q])
		}
	}

	Label(step)
	p.prepare()
	TESTQ(p.offset, p.offset)
	JZ(LabelRef(read))
	p.reconstructPrevious()
	CMPQ(p.offset, U32((kernel.Halo+1)*vecBytes))
	JEQ(LabelRef(halo))
	Label(read)
	entries := make([]vector, quarters)
	for q := range entries {
		entries[q] = p.gather(p.tables, func(n int) Mem { return p.spill.Offset(q*registerBytes + 4*n) })
	}
	p.advance()
	jumpIfLong(entries, long)
	Label(values)
	for q, entry := range entries {
		p.consume(q, entry)
	}
	move(inLaneOrder(p.west[0], p.west[1]), p.cur.at(-1, 0))
	CMPQ(p.offset, p.stop)
	JLT(LabelRef(step))

	p.reconstructPrevious()
	for q := 0; p.runs && q < quarters; q++ {
		move(p.countdowns[q], p.parser.countdowns.Offset(q*registerBytes))
	}
	p.finish("in")
	end()

	Label(halo)
	p.fillHaloAbove()
	JMP(LabelRef(read))

	Label(long)
	p.takeLongCodes(entries)
	JMP(LabelRef(values))
}

// prepare spills the table index of every lane.
func (p wideParser) prepare() {
	const quiet = 8 // the sum where every term is zero; it counts as one less
	twice, once := p.earlyActivity(0)
	early, stepsLeft := add(add(twice, once), twice), apply(VPSUBUSW, load(p.vec("Active", 0)), p.step)
	for q, west := range p.west {
		rest, twiceWest := inStreamOrder(early, q), add(west, west)
		sum := add(add(rest, twiceWest), twiceWest)
		// Lanes outside the tile get an activity of zero, which leads to the empty table 0.
		left := apply(VPERMW, streamOrder(q), stepsLeft)
		inside, busy, activity := where(VPTESTMD, left, left), K(), newVector()
		VPCMPUD(U8(lessThan), apply(VPADDD, rest, west), eachDword(quiet), inside, busy)
		VMOVDQA32_Z(eachDword(math.Float32bits(quiet-1)), inside, activity)
		VCVTDQ2PS(sum, busy, activity)
		index := apply(VPSRLD, activity, U8(halfOctaveShift-kernel.CodeBits))
		VPANDD(eachDword(31<<kernel.CodeBits), index, index)
		if p.runs {
			VPSUBD(eachDword(8*kernel.FirstTable), apply(VPSRLD, index, U8(kernel.CodeBits-3)), p.runShifts[q])
		}
		selectBits(eachDword(1<<kernel.CodeBits-1), p.states[q], index)
		if p.runs {
			p.countDown(q, index)
		}
		move(index, p.spill.Offset(q*registerBytes))
	}
}

// countDown completes an index where there are runs. See parser.locate.
func (p wideParser) countDown(q int, index vector) {
	shift := p.runShifts[q]
	countdown, one := and(apply(VPSRLVD, p.countdowns[q], shift), eachDword(0xFF)), eachDword(1)
	reads := K()
	VPCMPUD(U8(atMost), one, countdown, reads)
	ticks := apply(VPMINUD, countdown, one)
	VPSUBD(apply(VPSLLVD, ticks, shift), p.countdowns[q], p.countdowns[q])
	VPADDD_Z(apply(VPMULLW, countdown, eachDword(kernel.AfterRun<<kernel.CodeBits)), index, reads, index)
}

// consume reads the residuals of one register of states, and refills them.
func (p wideParser) consume(q int, entry vector) {
	total := apply(VPSRLD, entry, U8(24))
	raw := apply(VPSRLVD, unless(apply(VPSLLVD, eachDword(1<<32-1), total), p.states[q]), codeBits(entry))
	p.take(q, total)
	if !p.runs {
		VPADDW(evenWords(entry), raw, p.west[q])
		return
	}
	value, runFlag, length := apply(VPADDW, raw, evenWords(entry)), eachDword(uint32(kernel.RunFlag)), newVector()
	VMOVDQA32_Z(value, where(VPTESTNMD, entry, runFlag), p.west[q])
	VPSLLVD_Z(p.runShifts[q], value, where(VPTESTMD, entry, runFlag), length)
	VPADDD(length, p.countdowns[q], p.countdowns[q])
}
