package kernel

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

// set predicts step j. Its loops are functions of their own because the
// compiler then keeps their pointers in registers.
func (p *predictions) set(l *Line, w *Weights, j int) {
	cur, up, up2 := (*span)(l.Pix[j:]), (*span)(l.PixAbove[j:]), (*span)(l.PixAbove2[j:])
	weighNear(p, w, cur, up, &up2[centre])
	if w.far {
		weighFar(p, w, up, up2)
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

func weighNear(sums *predictions, w *Weights, cur, up *span, northNorth *Vec) {
	_, _, _, _, _ = sums[0], w.Linear[0], cur[0][0], up[0][0], northNorth[0] // check for nil once
	for i := range Lanes {
		p := &w.Linear[i]
		sums[i] = 1<<(WeightBits-1) +
			weigh(p[0], p[1], up[centre][i], cur[left][i]) +
			weigh(p[2], p[3], up[left][i], up[right][i]) +
			weigh(p[4], p[5], cur[left2][i], northNorth[i])
	}
}

func weighFar(sums *predictions, w *Weights, up, up2 *span) {
	for i := range Lanes {
		p := &w.Linear[i]
		sums[i] += weigh(p[6], p[7], up2[right][i], up2[left][i]) +
			weigh(p[8], p[9], up[right2][i], up[left2][i]) +
			weigh(p[10], p[11], up2[right2][i], up2[left2][i])
	}
}

func weigh(ofA, ofB int16, a, b uint16) int32 {
	return int32(ofA)*int32(int16(a)) + int32(ofB)*int32(int16(b))
}

// median is the median of w, n and w+n−nw, in a form that cannot overflow.
func median(w, n, nw int16) int16 {
	return w + n - min(max(nw, min(w, n)), max(w, n))
}
