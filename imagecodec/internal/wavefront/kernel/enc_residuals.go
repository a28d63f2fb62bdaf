package kernel

// Residuals sets l.Res from l.Pix for steps from to to−1. Outside the tile they are zero.
func Residuals(l *Line, w *Weights, from, to int) {
	l.check(from, to)
	active.residuals(l, w, from, to, w.far)
}

func residualsPortable(l *Line, w *Weights, from, to int, _ bool) {
	var p predictions
	var ending laneList
	ending.endingBefore(l, to)
	for j := from; j < to; j++ {
		p.set(l, w, j)
		foldErrors(&l.Res[j+Halo], &l.Pix[j+Halo], &p, l.bounds())
		ending.fillOutside(l, j, &l.Res[j+Halo], 0)
	}
}

func foldErrors(res, pix *Vec, p *predictions, b bounds) {
	_ = res[0] // check for nil once
	for i := range Lanes {
		negated := flip(p[i])
		e := int16((int32(pix[i]) - b.guess(p[i])) ^ negated - negated)
		res[i] = uint16(e<<1 ^ e>>15)
	}
}
