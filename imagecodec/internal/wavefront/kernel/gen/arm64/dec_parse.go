package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

type decoder struct {
	stream
	*line
	runs       bool
	countdowns scalar
}

func decodeSteps() {
	function("decodeStepsNEON", func() {
		specialise("runs", func(runs bool) {
			specialise("far", func(far bool) { decodeLoop(runs, far) })
		})
	})
}

func decodeLoop(runs, far bool) {
	if !runs { // which leave no registers to spare
		hoistConstants()
	}
	p, weights := param("p"), param("weights_base")
	entryTables := addressOf(fieldOf[kernel.Parser](p, "Tables"))
	states := addressOf(fieldOf[kernel.Parser](p, "States")).at(0)
	d := decoder{
		newStream(param("in_base"), spreadWords(), states),
		newLine(param("from"), append(contextRows, "Pix", "PixAbove2")...),
		runs, addressOf(fieldOf[kernel.Parser](p, "Countdowns")),
	}
	d.loopUntil(param("to"), func() {
		var indices, runShifts [2]vector
		for h := range halves {
			indices[h], runShifts[h] = d.locate(h)
		}
		entries := lookUp(entryTables, join(indices[:]...), 16)
		skip(ifNoneLong(entries), func() { d.takeLongCodes(entries) })
		for h := range halves {
			d.takeValues(h, entries.half(h), runShifts[h])
		}
		predictor := newPredictor(d.line, compute("MOVD (%v)(%v<<3)", weights, d.step), far)
		for _, s := range halves {
			predictor.reconstruct(s)
		}
	})
	d.finish(states, "in")
}

// locate returns the table indices of one half. Lanes outside the tile get the empty table 0.
func (d decoder) locate(h int) (indices, runShift vector) {
	number := deinterleave(and(d.tableNumber(halves[h]), d.active(halves[h])))
	if d.runs {
		number, runShift = d.countDown(h, number)
	}
	indices = shl(number, kernel.CodeBits)
	bit(indices, d.states.low.half(h), each16(1<<kernel.CodeBits-1))
	return indices, runShift
}

// countdownsOf returns where the 32-bit countdowns of a half lie.
func (d decoder) countdownsOf(h int) address { return d.countdowns.at(h * vecBytes) }

// countDown ticks the lanes that are in a run, and returns the tables that they
// use instead. It also returns the bit at which each lane's context has its
// countdown. In the other contexts that shift is out of range and gives zero.
func (d decoder) countDown(h int, number vector) (instead, runShift vector) {
	runShift = shl(sub(number, each16(kernel.FirstTable)), 3)
	shifts, all := ushll(runShift, 0), load(d.countdownsOf(h), quarters).as(lanes32)
	countdown := mergePairs(ushl(all, neg(shifts)).as(lanes16), uzp1)
	countdown, one := and(countdown, each16(0xFF)), each16(1)
	store(d.countdownsOf(h), sub(all, ushl(ushll(umin(countdown, one), 0), shifts)))
	instead = add(number, and(cmeq(countdown, one), each16(kernel.AfterRun)))
	return bic(instead, cmhi(countdown, one)), runShift
}

// takeLongCodes consumes the codewords of long entries and leaves their raw bits to be read.
func (d decoder) takeLongCodes(entries halved) {
	for h := range halves {
		lengths := entries.high.half(h)
		count := longCodeBits(entries.half(h))
		fromBoth := add(count, shl(count, 8))
		set(lengths, sub(ushr(shl(lengths, 1), 1), fromBoth)) // the shifts clear the flag
		d.take(h, count)
	}
}

// takeValues stores the residuals of one half, and refills its states.
func (d decoder) takeValues(h int, entry halved, runShift vector) {
	total, codeBits := ushr(entry.high, 8), entry.high
	if d.runs {
		codeBits = and(codeBits, each16(1<<lengthBits-1))
	}
	value := add(entry.low, ushl(lowBits(d.states.low.half(h), total), neg(codeBits)))
	d.take(h, total)
	if d.runs {
		isRun := cmtst(entry.high, each16(uint16(kernel.RunFlag>>16)))
		lengths := ushl(ushll(and(value, isRun), 0), ushll(runShift, 0))
		store(d.countdownsOf(h), add(lengths, load(d.countdownsOf(h), quarters)))
		value = bic(value, isRun)
	}
	halves[h].store(d.at("Res", 0), interleave(value))
}
