package kernel

import (
	"math"
	"math/bits"
)

// Scores holds, for each predictor, the summed absolute error of every lane,
// in units of 2^−WeightBits.
type Scores [MaxPredictors][Lanes]uint32

// Score adds the errors at steps from to to−1 to the scores: those of the
// median predictor to scores[0] and those of linear[k] to scores[k+1]. Lanes in
// the top rows have no choice of predictor and add nothing. Far must be set if
// any predictor is [Predictor.Far].
func Score(l *Line, linear []Predictor, far bool, scores *Scores, from, to int) {
	l.check(from, to)
	if len(linear) == 0 || len(linear) >= MaxPredictors {
		panic("kernel: wrong number of predictors")
	}
	active.score(l, linear, scores, from, to, far)
}

// scorePortable weighs the neighbours' differences from the pixel. As the
// weights sum to one, that gives the error directly.
//
// The sum is linear, so a word may hold the differences of several lanes: four
// where the errors are sure to fit in 16 bits, and otherwise two. A negative
// field borrows from the next, and adding half its range to each repays that.
func scorePortable(l *Line, linear []Predictor, scores *Scores, from, to int, far bool) {
	s := scorer{linear: linear, taps: NearTaps}
	if far {
		s.taps = Taps
	}
	s.findLimit()
	for q := range len(quads{}) {
		clear(s.sums[:len(linear)])
		for j := from; j < to; j++ {
			s.scoreQuad(l, scores, j, q)
		}
		for k, sums := range s.sums[:len(linear)] {
			// The low and the high halves of the four sums, each in its lane's place.
			low := sums.even&evenQuarters | sums.odd&evenQuarters<<16
			high := sums.even>>16&evenQuarters | sums.odd&^evenQuarters
			for i := range 4 {
				scores[k+1][4*q+i] += uint32(lanesOf(&high)[i])<<16 | uint32(lanesOf(&low)[i])
			}
		}
	}
}

const evenQuarters = 0x0000FFFF0000FFFF

// A scorer scores four lanes at a time.
type scorer struct {
	linear []Predictor
	taps   int
	// No error leaves 16 bits while the differences are at least −limit and below limit, a power of two.
	limit uint64
	sums  [MaxPredictors]struct{ even, odd uint64 } // of those errors, in fields of 32 bits
}

func (s *scorer) findLimit() {
	gain := uint32(1)
	for k := range s.linear {
		sum := uint32(0)
		for _, weight := range s.linear[k][:s.taps] {
			sum += magnitude(uint16(weight))
		}
		gain = max(gain, sum)
	}
	s.limit = 1 << 15 >> bits.Len32(gain)
}

func (s *scorer) scoreQuad(l *Line, scores *Scores, j, q int) {
	var counted uint64
	for i := range 4 {
		if j < int(l.Active[4*q+i]) && l.Top[4*q+i] == 0 {
			lanesOf(&counted)[i] = 0xFFFF
		}
	}
	if counted == 0 {
		return
	}
	cur, up, up2 := (*span)(l.Pix[j:]), (*span)(l.PixAbove[j:]), (*span)(l.PixAbove2[j:])
	neighbours := [Taps]uint64{
		quad(&up[centre], q), quad(&cur[left], q), quad(&up[left], q), quad(&up[right], q),
		quad(&cur[left2], q), quad(&up2[centre], q), quad(&up2[right], q), quad(&up2[left], q),
		quad(&up[right2], q), quad(&up[left2], q), quad(&up2[right2], q), quad(&up2[left2], q),
	}
	pixels := quad(&cur[centre], q) & counted
	var differences [Taps]uint64
	var raised, signs uint64
	for t := range neighbours[:s.taps] {
		neighbours[t] &= counted
		differences[t] = neighbours[t] - pixels
		raised, signs = raised|(differences[t]+s.limit*eachQuarter), signs|(neighbours[t]^pixels)
	}
	difference := func(tap, i int) int16 {
		d := int32(int16(lanesOf(&neighbours[tap])[i])) - int32(int16(lanesOf(&pixels)[i]))
		return int16(min(max(d, math.MinInt16), math.MaxInt16))
	}
	for i := range 4 {
		scores[0][4*q+i] += magnitude(uint16(median(difference(1, i), difference(0, i), difference(2, i)))) << WeightBits
	}
	if s.limit > 0 && raised&^((2*s.limit-1)*eachQuarter)|signs&quadSigns == 0 {
		s.scoreFour(&differences)
		return
	}
	for i := 0; i < 4; i += 2 {
		for t := range s.taps {
			differences[t] = uint64(difference(t, i)) + uint64(difference(t, i+1))<<32
		}
		s.scoreTwo(&differences, scores, 4*q+i)
	}
}

func (s *scorer) scoreFour(d *[Taps]uint64) {
	far := s.taps > NearTaps
	for k := range s.linear {
		w := &s.linear[k]
		sum := weighHalf((*[NearTaps]int16)(w[:]), (*[NearTaps]uint64)(d[:]))
		if far {
			sum += weighHalf((*[NearTaps]int16)(w[NearTaps:]), (*[NearTaps]uint64)(d[NearTaps:]))
		}
		errors, sums := absolutes((sum+quadSigns)^quadSigns), &s.sums[k%MaxPredictors]
		sums.even += errors & evenQuarters
		sums.odd += errors >> 16 & evenQuarters
	}
}

func (s *scorer) scoreTwo(d *[Taps]uint64, scores *Scores, lane int) {
	far := s.taps > NearTaps
	for k := range s.linear {
		w := &s.linear[k]
		sum := weighHalf((*[NearTaps]int16)(w[:]), (*[NearTaps]uint64)(d[:]))
		if far {
			sum += weighHalf((*[NearTaps]int16)(w[NearTaps:]), (*[NearTaps]uint64)(d[NearTaps:]))
		}
		first, second, row := int32(sum), int32((sum+1<<31)>>32), &scores[(k+1)%MaxPredictors]
		row[lane&(Lanes-2)] += uint32(max(first, -first))
		row[lane&(Lanes-2)+1] += uint32(max(second, -second))
	}
}

func weighHalf(w *[NearTaps]int16, d *[NearTaps]uint64) uint64 {
	return uint64(w[0])*d[0] + uint64(w[1])*d[1] + uint64(w[2])*d[2] + uint64(w[3])*d[3] + uint64(w[4])*d[4] + uint64(w[5])*d[5]
}
