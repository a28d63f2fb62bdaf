package kernel

// reconstructStep undoes [Residuals]. Outside the tile a sample repeats the one to its left.
func reconstructStep(l *Line, w *Weights, j int, ending *laneList) {
	var p predictions
	p.set(l, w, j)
	pix := &l.Pix[j+Halo]
	addResiduals(pix, &l.Res[j+Halo], &p, l.bounds())
	for _, lane := range ending.all() {
		if j >= int(l.Active[lane]) {
			pix[lane] = l.Pix[j+Halo-1][lane]
		}
	}
}

func addResiduals(pix, res *Vec, p *predictions, b bounds) {
	_ = pix[0] // check for nil once
	for i := range Lanes {
		folded := int32(res[i])
		size, negative := (folded+1)>>1, flip(p[i])^-(folded&1)
		pix[i] = uint16(b.guess(p[i]) + (size ^ negative) - negative)
	}
}
