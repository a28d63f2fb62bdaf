package kernel

import "math"

// Tokenise sets one symbol for each step of a line.
func Tokenise(l *Line, symbols []Vec) {
	l.check(0, len(symbols))
	active.tokenise(l, symbols)
}

func tokenisePortable(l *Line, symbols []Vec) {
	var contexts [Lanes]uint8
	var ending laneList
	ending.endingBefore(l, len(symbols))
	for j := range symbols {
		stepContexts(l, j, &contexts)
		step := &symbols[j]
		for i, v := range &l.Res[j+Halo] {
			step[i] = uint16(tokenByFloat(v))<<ContextBits | uint16(contexts[i])
		}
		ending.fillOutside(l, j, step, outside)
	}
}

// tokenByFloat is [Token] without a branch. A float32's exponent and two bits of
// mantissa count quarter octaves, and below 16 those of v|2 are at least v.
func tokenByFloat(v uint16) uint32 {
	const quarterOctaveShift, sixteen = HalfOctaveShift - 1, 4 * (127 + 4)
	quarterOctaves := math.Float32bits(float32(int32(v|2))) >> quarterOctaveShift
	return min(uint32(v), quarterOctaves-sixteen+16)
}
