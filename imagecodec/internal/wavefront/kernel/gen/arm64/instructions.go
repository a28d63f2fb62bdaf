package main

import (
	"fmt"
	"strings"
)

// Go's assembler lacks most of these instructions, so they are encoded here,
// under ARM's names. TestEncodedWordsMeanWhatTheySay checks each word against
// a disassembler. An opcode's encoding has zeros for the registers and the lane size.
type opcode struct {
	name     string
	encoding uint32
}

const (
	sizeField  = 22
	shiftField = 16
	upperHalf  = 1 << 30 // makes a widening or narrowing instruction use the upper half of its narrow operand
)

// Lane by lane, from two vectors to a new one.
var (
	add   = opcode{"add", 0x4E208400}.lanewise
	sub   = opcode{"sub", 0x6E208400}.lanewise
	uqadd = opcode{"uqadd", 0x6E200C00}.lanewise // q saturates; u is unsigned and s signed
	uqsub = opcode{"uqsub", 0x6E202C00}.lanewise
	sqsub = opcode{"sqsub", 0x4E202C00}.lanewise
	smin  = opcode{"smin", 0x4E206C00}.lanewise
	smax  = opcode{"smax", 0x4E206400}.lanewise
	umin  = opcode{"umin", 0x6E206C00}.lanewise
	umax  = opcode{"umax", 0x6E206400}.lanewise
	cmeq  = opcode{"cmeq", 0x6E208C00}.lanewise  // all ones where a == b
	cmhi  = opcode{"cmhi", 0x6E203400}.lanewise  // all ones where a > b, unsigned
	cmtst = opcode{"cmtst", 0x4E208C00}.lanewise // all ones where a&b != 0
	// ushl shifts a left by the signed low byte of b, so right if that is negative.
	// A shift by the lane's size or more gives zero.
	ushl = opcode{"ushl", 0x6E204400}.lanewise

	and = opcode{"and", 0x4E201C00}.bitwise
	bic = opcode{"bic", 0x4E601C00}.bitwise // a &^ b
	orr = opcode{"orr", 0x4EA01C00}.bitwise
	eor = opcode{"eor", 0x6E201C00}.bitwise

	uzp1 = opcode{"uzp1", 0x4E001800}.lanewise // the even lanes of a, then of b
	uzp2 = opcode{"uzp2", 0x4E005800}.lanewise // the odd lanes
	zip1 = opcode{"zip1", 0x4E003800}.lanewise // the lower halves of a and b, by turns
	zip2 = opcode{"zip2", 0x4E007800}.lanewise // the upper halves
)

// These change their first vector.
var (
	saba = opcode{"saba", 0x4E207C00}.into       // d += |a − b|
	bit  = opcode{"bit", 0x6EA01C00}.bitwiseInto // d = a where b is set
	bif  = opcode{"bif", 0x6EE01C00}.bitwiseInto // d = a where b is clear
	usra = opcode{"usra", 0x6F001400}.rightInto  // d += a >> n
	sli  = opcode{"sli", 0x6F005400}.leftInto    // d = a<<n, and its own n low bits
)

// From one vector to a new one.
var (
	abs      = opcode{"abs", 0x4E20B800}.unary
	neg      = opcode{"neg", 0x6E20B800}.unary
	clz      = opcode{"clz", 0x6E204800}.unary
	rev16    = opcode{"rev16", 0x4E201800}.unary // swaps neighbouring bytes
	isZero   = opcode{"cmeq", 0x4E209800}.againstZero
	negative = opcode{"cmlt", 0x4E20A800}.againstZero

	shl   = opcode{"shl", 0x4F005400}.left
	ushr  = opcode{"ushr", 0x6F000400}.right
	urshr = opcode{"urshr", 0x6F002400}.right // rounds

	shrn   = opcode{"shrn", 0x0F008400}.narrowing
	sqshrn = opcode{"sqshrn", 0x0F009400}.narrowing
)

