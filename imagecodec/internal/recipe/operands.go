package recipe

import (
	"encoding/binary"
	"image"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// appendOp appends an operation whose operands are all varints.
func appendOp(ops []byte, op byte, operands ...uint64) []byte {
	ops = append(ops, op)
	for _, operand := range operands {
		ops = binary.AppendUvarint(ops, operand)
	}
	return ops
}

// operands reads a record. After a fault it yields zeros.
type operands struct {
	rest  []byte
	fault bool
}

func (o *operands) number(limit uint64) uint64 {
	v, n := binary.Uvarint(o.rest)
	if o.fault = o.fault || n <= 0 || v > limit; o.fault {
		return 0
	}
	o.rest = o.rest[n:]
	return v
}

func (o *operands) count() int { return int(o.number(math.MaxInt32)) }

func (o *operands) bytes(n int) []byte {
	if o.fault = o.fault || n > len(o.rest); o.fault {
		return nil
	}
	taken := o.rest[:n]
	o.rest = o.rest[n:]
	return taken
}

// appendSparse writes up to seven numbers that are mostly zero: a byte says which are not, and those follow.
func appendSparse(ops []byte, numbers ...uint64) []byte {
	present := len(ops)
	ops = append(ops, 0)
	for i, n := range numbers {
		if n != 0 {
			ops[present] |= 1 << i
			ops = binary.AppendUvarint(ops, n)
		}
	}
	return ops
}

func (o *operands) sparse(limits ...uint64) (numbers [7]uint64) {
	present := o.number(1<<len(limits) - 1)
	for i, limit := range limits {
		if present>>i&1 != 0 {
			numbers[i] = o.number(limit)
		}
	}
	return numbers
}

// The flags of a layout.
const (
	bottomUp = 1 << iota
	lowBitFirst
	ofPalette
	swapPairs
)

func flagIf(set bool, flag uint64) uint64 {
	if set {
		return flag
	}
	return 0
}

func appendLayout(ops []byte, l *locate.Layout) []byte {
	flags := flagIf(l.BottomUp, bottomUp) | flagIf(l.LowBitFirst, lowBitFirst) | flagIf(l.Palette, ofPalette) | flagIf(l.SwapPairs, swapPairs)
	ops = appendSparse(append(ops, opLayout), uint64(len(l.Fields)-1), flags, uint64(l.RowPadding), uint64(l.Lead),
		flagIf(l.Swap > 1, uint64(l.Swap)), uint64(l.SkipX), uint64(l.SkipY))
	for _, f := range l.Fields {
		ops = appendSparse(append(ops, byte(f.Bits)), uint64(f.Plane), uint64(f.Shift), uint64(f.Zeros), f.Xor)
	}
	return ops
}

// layout reads what appendLayout wrote. [locate.Source.Open] checks the values.
func (o *operands) layout() locate.Layout {
	const anyInt = math.MaxInt32
	n := o.sparse(raster.MaxPlanes-1, 2*swapPairs-1, anyInt, anyInt, anyInt, anyInt, anyInt)
	l := locate.Layout{
		BottomUp: n[1]&bottomUp != 0, LowBitFirst: n[1]&lowBitFirst != 0, Palette: n[1]&ofPalette != 0, SwapPairs: n[1]&swapPairs != 0,
		RowPadding: int(n[2]), Lead: int(n[3]), Swap: int(n[4]), SkipX: int(n[5]), SkipY: int(n[6]),
	}
	for len(l.Fields) <= int(n[0]) && !o.fault {
		bits := o.count()
		f := o.sparse(anyInt, anyInt, anyInt, math.MaxUint64)
		l.Fields = append(l.Fields, locate.Field{Plane: int(f[0]), Bits: bits, Shift: int(f[1]), Zeros: int(f[2]), Xor: f[3]})
	}
	return l
}

// appendRect writes r by how its edges differ from the last rectangle's, so
// that a regular layout is the same few bytes again and again.
func appendRect(ops []byte, r, last image.Rectangle) []byte {
	fold := func(d int) uint64 { return uint64(int64(d)<<1 ^ int64(d)>>63) }
	return appendSparse(ops, fold(r.Min.X-last.Min.X), fold(r.Min.Y-last.Min.Y), fold(r.Max.X-last.Max.X), fold(r.Max.Y-last.Max.Y))
}

func (o *operands) rect(last image.Rectangle) image.Rectangle {
	const anyStep = math.MaxUint32
	n := o.sparse(anyStep, anyStep, anyStep, anyStep)
	unfold := func(u uint64) int { return int(u>>1) ^ -int(u&1) }
	return image.Rectangle{
		Min: last.Min.Add(image.Pt(unfold(n[0]), unfold(n[1]))),
		Max: last.Max.Add(image.Pt(unfold(n[2]), unfold(n[3]))),
	}
}
