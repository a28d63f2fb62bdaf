package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

// logarithm counts the parts of octaves in v from 2^firstOctave up, and adds
// the parts of one octave. The bits below the leading one number the part.
func logarithm(v vector, partBits, firstOctave int) vector {
	top := v.size.bits() - 1
	zeros := clz(v)
	parts := shl(uqsub(each(v.size, top-firstOctave), zeros), partBits)
	usra(parts, ushl(v, zeros), top-partBits)
	return parts
}

// tokenOf is kernel.Token. Below 16 the logarithm is at least the value, which is then its own token.
func tokenOf(v vector) vector { return umin(v, logarithm(v, 2, 1)) }

// tableNumber returns kernel.FirstTable plus the context. It adds the residual
// to the west last, as the decoder has only just read it.
func (l *line) tableNumber(s share) vector {
	at := func(row string, dx int) vector { return s.load(l.at(row, dx)) }
	above := at("PixAbove", 0)
	once := abs(sub(above, at("PixAbove", -1)))
	once = uqadd(once, abs(sub(above, at("PixAbove", 1))))
	twice := at("ResAbove", 0)
	once = uqadd(once, twice)
	for _, dx := range []int{-1, 1, 2} {
		twice = uqadd(twice, at("ResAbove", dx))
	}
	twice = uqadd(uqadd(twice, at("ResAbove2", 0)), at("Res", -2))
	w := at("Res", -1)
	twice = uqadd(twice, uqadd(w, w))
	activity := uqadd(uqadd(once, twice), twice)
	// Raised by 8, or by 7 if it is zero. The logarithm of 7 from 2² up is then FirstTable.
	return logarithm(uqadd(activity, add(isZero(activity), each16(8))), 1, 2)
}

var contextRows = []string{"PixAbove", "Res", "ResAbove", "ResAbove2"}

func tokenise() {
	function("tokeniseNEON", func() {
		hoistConstants()
		l := newLine(compute("MOVD $0"), contextRows...)
		symbols := l.follow(param("symbols_base"))
		l.loopUntil(param("symbols_len"), func() {
			symbol := sub(l.tableNumber(whole), each16(kernel.FirstTable))
			sli(symbol, tokenOf(whole.load(l.at("Res", 0))), kernel.ContextBits)
			bif(symbol, each16(kernel.NoToken<<kernel.ContextBits|kernel.ActivityContexts), l.active(whole))
			store(symbols.at(0), symbol)
		})
		end()
	})
}