// From the lanes of one register to a scalar.
var (
	addv  = opcode{"addv", 0x4E31B800}.across
	uminv = opcode{"uminv", 0x6E31A800}.across
	umaxv = opcode{"umaxv", 0x6E30A800}.across
)

func (o opcode) into(d, a, b vector) {
	for i, r := range d.registers {
		encoded(o.encoding|uint32(d.size)<<sizeField, "%s v%s.%v, v%s.%[3]v, v%[5]s.%[3]v", o.name, r.rd(), d.size, a.at(i).rn(), b.at(i).rm())
	}
}

func (o opcode) lanewise(a, b vector) vector {
	d := newVector(max(a.len(), b.len()), a.size)
	o.into(d, a, b)
	return d
}

func (o opcode) bitwiseInto(d, a, b vector) { o.into(d.as(lanes8), a, b) }
func (o opcode) bitwise(a, b vector) vector { return o.lanewise(a.as(lanes8), b).as(a.size) }

// twoOperands writes an instruction that has one source register, and the given fields and last operand.
func (o opcode) twoOperands(d, a vector, fields uint32, last string) vector {
	for i, r := range d.registers {
		encoded(o.encoding|fields, "%s v%s.%v, v%s.%[3]v%[5]s", o.name, r.rd(), d.size, a.at(i).rn(), last)
	}
	return d
}

func (v vector) like() vector { return newVector(v.len(), v.size) }

func (o opcode) unary(a vector) vector {
	return o.twoOperands(a.like(), a, uint32(a.size)<<sizeField, "")
}

func (o opcode) againstZero(a vector) vector {
	return o.twoOperands(a.like(), a, uint32(a.size)<<sizeField, ", #0")
}

// A constant shift shares a field with the lane size.
func leftBy(n int, size laneSize) uint32  { return uint32(size.bits()+n) << shiftField }
func rightBy(n int, size laneSize) uint32 { return uint32(2*size.bits()-n) << shiftField }

func (o opcode) leftInto(d, a vector, n int) {
	o.twoOperands(d, a, leftBy(n, d.size), fmt.Sprint(", #", n))
}

func (o opcode) rightInto(d, a vector, n int) {
	o.twoOperands(d, a, rightBy(n, d.size), fmt.Sprint(", #", n))
}

func (o opcode) left(a vector, n int) vector {
	d := a.like()
	o.leftInto(d, a, n)
	return d
}

func (o opcode) right(a vector, n int) vector {
	d := a.like()
	o.rightInto(d, a, n)
	return d
}

// onHalf returns the form of a widening or narrowing opcode that goes with
// register i of its wide operand, and the arrangement of the narrow one.
func (o opcode) onHalf(i int, narrow laneSize) (opcode, string) {
	if i%2 == 1 {
		return opcode{o.name + "2", o.encoding | upperHalf}, narrow.String()
	}
	return o, fmt.Sprint(registerBytes/2>>narrow, narrow.letter())
}

// narrowing shifts right and packs each two registers into one.
func (o opcode) narrowing(a vector, n int) vector {
	d := newVector(a.len()/2, a.size-1)
	for i, r := range a.registers {
		o, half := o.onHalf(i, d.size)
		encoded(o.encoding|rightBy(n, d.size), "%s v%s.%s, v%s.%v, #%d", o.name, d.at(i/2).rd(), half, r.rn(), a.size, n)
	}
	return d
}

// ushll widens each register into two, and shifts left.
func ushll(a vector, n int) vector {
	d := newVector(2*a.len(), a.size+1)
	for i, r := range d.registers {
		o, half := opcode{"ushll", 0x2F00A400}.onHalf(i, a.size)
		encoded(o.encoding|leftBy(n, a.size), "%s v%s.%v, v%s.%s, #%d", o.name, r.rd(), d.size, a.at(i/2).rn(), half, n)
	}
	return d
}

