package kernel

import "unsafe"

// The portable kernels work on four lanes in one word where they can.

const (
	eachQuarter = 0x0001000100010001
	quadSigns   = 0x8000 * eachQuarter
)

// quads is a Vec seen as words of four lanes, in whatever order the processor has them.
type quads [Lanes / 4]uint64

// quadsOf needs v aligned to 8 bytes, as every slice of vectors is.
func quadsOf(v *Vec) *quads { return (*quads)(unsafe.Pointer(v)) }

// quad returns lanes 4i to 4i+3.
func quad(v *Vec, i int) uint64 { return quadsOf(v)[i] }

// lanesOf returns the four lanes of a word in their order.
func lanesOf(word *uint64) *[4]uint16 { return (*[4]uint16)(unsafe.Pointer(word)) }

// magnitudes is [magnitude] for the differences of four lanes.
func magnitudes(a, b uint64) uint64 {
	return absolutes(((a | quadSigns) - (b &^ quadSigns)) ^ (^(a ^ b) & quadSigns))
}

// absolutes returns the absolute values of four signed lanes.
func absolutes(word uint64) uint64 {
	negative := word >> 15 & eachQuarter
	return (word ^ (negative<<16 - negative)) + negative
}

// A laneList holds the few lanes that need special care, so that the loops over all need no test.
type laneList struct {
	lanes [Lanes]uint8
	n     int
}

func (list *laneList) all() []uint8 { return list.lanes[:list.n] }

// endingBefore lists the lanes that leave the tile before a step.
func (list *laneList) endingBefore(l *Line, step int) {
	list.n = 0
	for lane, steps := range &l.Active {
		if int(steps) < step {
			list.lanes[list.n%Lanes] = uint8(lane)
			list.n++
		}
	}
}

// fillOutside sets those of the listed lanes of v that are outside the tile at step j.
func (list *laneList) fillOutside(l *Line, j int, v *Vec, value uint16) {
	for _, lane := range list.all() {
		if j >= int(l.Active[lane%Lanes]) {
			v[lane%Lanes] = value
		}
	}
}
