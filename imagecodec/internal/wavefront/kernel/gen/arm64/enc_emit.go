package main

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

func emit() {
	function("emitNEON", func() {
		hoistConstants()
		e := param("e")
		states, entryTable := fieldOf[kernel.Emitter](e, "States"), addressOf(fieldOf[kernel.Emitter](e, "Table"))
		s := newStream(compute("ADD %v, %v", param("out_len"), param("out_base")), collectWords(), states)
		backwards(func(symbols, values address) {
			entries := lookUp(entryTable, deinterleave(whole.load(symbols)), bits.Len(kernel.Symbols-1))
			valuesOf := func(h int) vector { return deinterleave(halves[h].load(values)) }
			done := newLabel("done")
			skip(ifNoneLong(entries), func() {
				s.pushLong(entries, valuesOf)
				always.to(done)
			})
			for h := len(halves) - 1; h >= 0; h-- {
				entry := entries.half(h)
				s.push(h, shortBits(entry, valuesOf(h)), ushr(entry.high, 8))
			}
			place(done)
		})
		s.finish(states, "out")
	})
}

// shortBits returns the codeword and raw bits of entries that are not long.
func shortBits(entry halved, values vector) vector { return add(entry.low, ushl(values, entry.high)) }

// pushLong writes a step in two rounds, of which the second has the codewords of the long entries.
func (s stream) pushLong(entries halved, valuesOf func(h int) vector) {
	for h := len(halves) - 1; h >= 0; h-- {
		entry, values := entries.half(h), valuesOf(h)
		count := sub(and(ushr(entry.high, 8), each16(1<<lengthBits-1)), longCodeBits(entry))
		first := shortBits(entry, values)
		bit(first, lowBits(values, count), negative(entry.high))
		s.push(h, first, count)
	}
	for h := len(halves) - 1; h >= 0; h-- {
		count := longCodeBits(entries.half(h))
		s.push(h, lowBits(entries.low.half(h), count), count)
	}
}
