package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// function writes a kernel.
func function(name string, body func()) {
	Implement(name + nameSuffix)
	Attributes(NOSPLIT)
	withConstants(body)
}

var labels int

func newLabel(prefix string) string {
	labels++
	return fmt.Sprint(prefix, labels)
}

// specialise emits body for both values of a bool parameter, and a branch to
// the right one. The body must end in a return.
func specialise(param string, body func(bool)) {
	set, label := Load(Param(param), GP8()), newLabel(param)
	TESTB(set, set)
	JNZ(LabelRef(label))
	body(false)
	Label(label)
	body(true)
}

func end() {
	VZEROUPPER()
	RET()
}

// An instruction has two sources and a destination.
type instruction func(ops ...Op)

// apply returns "a op b" in a new register. Only b may be in memory.
func apply(op instruction, a, b Op) vector {
	result := newVector()
	op(b, a, result)
	return result
}

// fixed adapts the instructions that avo declares with exactly three operands.
func fixed(op func(b, a, result Op)) instruction {
	return func(ops ...Op) { op(ops[0], ops[1], ops[2]) }
}

func broadcastWord(m Op) vector {
	v := newVector()
	VPBROADCASTW(m, v)
	return v
}

// evenWords and oddWords widen half of a register's words to dwords.
func evenWords(v Op) vector { return and(v, eachDword(0xFFFF)) }
func oddWords(v Op) vector  { return apply(VPSRLD, v, U8(16)) }

// floatBits returns the exponent and mantissa of dwords, which give a logarithm in one instruction.
func floatBits(v vector) vector {
	f := newVector()
	VCVTDQ2PS(v, f)
	return f
}

func intParam(name string) reg.Register { return Load(Param(name), GP64()) }
func sliceParam(name string) Mem        { return Mem{Base: Load(Param(name).Base(), GP64())} }
func pointerParam(name string) Mem      { return Mem{Base: Load(Param(name), GP64())} }

// sliceBytes returns the size of a slice of vectors.
func sliceBytes(name string) reg.Register {
	n := Load(Param(name).Len(), GP64())
	IMUL3Q(U8(vecBytes), n, n)
	return n
}

func address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// A line gives access to a kernel.Line at the current step.
type line struct {
	fields gotypes.Component
	offset reg.Register // of the current step, in bytes
	step   vector       // the current step's number, in every lane
}

// A row is one of a line's slices.
type row Mem

// newLine starts at the given step, which it takes over as the offset.
func newLine(step reg.Register) *line {
	l := &line{fields: Dereference(Param("l")), offset: step}
	IMUL3Q(U8(vecBytes), step, step)
	return l
}

func (l *line) row(name string) row {
	return row(Mem{Base: Load(l.fields.Field(name).Base(), GP64()), Index: l.offset, Scale: 1})
}

// back returns the row as it was one step ago.
func (r row) back() row { return row(Mem(r).Offset(-vecBytes)) }

// at returns half of the vector dx steps from the current one.
func (r row) at(dx, half int) Mem {
	return Mem(r).Offset((kernel.Halo+dx)*vecBytes + half*registerBytes)
}

func (l *line) vec(name string, half int) Mem {
	return address(l.fields.Field(name).Index(half * kernel.Lanes / halves))
}

// active returns the lanes that are inside the tile at this step.
func (l *line) active(half int) selection {
	return where(VPCMPGTW, load(l.vec("Active", half)), l.step)
}

// startCounting makes active usable, as long as advance moves the offset.
func (l *line) startCounting() {
	l.step = newVector()
	number := GP64()
	MOVQ(l.offset, number)
	SHRQ(U8(6), number)
	if *avx512 {
		VPBROADCASTW(number.As32(), l.step)
		return
	}
	x := XMM()
	VMOVQ(number, x)
	VPBROADCASTW(x, l.step)
}

func (l *line) advance() {
	if l.step != nil {
		VPADDW(eachWord(1), l.step, l.step)
	}
	ADDQ(U8(vecBytes), l.offset)
}

// loopUntil runs body for each step up to the byte offset stop, at least once.
func (l *line) loopUntil(stop reg.Register, body func()) {
	label := newLabel("step")
	Label(label)
	body()
	l.advance()
	CMPQ(l.offset, stop)
	JLT(LabelRef(label))
}

// stepsParam returns a parameter that counts steps, as a byte offset.
func stepsParam(name string) reg.Register {
	n := intParam(name)
	IMUL3Q(U8(vecBytes), n, n)
	return n
}

// lineFromStart returns the line at step 0.
func lineFromStart() *line {
	step := GP64()
	XORQ(step, step)
	return newLine(step)
}

// aligned returns the first cache line that starts within room. It takes a register.
func aligned(room Mem) Mem {
	start := GP64()
	LEAQ(room.Offset(vecBytes-1), start)
	ANDQ(I8(-vecBytes), start)
	return Mem{Base: start}
}
