package kernel

import (
	"math"
	"unsafe"
)

// stepContexts measures how large the residuals and gradients around each pixel are.
func stepContexts(l *Line, j int, contexts *[Lanes]uint8) {
	spanContexts((*span)(l.Res[j:]), (*span)(l.ResAbove[j:]), (*span)(l.ResAbove2[j:]), (*span)(l.PixAbove[j:]), contexts)
}

// spanContexts takes four lanes at once, in one word, while their sums cannot overflow.
func spanContexts(cur, up, up2, pix *span, contexts *[Lanes]uint8) {
	const large = 0xF800 * eachQuarter
	var sums quads
	var all uint64
	for i := range sums {
		n, w, ww, nn := quad(&up[centre], i), quad(&cur[left], i), quad(&cur[left2], i), quad(&up2[centre], i)
		nw, ne, nee := quad(&up[left], i), quad(&up[right], i), quad(&up[right2], i)
		sums[i], all = 2*(2*w+n+ww+nn+nw+ne+nee)+n, all|w|n|ww|nn|nw|ne|nee
	}
	for i := range sums {
		above := quad(&pix[centre], i)
		toLeft, toRight := magnitudes(above, quad(&pix[left], i)), magnitudes(above, quad(&pix[right], i))
		sums[i], all = sums[i]+toLeft+toRight, all|toLeft|toRight
	}
	if all&large != 0 {
		for i := range contexts {
			contexts[i] = quantise(activity(cur, up, up2, pix, i))
		}
		return
	}
	for i, sum := range (*Vec)(unsafe.Pointer(&sums)) {
		contexts[i] = quantise(uint32(sum))
	}
}

func activity(cur, up, up2, pix *span, i int) uint32 {
	sum := 2*uint32(cur[left][i]) + uint32(cur[left2][i]) + uint32(up2[centre][i]) +
		uint32(up[left][i]) + uint32(up[centre][i]) + uint32(up[right][i]) + uint32(up[right2][i])
	return 2*sum + uint32(up[centre][i]) + magnitude(pix[centre][i]-pix[left][i]) + magnitude(pix[centre][i]-pix[right][i])
}

const eachQuarter = 0x0001000100010001

// quads is a Vec seen as words of four lanes, in whatever order the processor has them.
type quads [Lanes / 4]uint64

// quad needs v aligned to 8 bytes, as every slice of vectors is.
func quad(v *Vec, i int) uint64 { return (*quads)(unsafe.Pointer(v))[i] }

// magnitudes is [magnitude] for the differences of four lanes.
func magnitudes(a, b uint64) uint64 {
	const signs = 0x8000 * eachQuarter
	d := ((a | signs) - (b &^ signs)) ^ (^(a ^ b) & signs)
	negative := d >> 15 & eachQuarter
	return (d ^ negative*0xFFFF) + negative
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
