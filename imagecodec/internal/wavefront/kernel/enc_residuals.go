package kernel

// Residuals sets l.Res from l.Pix for steps from to to−1. Outside the tile they are zero.
func Residuals(l *Line, w *Weights, from, to int) {
	l.check(from, to)
	active.residuals(l, w, from, to, w.far)
}

func residualsPortable(l *Line, w *Weights, from, to int, _ bool) {
	var guess, flip Vec
	for j := from; j < to; j++ {
		predictStep(l, w, j, &guess, &flip)
		pix, res := &l.Pix[j+Halo], &l.Res[j+Halo]
		for i := range Lanes {
			e := int16((pix[i] - guess[i]) ^ flip[i] - flip[i])
			res[i] = uint16(e<<1 ^ e>>15)
			if j >= int(l.Active[i]) {
				res[i] = 0
			}
		}
	}
}