// smlal adds the products of 16-bit lanes to sums of 32 bits.
func smlal(sums, a, b vector) {
	for i, r := range sums.registers {
		o, half := opcode{"smlal", 0x0E608000}.onHalf(i, lanes16)
		encoded(o.encoding, "%s v%s.4s, v%s.%s, v%s.%[4]s", o.name, r.rd(), a.at(i/2).rn(), half, b.at(i/2).rm())
	}
}

// These multiply all the 16-bit lanes of a by one lane of b, and set or add to sums of 32 bits.
var (
	smullByLane = opcode{"smull", 0x0F40A000}.byLane
	smlalByLane = opcode{"smlal", 0x0F402000}.byLane
)

func (o opcode) byLane(sums, a vector, b register, lane int) {
	classes[b] = lowerSIMD
	laneFields := uint32(lane>>2<<11 | lane&3<<20)
	for i, r := range sums.registers {
		o, half := o.onHalf(i, lanes16)
		encoded(o.encoding|laneFields, "%s v%s.4s, v%s.%s, v%s.h[%d]", o.name, r.rd(), a.at(i/2).rn(), half, b.rm(), lane)
	}
}

func (o opcode) across(a vector) scalar {
	d := newVector(1, a.size)
	encoded(o.encoding|uint32(a.size)<<sizeField, "%s %s%s, v%s.%v", o.name, a.size.letter(), d.at(0).rd(), a.at(0).rn(), a.size)
	return umov(d, 0)
}

func umov(a vector, lane int) scalar {
	return compute("VMOV V%v.%s[%d]", a.at(0), strings.ToUpper(a.size.letter()), lane)
}

// dup returns a scalar in every lane.
func dup(x scalar, size laneSize) vector {
	d := newVector(1, size)
	asm("VDUP %v, V%v.%s%d", x, d.at(0), strings.ToUpper(size.letter()), registerBytes>>size)
	return d
}

// movi returns n new registers with a constant in every lane.
func movi(n int, size laneSize, value int) vector {
	if value > 0xFF {
		if n > 1 {
			panic("movi: a wide constant comes in one register")
		}
		return dup(compute("MOVD $%d", value), size)
	}
	d, encoding := newVector(n, size), [...]uint32{lanes8: 0x4F00E400, lanes16: 0x4F008400, lanes32: 0x4F000400}[size]
	for _, r := range d.registers {
		encoded(encoding|uint32(value>>5<<16|value&31<<5), "movi v%s.%v, #%d", r.rd(), size, value)
	}
	return d
}

// ext returns, for each register, 16 bytes of a followed by b, from the given byte on.
func ext(a, b vector, from int) vector {
	d := a.like()
	for i, r := range d.registers {
		encoded(0x6E000000|uint32(from)<<11, "ext v%s.16b, v%s.16b, v%s.16b, #%d", r.rd(), a.at(i).rn(), b.at(i).rm(), from)
	}
	return d
}

// noByte is an index for which tbx keeps what its destination holds.
const noByte = 0xFF

// tbx sets each byte of d to the byte of source that its index names.
func tbx(d, source, indices vector) {
	encoded(0x4E001000, "tbx v%s.16b, { v%s.16b }, v%s.16b", d.at(0).rd(), source.at(0).rn(), indices.at(0).rm())
}

// tbl is tbx into zeros.
func tbl(source, indices vector) vector {
	d := source.like()
	encoded(0x4E000000, "tbl v%s.16b, { v%s.16b }, v%s.16b", d.at(0).rd(), source.at(0).rn(), indices.at(0).rm())
	return d
}

// ldr loads a register from the sum of two scalars.
func ldr(base, offset scalar) vector {
	d := newVector(1, lanes16)
	encoded(0x3CE06800, "ldr q%s, [x%s, x%s]", d.at(0).rd(), base.rn(), offset.rm())
	return d
}
