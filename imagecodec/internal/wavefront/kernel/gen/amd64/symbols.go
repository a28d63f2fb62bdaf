package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// A float's bits from halfOctaveShift up count half octaves, and from
// quarterOctaveShift up quarter octaves.
const (
	halfOctaveShift    = kernel.HalfOctaveShift
	quarterOctaveShift = 21
	firstContext       = kernel.QuietHalfOctaves
	firstToken         = 508 // quarter octaves of 16, less 16
)

// surroundings holds the rows that a context is drawn from.
type surroundings struct{ cur, up, up2, pixAbove row }

func (l *line) surroundings() surroundings {
	return surroundings{l.row("Res"), l.row("ResAbove"), l.row("ResAbove2"), l.row("PixAbove")}
}

// activity adds the residual to the west last, as the decoder has only just read it.
func (s surroundings) activity(h int, west vector) vector {
	twice, once := s.earlyActivity(h)
	twice = add(twice, add(west, west))
	sum := add(add(twice, once), twice)
	decrementWhere(where(VPCMPEQW, sum, eachWord(8)), sum)
	return sum
}

// add saturates.
func add(a vector, b Op) vector { return apply(VPADDUSW, a, b) }

// earlyActivity returns all terms but the residual to the west: those that count twice, and the others.
func (s surroundings) earlyActivity(h int) (twice, once vector) {
	north := load(s.up.at(0, h))
	sum := north
	for _, residual := range []Mem{s.up2.at(0, h), s.up.at(-1, h), s.up.at(1, h), s.up.at(2, h), s.cur.at(-2, h)} {
		sum = add(sum, residual)
	}
	rest, above := add(north, eachWord(8)), load(s.pixAbove.at(0, h))
	for _, dx := range []int{-1, 1} {
		gradient := apply(VPSUBW, above, s.pixAbove.at(dx, h))
		VPABSW(gradient, gradient)
		rest = add(rest, gradient)
	}
	return sum, rest
}

// logarithm returns the top bits of each word's value as a float, less first.
func logarithm(v vector, shift uint8, first uint16) vector {
	even := apply(VPSRLD, floatBits(evenWords(v)), U8(shift))
	merged := apply(VPSRLD, floatBits(oddWords(v)), U8(shift-16))
	mergeWords(even, merged)
	return apply(VPSUBW, merged, eachWord(first))
}

func tokenise() {
	function("tokenise", func() {
		l := lineFromStart()
		rows, symbols := l.surroundings(), sliceParam("symbols").Idx(l.offset, 1)
		outside := load(eachWord(kernel.NoToken<<kernel.ContextBits | kernel.ActivityContexts))
		l.startCounting()
		l.loopUntil(sliceBytes("symbols"), func() {
			for h := range halves {
				context := logarithm(rows.activity(h, load(rows.cur.at(-1, h))), halfOctaveShift, firstContext)
				// Below 16 the logarithm of value|2 is at least the value, which is then its own token.
				value := load(rows.cur.at(0, h))
				token := apply(VPMINUW, value, logarithm(or(value, eachWord(2)), quarterOctaveShift, firstToken))
				symbol := or(apply(VPSLLW, token, U8(kernel.ContextBits)), context)
				move(choose(l.active(h), symbol, outside), symbols.Offset(h*registerBytes))
			}
		})
		end()
	})
}
