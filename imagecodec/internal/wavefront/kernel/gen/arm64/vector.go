package main

import (
	"fmt"
	"slices"
	"strings"
)

// A laneSize is the base-2 logarithm of a lane's bytes.
type laneSize uint32

const (
	lanes8 laneSize = iota
	lanes16
	lanes32
	lanes64
)

func (s laneSize) bits() int      { return 8 << s }
func (s laneSize) letter() string { return "bhsd"[s : s+1] }

// String returns the arrangement of a whole register, such as 8h.
func (s laneSize) String() string { return fmt.Sprint(registerBytes>>s, s.letter()) }

// A vector is a value in one or more registers. An operation on vectors takes
// one instruction for each register, so independent instructions stand side by
// side. A vector of one register, such as a constant, goes with any other.
type vector struct {
	registers []register
	size      laneSize
}

func newVector(n int, size laneSize) vector {
	v := vector{size: size}
	for range n {
		v.registers = append(v.registers, newRegister(simd))
	}
	return v
}

func (v vector) len() int                { return len(v.registers) }
func (v vector) at(i int) register       { return v.registers[i%v.len()] }
func (v vector) as(size laneSize) vector { return vector{v.registers, size} }

// part returns one of the registers, and half a pair of them.
func (v vector) part(i int) vector { return vector{v.registers[i : i+1], v.size} }
func (v vector) half(h int) vector { return vector{v.registers[2*h : 2*h+2], v.size} }

func join(parts ...vector) vector {
	v := vector{size: parts[0].size}
	for _, part := range parts {
		v.registers = slices.Concat(v.registers, part.registers)
	}
	return v
}

// load returns n registers of 16-bit lanes.
func load(from address, n int) vector {
	v := newVector(n, lanes16)
	for i := 0; i < n; i += 2 {
		if a := from.plus(i * registerBytes); i+1 < n {
			asm("FLDPQ %v, (F%v, F%v)", a, v.at(i), v.at(i+1))
		} else {
			asm("FMOVQ %v, F%v", a, v.at(i))
		}
	}
	return v
}

func store(to address, v vector) {
	for i := 0; i < v.len(); i += 2 {
		if a := to.plus(i * registerBytes); i+1 < v.len() {
			asm("FSTPQ (F%v, F%v), %v", v.at(i), v.at(i+1), a)
		} else {
			asm("FMOVQ F%v, %v", v.at(i), a)
		}
	}
}

// each8 and each16 return a constant in every lane. Nothing may write to it.
func each8(value uint8) vector   { return each(lanes8, int(value)) }
func each16(value uint16) vector { return each(lanes16, int(value)) }

func each(size laneSize, value int) vector {
	return constant(fmt.Sprint(value, size), func() vector { return movi(1, size, value) })
}

// lanesOf returns the constant that has value(i) in its 16-bit lane i.
func lanesOf(name string, value func(lane int) uint16) vector {
	return constant(name, func() vector {
		return load(table(name, registerBytes, func(i int) byte { return byte(value(i/2) >> (i % 2 * 8)) }).at(0), 1)
	})
}

// deinterleave turns each pair of registers into its even lanes and its odd lanes.
func deinterleave(v vector) vector { return permutePairs(v, uzp1, uzp2) }

// interleave undoes deinterleave.
func interleave(v vector) vector { return permutePairs(v, zip1, zip2) }

func permutePairs(v vector, first, second func(a, b vector) vector) vector {
	var parts []vector
	for i := 0; i < v.len(); i += 2 {
		parts = append(parts, first(v.part(i), v.part(i+1)), second(v.part(i), v.part(i+1)))
	}
	return join(parts...)
}

// lowBytes packs the low bytes of 16-bit lanes, from each two registers into one.
func lowBytes(v vector) vector { return mergePairs(v.as(lanes8), uzp1) }

// mergePairs applies an operation to each two neighbouring registers.
func mergePairs(v vector, op func(a, b vector) vector) vector {
	var parts []vector
	for i := 0; i < v.len(); i += 2 {
		parts = append(parts, op(v.part(i), v.part(i+1)))
	}
	return join(parts...)
}

// zip returns the lanes of a and b by turns, in twice as many registers.
func zip(a, b vector) vector {
	var parts []vector
	for i := range a.len() {
		parts = append(parts, a.part(i), b.part(i%b.len()))
	}
	return interleave(join(parts...))
}

// set makes the operation that has just given v write to the registers of d
// instead. That is how a value gets from one turn of a loop to the next.
func set(d, v vector) {
	for i, r := range v.registers {
		s := &body[len(body)-v.len()+i]
		if !strings.Contains(s.text, r.rd()) {
			panic("set: not the result of the last operation")
		}
		s.text = strings.Replace(s.text, r.rd(), d.at(i).rd(), 1)
	}
}
