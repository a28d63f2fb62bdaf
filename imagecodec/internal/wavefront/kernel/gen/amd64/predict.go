package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// The first three of the taps.
const (
	north = iota
	west
	northWest
)

// samples holds the rows that prediction reads.
type samples struct{ cur, up, up2 row }

func (l *line) samples() samples {
	return samples{l.row("Pix"), l.row("PixAbove"), l.row("PixAbove2")}
}

// taps lists the neighbours in the order of kernel.Predictor.
func (s samples) taps(h int) [kernel.Taps]Mem {
	return [...]Mem{
		s.up.at(0, h), s.cur.at(-1, h), s.up.at(-1, h), s.up.at(1, h),
		s.cur.at(-2, h), s.up2.at(0, h), s.up2.at(1, h), s.up2.at(-1, h),
		s.up.at(2, h), s.up.at(-2, h), s.up2.at(2, h), s.up2.at(-2, h),
	}
}

func median(w, n vector, nw Op) vector {
	clamped := apply(VPMINSW, apply(VPMAXSW, apply(VPMINSW, w, n), nw), apply(VPMAXSW, w, n))
	return apply(VPSUBW, apply(VPADDW, w, n), clamped)
}

// interleave pairs the words of two registers, which takes two registers again.
func interleave(a vector, b Op) [2]vector {
	return [2]vector{apply(VPUNPCKLWD, a, b), apply(VPUNPCKHWD, a, b)}
}

func pairCount(far bool) int {
	if far {
		return kernel.Taps / 2
	}
	return kernel.NearTaps / 2
}

// A predictor emits the prediction at the step that its rows point to.
type predictor struct {
	*line
	samples
	weights   Mem
	pairs     int
	anyMedian reg.Register
}

func newPredictor(l *line, rows samples, weights Mem, pairs int) predictor {
	anyMedian := Load(l.fields.Field("AnyTop"), GP8())
	ORB(weights.Offset(int(unsafe.Offsetof(kernel.Weights{}.AnyMedian))), anyMedian)
	return predictor{l, rows, weights, pairs, anyMedian}
}

// predict returns the prediction of one register's lanes, and in the top bit of flip whether it was rounded down.
func (p predictor) predict(h int) (guess, flip, w vector) {
	taps := p.taps(h)
	var n vector
	var sums [2]vector
	// The pair of N and W comes last, and stays in its registers for the median.
	for pair := p.pairs - 1; pair >= 0; pair-- {
		n, w = load(taps[2*pair]), load(taps[2*pair+1])
		for i, unpack := range []instruction{VPUNPCKLWD, VPUNPCKHWD} {
			v := apply(unpack, n, w)
			weights := p.weights.Offset(int(unsafe.Offsetof(kernel.Weights{}.Linear)) + (pair*quarters+2*h+i)*registerBytes)
			if sums[i] == nil {
				sums[i] = apply(VPADDD, apply(VPMADDWD, v, weights), eachDword(1<<(kernel.WeightBits-1)))
			} else {
				addProducts(v, weights, sums[i])
			}
		}
	}
	packed := func(shift instruction, by uint8) vector {
		return apply(VPACKSSDW, apply(shift, sums[0], U8(by)), apply(shift, sums[1], U8(by)))
	}
	guess, flip = packed(VPSRAD, kernel.WeightBits), packed(VPSLLD, 32-kernel.WeightBits)
	linear := newLabel("linear")
	TESTB(p.anyMedian, p.anyMedian)
	JZ(LabelRef(linear))
	edge := median(w, n, taps[northWest])
	useMedian := or(load(p.vec("Top", h)), p.weights.Offset(int(unsafe.Offsetof(kernel.Weights{}.Median))+h*registerBytes))
	replace(whereSet(useMedian), edge, guess)
	Label(linear)
	guess = apply(VPMAXSW, guess, p.vec("Low", h))
	return apply(VPMINSW, guess, p.vec("High", h)), flip, w
}

func residuals() {
	function("residuals", func() {
		specialise("far", func(far bool) {
			l := newLine(intParam("from"))
			p, res := newPredictor(l, l.samples(), pointerParam("w"), pairCount(far)), l.row("Res")
			l.startCounting()
			l.loopUntil(stepsParam("to"), func() {
				for h := range halves {
					guess, flip, _ := p.predict(h)
					e := negateWhere(flip, apply(VPSUBW, load(p.cur.at(0, h)), guess))
					folded := xor(apply(VPADDW, e, e), apply(VPSRAW, e, U8(15)))
					move(only(l.active(h), folded), res.at(0, h))
				}
			})
			end()
		})
	})
}

// reconstruct turns the residuals of one register's lanes into samples, one step behind the line.
func (p predictor) reconstruct(h int, residuals Mem) {
	guess, flip, w := p.predict(h)
	folded := load(residuals)
	e := negateWhere(xor(flip, apply(VPSLLW, folded, U8(15))), apply(VPAVGW, folded, eachWord(0)))
	active := where(VPCMPGTW, load(p.vec("Active", h)), apply(VPSUBW, p.step, eachWord(1)))
	move(choose(active, apply(VPADDW, guess, e), w), p.cur.at(0, h))
}
