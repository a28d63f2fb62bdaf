package main

import (
	"math/bits"
	"reflect"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// fieldOf returns the address of a field in the struct T that x points to.
func fieldOf[T any](x scalar, name string) address {
	field, ok := reflect.TypeFor[T]().FieldByName(name)
	if !ok {
		panic("no field is named " + name)
	}
	return x.at(int(field.Offset))
}

// stepsOn returns the address of the vector that many steps past base.
func stepsOn(base, steps scalar) scalar {
	return compute("ADD %v<<%d, %v", steps, bits.TrailingZeros(vecBytes), base)
}

// A share is the lanes that a kernel takes at once, in registers.
type share struct{ first, registers int }

var (
	whole  = share{0, quarters}
	halves = shares(2)
)

// shares cuts a vector into parts of n registers.
func shares(n int) (all []share) {
	for first := 0; first < quarters; first += n {
		all = append(all, share{first, n})
	}
	return all
}

func (s share) load(vec address) vector     { return load(vec.plus(s.first*registerBytes), s.registers) }
func (s share) store(vec address, v vector) { store(vec.plus(s.first*registerBytes), v) }

// A line gives access to the parameter l, a kernel.Line, at the current step.
type line struct {
	pointer, step scalar
	rows          map[string]scalar
	moving        []scalar // what advances by a vector at each step
}

// newLine starts at the given step, with the rows that will be needed.
func newLine(step scalar, rows ...string) *line {
	l := &line{pointer: param("l"), step: step, rows: map[string]scalar{}}
	for _, name := range rows {
		l.rows[name] = l.follow(stepsOn(l.start(name), step))
	}
	return l
}

func (l *line) follow(x scalar) scalar {
	l.moving = append(l.moving, x)
	return x
}

func (l *line) field(name string) address { return fieldOf[kernel.Line](l.pointer, name) }
func (l *line) start(row string) scalar   { return compute("MOVD %v", l.field(row)) }

// at returns the address of a row's vector dx steps from the current one.
func (l *line) at(row string, dx int) address { return stepAt(l.rows[row], dx) }

func stepAt(row scalar, dx int) address { return row.at((kernel.Halo + dx) * vecBytes) }

// active returns all ones in the lanes that are inside the tile at this step.
func (l *line) active(s share) vector { return cmhi(s.load(l.field("Active")), dup(l.step, lanes16)) }

// loopUntil runs code for each step before stop, at least once.
func (l *line) loopUntil(stop scalar, code func()) {
	repeat("step", func() branch {
		code()
		for _, x := range l.moving {
			x.advance(vecBytes)
		}
		l.step.advance(1)
		return ifLess(l.step, stop)
	})
}
