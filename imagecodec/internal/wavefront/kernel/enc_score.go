package kernel

import "math"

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

func scorePortable(l *Line, linear []Predictor, scores *Scores, from, to int, far bool) {
	for j := from; j < to; j++ {
		for i := range Lanes {
			if j < int(l.Active[i]) && l.Top[i] == 0 {
				scorePixel(l, linear, far, scores, j, i)
			}
		}
	}
}

// scorePixel weighs the neighbours' differences from the pixel. As the weights
// sum to one, that gives the error directly.
func scorePixel(l *Line, linear []Predictor, far bool, scores *Scores, j, lane int) {
	d := l.Neighbours(j, lane)
	for t, v := range d {
		d[t] = int16(min(max(int32(v)-int32(int16(l.Pix[j+Halo][lane])), math.MinInt16), math.MaxInt16))
	}
	scores[0][lane] += magnitude(uint16(median(d[1], d[0], d[2]))) << WeightBits
	for k := range linear {
		w := &linear[k]
		sum := weighHalf((*halfTaps)(w[:NearTaps]), (*halfTaps)(d[:NearTaps]))
		if far {
			sum += weighHalf((*halfTaps)(w[NearTaps:]), (*halfTaps)(d[NearTaps:]))
		}
		scores[k+1][lane] += uint32(max(sum, -sum))
	}
}

type halfTaps = [NearTaps]int16

func weighHalf(w, d *halfTaps) int32 {
	return int32(w[0])*int32(d[0]) + int32(w[1])*int32(d[1]) + int32(w[2])*int32(d[2]) +
		int32(w[3])*int32(d[3]) + int32(w[4])*int32(d[4]) + int32(w[5])*int32(d[5])
}
