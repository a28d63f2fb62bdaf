package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const (
	predictorBytes = 2 * kernel.Taps
	scoreBytes     = 4 * kernel.Lanes
)

func score() {
	begin("scoreAVX2")
	specialise("far", func(far bool) {
		scoreLoop(pairCount(far))
		end()
	})
}

// scoreLoop keeps the differences of 16 pixels in registers while it tries every predictor.
func scoreLoop(pairCount int) {
	l := newLine(intParam("from"))
	rows, scores := l.samples(), pointerParam("scores")
	l.loopUntil(stepsParam("to"), func() {
		for h := range halves {
			l.startCounting() // afresh, as the far taps leave no register to keep the count in
			pixel, counted := swapMiddle(rows.cur.at(0, h)), swapMiddle(unless(load(l.vec("Top", h)), l.active(h)))
			l.step = nil
			taps, totals := rows.taps(h), scores.Offset(2*h*ymmBytes)
			difference := func(tap int) ymm { return and(apply(VPSUBSW, swapMiddle(taps[tap]), pixel), counted) }

			medianError := median(difference(west), difference(north), difference(northWest))
			VPABSW(medianError, medianError)
			for i, v := range interleave(medianError, zeros()) {
				accumulate(totals.Offset(i*ymmBytes), apply(VPSLLD, v, U8(kernel.WeightBits)))
			}

			pairs := make([][2]ymm, pairCount)
			for p := range pairs {
				pairs[p][0], pairs[p][1] = difference(2*p), difference(2*p+1)
				second := pairs[p][1]
				pairs[p][1] = apply(VPUNPCKHWD, pairs[p][0], second)
				VPUNPCKLWD(second, pairs[p][0], pairs[p][0])
			}
			scoreLinear(pairs, totals)
		}
	})
}

func scoreLinear(pairs [][2]ymm, medianTotals Mem) {
	label := newLabel("predictor")
	weights, remaining, totals := sliceParam("linear"), Load(Param("linear").Len(), GP64()), Mem{Base: GP64()}
	LEAQ(medianTotals, totals.Base)
	Label(label)
	ADDQ(U32(scoreBytes), totals.Base)
	var sums [2]ymm
	for p, pair := range pairs {
		w := YMM()
		VPBROADCASTD(weights.Offset(4*p), w)
		for i := range sums {
			if product := apply(VPMADDWD, pair[i], w); p == 0 {
				sums[i] = product
			} else {
				VPADDD(product, sums[i], sums[i])
			}
		}
	}
	for i, sum := range sums {
		VPABSD(sum, sum)
		accumulate(totals.Offset(i*ymmBytes), sum)
	}
	ADDQ(U8(predictorBytes), weights.Base)
	DECQ(remaining)
	JNZ(LabelRef(label))
}

func accumulate(total Mem, v ymm) {
	VPADDD(total, v, v)
	VMOVDQU(v, total)
}
