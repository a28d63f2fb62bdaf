package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

// neighbours lists the taps in the order of kernel.Predictor.
var neighbours = [kernel.Taps]struct {
	row string
	dx  int
}{
	{"PixAbove", 0}, {"Pix", -1}, {"PixAbove", -1}, {"PixAbove", 1}, {"Pix", -2}, {"PixAbove2", 0},
	{"PixAbove2", 1}, {"PixAbove2", -1}, {"PixAbove", 2}, {"PixAbove", -2}, {"PixAbove2", 2}, {"PixAbove2", -2},
}

// The first three of the taps.
const (
	north = iota
	west
	northWest
)

func (l *line) tap(s share, t int) vector { return s.load(l.at(neighbours[t].row, neighbours[t].dx)) }

func tapCount(far bool) int {
	if far {
		return kernel.Taps
	}
	return kernel.NearTaps
}

func median(w, n, nw vector) vector {
	clamped := smin(smax(smin(w, n), nw), smax(w, n))
	return sub(add(w, n), clamped)
}

// A predictor predicts the current step of a line from a kernel.Weights.
type predictor struct {
	*line
	weights, anyMedian scalar
	taps               int
}

func newPredictor(l *line, weights scalar, far bool) predictor {
	anyTop, anyChosen := compute("MOVBU %v", l.field("AnyTop")), compute("MOVBU %v", fieldOf[kernel.Weights](weights, "AnyMedian"))
	return predictor{l, weights, compute("ORR %v, %v", anyTop, anyChosen), tapCount(far)}
}

// predict returns the prediction, and all ones in flip where it was rounded down.
func (p predictor) predict(s share) (guess, flip vector) {
	const oneHalf = 1 << (kernel.WeightBits - 1)
	sums := movi(2*s.registers, lanes32, oneHalf)
	// The decoder has only just made the sample to the west, so the first taps come last.
	for t := p.taps - 1; t >= 0; t-- {
		smlal(sums, p.tap(s, t), s.load(fieldOf[kernel.Weights](p.weights, "Linear").plus(t*vecBytes)))
	}
	guess = sqshrn(sums, kernel.WeightBits)
	flip = cmtst(mergePairs(sums.as(lanes16), uzp1), each16(oneHalf))
	skip(ifZero(p.anyMedian), func() {
		edge := median(p.tap(s, west), p.tap(s, north), p.tap(s, northWest))
		bit(guess, edge, orr(s.load(p.field("Top")), s.load(fieldOf[kernel.Weights](p.weights, "Median"))))
	})
	return smin(smax(guess, load(p.field("Low"), 1)), load(p.field("High"), 1)), flip
}

// negateWhere negates the lanes whose mask is all ones.
func negateWhere(mask, v vector) vector { return sub(eor(v, mask), mask) }

func residuals() {
	function("residualsNEON", func() {
		specialise("far", func(far bool) {
			hoistConstants()
			l := newLine(param("from"), "Pix", "PixAbove", "PixAbove2", "Res")
			p := newPredictor(l, param("w"), far)
			l.loopUntil(param("to"), func() {
				guess, flip := p.predict(whole)
				e := negateWhere(flip, sub(whole.load(l.at("Pix", 0)), guess))
				folded := eor(add(e, e), negative(e))
				store(l.at("Res", 0), and(folded, l.active(whole)))
			})
			end()
		})
	})
}

// reconstruct turns the residuals of the current step into samples.
func (p predictor) reconstruct(s share) {
	guess, flip := p.predict(s)
	folded := s.load(p.at("Res", 0))
	pix := add(guess, negateWhere(eor(flip, cmtst(folded, each16(1))), urshr(folded, 1)))
	bif(pix, p.tap(s, west), p.active(s))
	s.store(p.at("Pix", 0), pix)
}
