package kernel

// FillLeftHalo gives a line of the given number of steps the samples and
// residuals left of each strip. The strip to the left is one row ahead, so they
// are in the line above. Left of the tile stand the first sample of the row
// above and residuals of zero.
func FillLeftHalo(l *Line, steps int) {
	l.check(0, steps)
	active.fillLeftHalo(l, steps)
}

func fillLeftHaloPortable(l *Line, steps int) {
	for h := range Halo {
		copy(l.Pix[h][1:], l.PixAbove[steps+h][:])
		copy(l.Res[h][1:], l.ResAbove[steps+h][:])
		l.Pix[h][0], l.Res[h][0] = l.PixAbove[Halo][0], 0
	}
}

// FillRightHalo gives the line above the samples and residuals right of each
// strip, once the first Halo steps of this line are known. Right of the last
// strip stand its last sample and residuals of zero.
func FillRightHalo(l *Line, steps int) {
	l.check(0, steps)
	active.fillRightHalo(l, steps)
}

func fillRightHaloPortable(l *Line, steps int) {
	for h := Halo; h < 2*Halo; h++ {
		copy(l.PixAbove[steps+h][:], l.Pix[h][1:])
		copy(l.ResAbove[steps+h][:], l.Res[h][1:])
		l.PixAbove[steps+h][Lanes-1], l.ResAbove[steps+h][Lanes-1] = l.PixAbove[steps+Halo-1][Lanes-1], 0
	}
}
