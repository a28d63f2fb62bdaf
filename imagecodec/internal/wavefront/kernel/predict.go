package kernel

import "unsafe"

const (
	// Taps is the number of neighbours that a linear predictor weighs.
	Taps = 12
	// NearTaps are the first of them. Predictors that use no others take half the time.
	NearTaps = 6
	// WeightBits is the number of fraction bits in a weight.
	WeightBits = 6
	// MaxPredictors counts the median predictor, which is number 0, and the linear ones.
	MaxPredictors = 32
)

// A Predictor holds weights that sum to one for the neighbours
// N, W, NW, NE, WW, NN, NNE, NNW, NEE, NWW, NNEE and NNWW.
type Predictor [Taps]int16

// Far reports whether the predictor uses more than the near taps.
func (p *Predictor) Far() bool {
	return [Taps - NearTaps]int16(p[NearTaps:]) != [Taps - NearTaps]int16{}
}

// Neighbours returns the biased samples that a [Predictor] weighs at one step of one lane.
func (l *Line) Neighbours(step, lane int) [Taps]int16 {
	cur, up, up2 := (*span)(l.Pix[step:]), (*span)(l.PixAbove[step:]), (*span)(l.PixAbove2[step:])
	i := lane & (Lanes - 1)
	return [Taps]int16{
		int16(up[centre][i]), int16(cur[left][i]), int16(up[left][i]), int16(up[right][i]),
		int16(cur[left2][i]), int16(up2[centre][i]), int16(up2[right][i]), int16(up2[left][i]),
		int16(up[right2][i]), int16(up[left2][i]), int16(up2[right2][i]), int16(up2[left2][i]),
	}
}

// predictions holds a step's predictions before they are bounded, with WeightBits
// of fraction and a half added. The top bit of the fraction is thus set where a
// prediction is rounded down. The residual is then negated, so that its likelier
// sign folds to the smaller number.
type predictions [Lanes]int32

// bounds are those of [Line], as numbers.
type bounds struct{ low, high int32 }

func (l *Line) bounds() bounds { return bounds{int32(int16(l.Low[0])), int32(int16(l.High[0]))} }

func (b bounds) guess(prediction int32) int32 { return min(max(prediction>>WeightBits, b.low), b.high) }

// flip returns all ones where the residual is negated.
func flip(prediction int32) int32 { return prediction << (32 - WeightBits) >> 31 }

// set predicts step j.
func (p *predictions) set(l *Line, w *Weights, j int) {
	cur, up, up2 := (*span)(l.Pix[j:]), (*span)(l.PixAbove[j:]), (*span)(l.PixAbove2[j:])
	for i := 0; i < Lanes; i += 4 {
		sums, weights := (*[4]int32)(p[i:]), (*[4]Predictor)(w.Linear[i:])
		weighNear(sums, weights, fourFrom(cur, i), fourFrom(up, i), fourFrom(up2, i))
		if w.far {
			weighFar(sums, weights, fourFrom(up, i), fourFrom(up2, i))
		}
	}
	for q := 0; q < len(quads{}) && (w.AnyMedian || l.AnyTop); q++ {
		if quad(&w.Median, q)|quad(&l.Top, q) == 0 {
			continue
		}
		for i := 4 * q; i < 4*q+4; i++ {
			if w.Median[i]|l.Top[i] != 0 {
				guess := median(int16(cur[left][i]), int16(up[centre][i]), int16(up[left][i]))
				p[i] = int32(guess)<<WeightBits | p[i]&(1<<WeightBits-1)
			}
		}
	}
}

// fourLanes is a span from some lane on, so that the samples of that lane and
// the next three are at fixed offsets. Loops that index them compile to twice the instructions.
type fourLanes [2*Halo*Lanes + 4]int16

func fourFrom(s *span, lane int) *fourLanes {
	return (*fourLanes)(unsafe.Pointer(&s[0][lane&(Lanes-4)]))
}

func weighNear(sums *[4]int32, weights *[4]Predictor, cur, up, up2 *fourLanes) {
	weigh := func(i int) {
		w := &weights[i]
		sums[i] = 1<<(WeightBits-1) + int32(w[0])*int32(up[centre*Lanes+i]) + int32(w[1])*int32(cur[left*Lanes+i]) + int32(w[2])*int32(up[left*Lanes+i]) +
			int32(w[3])*int32(up[right*Lanes+i]) + int32(w[4])*int32(cur[left2*Lanes+i]) + int32(w[5])*int32(up2[centre*Lanes+i])
	}
	weigh(0)
	weigh(1)
	weigh(2)
	weigh(3)
}

func weighFar(sums *[4]int32, weights *[4]Predictor, up, up2 *fourLanes) {
	weigh := func(i int) {
		w := &weights[i]
		sums[i] += int32(w[6])*int32(up2[right*Lanes+i]) + int32(w[7])*int32(up2[left*Lanes+i]) + int32(w[8])*int32(up[right2*Lanes+i]) +
			int32(w[9])*int32(up[left2*Lanes+i]) + int32(w[10])*int32(up2[right2*Lanes+i]) + int32(w[11])*int32(up2[left2*Lanes+i])
	}
	weigh(0)
	weigh(1)
	weigh(2)
	weigh(3)
}

// median is the median of w, n and w+n−nw, in a form that cannot overflow.
func median(w, n, nw int16) int16 {
	return w + n - min(max(nw, min(w, n)), max(w, n))
}
