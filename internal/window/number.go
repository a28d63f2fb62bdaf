package window

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Number returns the value that the bits of one of a page's samples stand for.
func Number(p *raster.Page, sample uint64) float64 {
	switch unused := 64 - 8*p.BytesPerSample(); {
	case p.Type == raster.Unsigned:
		return float64(sample)
	case p.Type == raster.Signed:
		return float64(int64(sample<<unused) >> unused)
	case p.Bits == 64:
		return math.Float64frombits(sample)
	case p.Bits == 32:
		return float64(math.Float32frombits(uint32(sample)))
	case p.Bits == 24:
		return smallFloat(sample, 7, 16)
	}
	return smallFloat(sample, 5, 10)
}

// smallFloat reads the sizes of IEEE 754 that Go has no type for.
func smallFloat(sample uint64, exponentBits, fractionBits int) float64 {
	highest := 1<<exponentBits - 1
	exponent, fraction := int(sample>>fractionBits)&highest, sample&(1<<fractionBits-1)
	sign := 1 - 2*int(sample>>(exponentBits+fractionBits)&1)
	switch {
	case exponent == highest && fraction != 0:
		return math.NaN()
	case exponent == highest:
		return math.Inf(sign)
	case exponent > 0:
		fraction |= 1 << fractionBits
	}
	return math.Ldexp(float64(sign)*float64(fraction), max(exponent, 1)-highest/2-fractionBits)
}
