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
	function("score", func() {
		specialise("far", func(far bool) {
			scoreLoop(pairCount(far))
			end()
		})
	})
}

// scoreLoop keeps the differences of one register's pixels in registers while it tries every predictor.
func scoreLoop(pairCount int) {
	l := newLine(intParam("from"))
	rows, scores := l.samples(), pointerParam("scores")
	l.loopUntil(stepsParam("to"), func() {
		for h := range halves {
			l.startCounting() // afresh, as the far taps leave no register to keep the count in
			pixel := forInterleaving(rows.cur.at(0, h))
			belowTop := unless(load(l.vec("Top", h)), l.vec("Active", h))
			counted := where(VPCMPGTW, forInterleaving(belowTop), l.step)
			l.step = nil
			taps, totals := rows.taps(h), scores.Offset(2*h*registerBytes)
			difference := func(tap int) vector { return only(counted, apply(VPSUBSW, forInterleaving(taps[tap]), pixel)) }

			medianError := median(difference(west), difference(north), difference(northWest))
			VPABSW(medianError, medianError)
			for i, v := range interleave(medianError, zeros()) {
				accumulate(totals.Offset(i*registerBytes), apply(VPSLLD, v, U8(kernel.WeightBits)))
			}

			pairs := make([][2]vector, pairCount)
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

func scoreLinear(pairs [][2]vector, medianTotals Mem) {
	label := newLabel("predictor")
	weights, remaining, totals := sliceParam("linear"), Load(Param("linear").Len(), GP64()), Mem{Base: GP64()}
	LEAQ(medianTotals, totals.Base)
	Label(label)
	ADDQ(U32(scoreBytes), totals.Base)
	var sums [2]vector
	for p, pair := range pairs {
		w := newVector()
		VPBROADCASTD(weights.Offset(4*p), w)
		for i := range sums {
			if p == 0 {
				sums[i] = apply(VPMADDWD, pair[i], w)
			} else {
				addProducts(pair[i], w, sums[i])
			}
		}
	}
	for i, sum := range sums {
		VPABSD(sum, sum)
		accumulate(totals.Offset(i*registerBytes), sum)
	}
	ADDQ(U8(predictorBytes), weights.Base)
	DECQ(remaining)
	JNZ(LabelRef(label))
}

func accumulate(total Mem, v vector) {
	VPADDD(total, v, v)
	move(v, total)
}
