// Package kernel holds the inner loops of the wavefront coder. Each works on 32
// lanes at once and has a portable form and vector twins that give the same
// result for every input. dispatch.go lists them. Files named enc_ serve the
// encoder alone, and those named dec_ the decoder.
//
// The assembly trusts nothing that came from a file: table indices are in range
// by construction, and the Go wrappers check every length before a call.
package kernel

//go:generate go run -C gen -tags noasm ./arm64 -declarations ../dispatch_arm64.go -out ../neon_arm64.s
//go:generate go run -C gen -tags noasm ./amd64 -out ../avx2_amd64.s
//go:generate go run -C gen -tags noasm ./amd64 -avx512 -out ../avx512_amd64.s

const (
	// Lanes is the number of strips that are coded side by side.
	Lanes = 32
	// Halo is how many steps a line has before its first pixel and after its
	// last, to hold copies of the neighbouring strips' edges.
	Halo = 2
	// Bias is added to every sample, so that signed instructions order samples rightly.
	Bias = 0x8000
)

// A Vec holds one value for each lane.
type Vec [Lanes]uint16

// Splat returns v in every lane.
func Splat(v uint16) (vec Vec) {
	for lane := range vec {
		vec[lane] = v
	}
	return vec
}

// A Line is one row of every strip, with the two rows above it. Step j of each
// slice is at index j+Halo.
type Line struct {
	Active    Vec // how many steps of each lane are inside the tile
	Top       Vec // all ones in the lanes that are in the tile's first two rows
	Low, High Vec // biased bounds of a prediction, the same in every lane

	Pix, PixAbove, PixAbove2 []Vec // biased samples
	Res, ResAbove, ResAbove2 []Vec // folded residuals

	AnyTop bool // must be set if Top is not zero
}

// check panics unless steps from to to−1, at least one, lie within the line.
func (l *Line) check(from, to int) {
	shortest := min(len(l.Pix), len(l.PixAbove), len(l.PixAbove2), len(l.Res), len(l.ResAbove), len(l.ResAbove2))
	if from < 0 || from >= to || to+2*Halo > shortest {
		panic("kernel: steps outside the line")
	}
}

// laneTable spares the portable loops from working out an order for every pixel.
func laneTable(order func(int) int) (table [Lanes]uint8) {
	for i := range table {
		table[i] = uint8(order(i))
	}
	return table
}

// span is a step with the two before and the two after it.
type span = [2*Halo + 1]Vec

// The places in a span.
const (
	left2 = iota
	left
	centre
	right
	right2
)

// magnitude is the absolute value of a difference taken modulo 2^16.
func magnitude(difference uint16) uint32 {
	d := int32(int16(difference))
	return uint32((d ^ d>>31) - d>>31)
}
