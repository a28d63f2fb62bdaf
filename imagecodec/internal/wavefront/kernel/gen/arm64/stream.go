package main

import "math/bits"

// The stream kernels split every 32-bit state and table entry into two 16-bit
// halves, so that one instruction takes eight lanes. Those lanes are in the
// order of kernel.StreamLane, which deinterleave makes of a kernel.Vec.
type halved struct{ low, high vector }

func loadHalved(from address) halved {
	v := load(from, 2*quarters)
	return halved{mergePairs(v, uzp1), mergePairs(v, uzp2)}
}

func (h halved) store(to address)  { store(to, zip(h.low, h.high)) }
func (h halved) half(i int) halved { return halved{h.low.half(i), h.high.half(i)} }

// lookUp returns the table's entries for 32 indices of that many bits. There is
// no gather, so they are loaded one by one and zipped together:
//
//	a A · ·    b B · ·     entries, with the high halves in capitals
//	a b A B    c d C D     zipped by 16 bits
//	a b c d A B C D        by 32 bits, and then with the next four by 64
func lookUp(entries scalar, indices vector, indexBits int) halved {
	var low, high []vector
	for q := range indices.len() {
		index := toScalars(indices.part(q), indexBits)
		var fours [2]vector
		for i := range fours {
			entry := newVector(4, lanes16)
			for lane, r := range entry.registers {
				asm("FMOVS (%v)(%v<<2), F%v", entries, index[4*i+lane], r)
			}
			fours[i] = mergePairs(mergePairs(entry, zip1).as(lanes32), zip1).as(lanes64)
		}
		low, high = append(low, zip1(fours[0], fours[1])), append(high, zip2(fours[0], fours[1]))
	}
	return halved{join(low...).as(lanes16), join(high...).as(lanes16)}
}

// toScalars returns the low bits of each 16-bit lane of a register.
func toScalars(v vector, width int) (lanes [registerLanes]scalar) {
	fours := [2]scalar{umov(v.as(lanes64), 0), umov(v.as(lanes64), 1)}
	for i := range lanes {
		lanes[i] = compute("UBFX $%d, %v, $%d", i%4*16, fours[i/4], width)
	}
	return lanes
}

// An entry's high half holds, from the top: the long flag, the total bits in
// the rest of that byte, the run flag, and the codeword's bits in the rest of the low byte.

// lengthBits is the width of both lengths.
const lengthBits = 5

// ifNoneLong branches unless an entry has the long flag.
func ifNoneLong(entries halved) branch {
	flags := mergePairs(mergePairs(entries.high, orr), orr)
	return ifZero(compute("LSR $15, %v", umaxv(flags)))
}

// longCodeBits returns the length of the codeword for long entries, and zero for the others.
func longCodeBits(entries halved) vector {
	return and(entries.high, ushr(negative(entries.high), 16-lengthBits))
}

// lowBits keeps the given number of bits in each lane.
func lowBits(v, count vector) vector { return bic(v, ushl(each8(0xFF).as(lanes16), count)) }

// A stream moves words between the states and memory. Eight lanes go at once,
// through a shuffle that is looked up by the lanes that take part.
type stream struct {
	position, shuffles scalar
	states             halved
	laneBits           vector
}

// One sum across eight lanes gives both the offset of their shuffle, in rowBits bits, and above that their number.
const rowBits = 12

func newStream(position, shuffles scalar, states address) stream {
	laneBits := lanesOf("laneBits", func(lane int) uint16 { return 1<<rowBits | registerBytes<<lane })
	return stream{position, shuffles, loadHalved(states), laneBits}
}

// shuffleFor returns the shuffle for the lanes in a mask, and their number.
func (s stream) shuffleFor(mask vector) (shuffle vector, count scalar) {
	sum := addv(and(mask, s.laneBits))
	return ldr(s.shuffles, compute("AND $%d, %v", 1<<rowBits-1, sum)), compute("LSR $%d, %v", rowBits, sum)
}

// finish stores the states and returns the position as an index into the slice.
func (s stream) finish(states address, slice string) {
	s.states.store(states)
	setResult("ret", compute("SUB %v, %v", param(slice+"_base"), s.position))
	end()
}

// spreadWords deals consecutive words to the lanes in a mask.
func spreadWords() scalar {
	return table("spreadWords", 256*registerBytes, func(i int) byte {
		mask, lane := uint(i/registerBytes), i%registerBytes/2
		if mask>>lane&1 == 0 {
			return noByte
		}
		return byte(2*bits.OnesCount(mask&(1<<lane-1)) + i%2)
	})
}

// collectWords moves the words of the lanes in a mask to the end of a register.
func collectWords() scalar {
	return table("collectWords", 256*registerBytes, func(i int) byte {
		mask := uint(i / registerBytes)
		for lane := range registerLanes {
			if mask>>lane&1 == 1 && registerLanes-bits.OnesCount(mask>>lane) == i%registerBytes/2 {
				return byte(2*lane + i%2)
			}
		}
		return noByte
	})
}

// take drops up to 16 bits from the states of one half, and refills those that fall short.
func (s stream) take(h int, count vector) {
	state := s.states.half(h)
	carried, down := ushl(state.high, sub(each16(16), count)), neg(count)
	set(state.low, orr(ushl(state.low, down), carried))
	set(state.high, ushl(state.high, down))
	short := isZero(state.high)
	bit(state.high, state.low, short)
	for q := range short.len() {
		shuffle, taken := s.shuffleFor(short.part(q))
		tbx(state.low.part(q), load(s.position.at(0), 1), shuffle)
		asm("ADD %v<<1, %v", taken, s.position)
	}
}

// push is the reverse of take.
func (s stream) push(h int, value, count vector) {
	state, carry := s.states.half(h), sub(count, each16(16))
	overflow := ushl(state.high, carry)
	full := cmtst(overflow, overflow)
	for q := full.len() - 1; q >= 0; q-- {
		shuffle, given := s.shuffleFor(full.part(q))
		store(s.position.at(-registerBytes), tbl(state.low.part(q), shuffle))
		asm("SUB %v<<1, %v", given, s.position)
	}
	bit(state.low, state.high, full)
	set(state.high, orr(ushl(bic(state.high, full), count), ushl(state.low, carry)))
	set(state.low, orr(ushl(state.low, count), value))
}
