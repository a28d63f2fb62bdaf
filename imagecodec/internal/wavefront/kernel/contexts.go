package kernel

import (
	"math"
	"unsafe"
)

// stepContexts measures how large the residuals and gradients around each pixel are.
func stepContexts(l *Line, j int, contexts *[Lanes]uint8) {
	cur, up, up2, pix := (*span)(l.Res[j:]), (*span)(l.ResAbove[j:]), (*span)(l.ResAbove2[j:]), (*span)(l.PixAbove[j:])
	var sums quads
	terms := sumResiduals(&sums, cur, up, &up2[centre]) | addGradients(&sums, pix)
	activities := (*Vec)(unsafe.Pointer(&sums))
	switch {
	case terms&(^uint64(smallTerms*eachQuarter)) == 0:
		for i := 0; i < Lanes; i += 4 {
			c, a := (*[4]uint8)(contexts[i:]), (*[4]uint16)(activities[i:])
			c[0], c[1] = smallContexts[a[0]%smallSums], smallContexts[a[1]%smallSums]
			c[2], c[3] = smallContexts[a[2]%smallSums], smallContexts[a[3]%smallSums]
		}
	case terms&(^uint64(safeTerms*eachQuarter)) == 0:
		for i, sum := range activities {
			contexts[i] = quantise(uint32(sum))
		}
	default:
		for i := range contexts {
			contexts[i] = quantise(activity(cur, up, up2, pix, i))
		}
	}
}

// An activity is the sum of 19 terms, some of them repeated.
const (
	safeTerms  = 1<<11 - 1 // their sum stays within its lane
	smallTerms = 1<<8 - 1  // their sum is below smallSums
	smallSums  = 1 << 13
)

var smallContexts = func() (table [smallSums]uint8) {
	for activity := range table {
		table[activity] = quantise(uint32(activity))
	}
	return table
}()

// sumResiduals sets the residuals' share of each activity. It returns the union of the terms' bits.
func sumResiduals(sums *quads, cur, up *span, northNorth *Vec) (terms uint64) {
	for i := range sums {
		n, w, ww, nn := quad(&up[centre], i), quad(&cur[left], i), quad(&cur[left2], i), quad(northNorth, i)
		nw, ne, nee := quad(&up[left], i), quad(&up[right], i), quad(&up[right2], i)
		sums[i], terms = 2*(2*w+n+ww+nn+nw+ne+nee)+n, terms|w|n|ww|nn|nw|ne|nee
	}
	return terms
}

// addGradients is sumResiduals for the gradients of the row above.
func addGradients(sums *quads, pix *span) (terms uint64) {
	for i := range sums {
		above := quad(&pix[centre], i)
		toLeft, toRight := magnitudes(above, quad(&pix[left], i)), magnitudes(above, quad(&pix[right], i))
		sums[i], terms = sums[i]+toLeft+toRight, terms|toLeft|toRight
	}
	return terms
}

func activity(cur, up, up2, pix *span, i int) uint32 {
	sum := 2*uint32(cur[left][i]) + uint32(cur[left2][i]) + uint32(up2[centre][i]) +
		uint32(up[left][i]) + uint32(up[centre][i]) + uint32(up[right][i]) + uint32(up[right2][i])
	return 2*sum + uint32(up[centre][i]) + magnitude(pix[centre][i]-pix[left][i]) + magnitude(pix[centre][i]-pix[right][i])
}

// A context counts half octaves of activity, and a float32 does the counting:
//
//	bit 31   30 … 23    22         21 … 0
//	sign     exponent   mantissa
//	         octave     its half
//
// The activity is first raised by 8, so that the scale starts gently. Perfect
// quiet is raised by 7, which gives it a context to itself.
const (
	// HalfOctaveShift leaves the half octaves of a float32's bits.
	HalfOctaveShift = 22
	// QuietHalfOctaves are those of 7 = 1.75×2², which is context 0. Exponents are biased by 127.
	QuietHalfOctaves = 2*(127+2) + 1
)

func quantise(activity uint32) uint8 {
	notQuiet := (-activity) >> 31
	raised := min(activity+7+notQuiet, 0xFFFF)
	halfOctaves := math.Float32bits(float32(int32(raised))) >> HalfOctaveShift
	return uint8(halfOctaves - QuietHalfOctaves)
}
