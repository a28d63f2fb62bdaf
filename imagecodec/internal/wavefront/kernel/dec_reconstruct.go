package kernel

// reconstructStep undoes [Residuals]. Outside the tile a sample repeats the one to its left.
func reconstructStep(l *Line, w *Weights, j int) {
	var guess, flip Vec
	predictStep(l, w, j, &guess, &flip)
	pix, res := l.Pix[j+Halo-1], l.Res[j+Halo]
	for i, active := range &l.Active {
		if j < int(active) {
			e := res[i]>>1 ^ -(res[i] & 1)
			pix[i] = guess[i] + (e ^ flip[i] - flip[i])
		}
	}
	l.Pix[j+Halo] = pix
}
