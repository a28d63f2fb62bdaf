package main

import (
	"math/bits"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

type parser struct {
	*stream
	*line
	surroundings
	runs       bool
	pairs      int
	tables     Mem
	countdowns Mem
	runShifts  Mem // where in its countdowns each lane's context is, at this step
	spill      Mem // the indices, on their way to scalar registers
	stop       Mem // the offset past the last step
	indices    []vector
}

func decodeLine() { eachParser(parser.loop) }

// eachParser writes the loop with and without runs, for near and far predictors.
func eachParser(loop func(parser)) {
	function("decodeLine", func() {
		runShifts, spill, stop := AllocLocal(2*vecBytes), AllocLocal(3*vecBytes), AllocLocal(8)
		MOVQ(stepsParam("steps"), stop)
		specialise("runs", func(runs bool) {
			specialise("far", func(far bool) {
				fields, l := pointerParam("p"), lineFromStart()
				loop(parser{
					stream: newStream(sliceParam("in"), fields.Offset(int(unsafe.Offsetof(kernel.Parser{}.States)))),
					line:   l, surroundings: l.surroundings(),
					runs: runs, pairs: pairCount(far), runShifts: runShifts, spill: spill, stop: stop,
					tables:     fields.Offset(int(unsafe.Offsetof(kernel.Parser{}.Tables))),
					countdowns: fields.Offset(int(unsafe.Offsetof(kernel.Parser{}.Countdowns))),
					indices:    newVectors(quarters),
				})
			})
		})
	})
}

// loop is ordered for latency. Reading a step is one long chain of dependent
// instructions for each half, so the halves take turns, and the samples of the
// step before are rebuilt while the look-ups are under way.
func (p parser) loop() {
	step, read, values := newLabel("step"), newLabel("read"), newLabel("values")
	last, long, halo := newLabel("last"), newLabel("long"), newLabel("halo")
	p.useShuffles(spreadWords())
	p.startCounting()
	for h := range halves {
		p.prepare(h, load(p.cur.at(-1, h)))
	}

	Label(step)
	entries := make([]vector, quarters)
	for q := range entries {
		entries[q] = p.lookUp(q)
	}
	TESTQ(p.offset, p.offset)
	JZ(LabelRef(read))
	p.reconstructPrevious()
	CMPQ(p.offset, U32((kernel.Halo+1)*vecBytes))
	JEQ(LabelRef(halo))
	Label(read)
	p.advance()
	jumpIfLong(entries, long)
	Label(values)
	first := p.consume(0, entries, p.cur.at(-1, 0))
	CMPQ(p.offset, p.stop)
	JGE(LabelRef(last))
	p.prepare(0, first)
	p.prepare(1, p.consume(1, entries, p.cur.at(-1, 1)))
	JMP(LabelRef(step))

	Label(last)
	p.consume(1, entries, p.cur.at(-1, 1))
	p.reconstructPrevious()
	p.finish("in")
	end()

	Label(halo)
	p.fillHaloAbove()
	JMP(LabelRef(read))

	Label(long)
	p.takeLongCodes(entries)
	JMP(LabelRef(values))
}

func (p parser) fillHaloAbove() {
	atEnd := line{fields: p.fields, offset: GP64()}
	MOVQ(p.stop, atEnd.offset)
	atEnd.fillRightHalo()
}

// takeLongCodes consumes the codewords of long entries and leaves their raw bits to be read.
func (p parser) takeLongCodes(entries []vector) {
	for q, entry := range entries {
		count := longCodeBits(entry)
		p.take(q, count)
		VPSUBD(apply(VPMULLD, count, eachDword(1<<24|1<<16)), and(entry, eachDword(1<<31-1)), entry)
	}
}

// lookUp loads eight entries one by one. That measures a little faster than
// VPGATHERDD, which is microcoded on AMD, when the indices have only just been computed.
func (p parser) lookUp(q int) vector {
	spill, entries := p.spill.Offset(q*registerBytes), newVector()
	move(p.indices[q], spill)
	for lane := 0; lane < 8; lane += 2 {
		first, second := GP64(), GP64()
		MOVQ(spill.Offset(4*lane), second)
		MOVL(second.As32(), first.As32())
		SHRQ(U8(32), second)
		for i, index := range []reg.Register{first, second} {
			if lane+i == 0 {
				VPBROADCASTD(p.tables.Idx(index, 4), entries)
				continue
			}
			entry := newVector()
			VPBROADCASTD(p.tables.Idx(index, 4), entry)
			VPBLENDD(U8(1<<(lane+i)), entry, entries, entries)
		}
	}
	return entries
}

func (p parser) reconstructPrevious() {
	const pointerBytes = 8
	weights := GP64()
	MOVQ(p.offset, weights)
	SHRQ(U8(bits.TrailingZeros(vecBytes/pointerBytes)), weights)
	MOVQ(sliceParam("weights").Idx(weights, 1).Offset(-pointerBytes), weights)
	rows := samples{p.row("Pix").back(), p.pixAbove.back(), p.row("PixAbove2").back()}
	previous := newPredictor(p.line, rows, Mem{Base: weights}, p.pairs)
	for h := range halves {
		previous.reconstruct(h, p.cur.at(-1, h))
	}
}

// prepare works out the table indices of one half.
func (p parser) prepare(h int, west vector) {
	activity := and(p.activity(h, west), p.active(h))
	for q := 2 * h; q < 2*h+2; q++ {
		p.locate(q, floatBits(widened(activity, q)), p.indices[q])
	}
}

// consume stores and returns the residuals of one half, and refills its states.
func (p parser) consume(h int, entries []vector, dst Mem) vector {
	var values [2]vector
	for i := range values {
		q := 2*h + i
		total, state := apply(VPSRLD, entries[q], U8(24)), p.states[q]
		next := lowBits(state, total)
		p.take(q, total)
		values[i] = p.value(q, entries[q], next)
	}
	merged := apply(VPSLLD, values[1], U8(16))
	VPBLENDW(U8(0x55), values[0], merged, merged)
	move(merged, dst)
	return merged
}

// locate sets the table index of each lane. An activity of zero leads to the empty table 0.
func (p parser) locate(q int, activity, index vector) {
	table := and(apply(VPSRLD, activity, U8(halfOctaveShift-kernel.CodeBits)), eachDword(31<<kernel.CodeBits))
	VPOR(table, and(p.states[q], eachDword(1<<kernel.CodeBits-1)), index)
	if !p.runs {
		return
	}
	// Shifts of 32 or more give zero, which takes the other contexts out of what follows.
	shift := apply(VPSUBD, apply(VPSRLD, table, U8(kernel.CodeBits-3)), eachDword(8*kernel.FirstTable))
	move(shift, p.runShifts.Offset(q*registerBytes))
	countdowns := load(p.countdowns.Offset(q * registerBytes))
	countdown := and(apply(VPSRLVD, countdowns, shift), eachDword(0xFF))
	ticks := apply(VPMINUD, countdown, eachDword(1))
	move(apply(VPSUBD, countdowns, apply(VPSLLVD, ticks, shift)), p.countdowns.Offset(q*registerBytes))
	afterRun := and(apply(VPCMPEQD, countdown, eachDword(1)), eachDword(kernel.AfterRun<<kernel.CodeBits))
	VPANDN(apply(VPADDD, index, afterRun), apply(VPCMPGTD, countdown, eachDword(1)), index)
}

// value returns each lane's residual in its low word.
func (p parser) value(q int, entry, next vector) vector {
	if !p.runs {
		return apply(VPADDD, entry, apply(VPSRLVD, next, apply(VPSHUFB, entry, thirdByte())))
	}
	value := apply(VPADDD, entry, apply(VPSRLVD, next, codeBits(entry)))
	isRun := apply(VPCMPEQD, and(entry, eachDword(uint32(kernel.RunFlag))), eachDword(uint32(kernel.RunFlag)))
	length := evenWords(and(value, isRun))
	accumulate(p.countdowns.Offset(q*registerBytes), apply(VPSLLVD, length, p.runShifts.Offset(q*registerBytes)))
	return unless(isRun, value)
}
