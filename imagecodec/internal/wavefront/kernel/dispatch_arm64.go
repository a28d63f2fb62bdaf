//go:build !noasm

package kernel

import "unsafe"

// vectorKernels returns the NEON kernels, which every arm64 processor can run.
func vectorKernels() (kernels, bool) {
	return kernels{
		widen8:        widen8NEON,
		widen16:       widen16NEON,
		narrow8:       narrow8NEON,
		narrow16:      narrow16NEON,
		loadLine:      loadLineNEON,
		storeLine:     storeLineNEON,
		fillLeftHalo:  fillLeftHaloNEON,
		fillRightHalo: fillRightHaloNEON,
		setWeights:    setWeightsNEON,
		residuals:     residualsNEON,
		score:         scoreNEON,
		tokenise:      tokeniseNEON,
		markRuns:      markRunsNEON,
		measureRuns:   measureRunsNEON,
		emit:          emitNEON,
		decodeLine:    decodeLineNEON,
	}, true
}

// setWeightsNEON lays the weights out as one vector for each tap.
func setWeightsNEON(w *Weights, predictors []Predictor, choices []uint8, stride int) {
	taps := (*[Taps][Lanes]int16)(unsafe.Pointer(&w.Linear))
	var anyMedian uint16
	for lane, i := 0, 0; lane < Lanes && i < len(choices); lane, i = lane+1, i+stride {
		p := &predictors[choices[i]]
		taps[0][lane], taps[1][lane], taps[2][lane], taps[3][lane], taps[4][lane], taps[5][lane] = p[0], p[1], p[2], p[3], p[4], p[5]
		if w.far {
			taps[6][lane], taps[7][lane], taps[8][lane], taps[9][lane], taps[10][lane], taps[11][lane] = p[6], p[7], p[8], p[9], p[10], p[11]
		}
		w.Median[lane] = medianMask(choices[i])
		anyMedian |= w.Median[lane]
	}
	w.AnyMedian = anyMedian != 0
}

func decodeLineNEON(p *Parser, l *Line, weights []*Weights, in []byte, steps int, runs, far bool) int {
	taken := decodeStepsNEON(p, l, weights, in, 0, Halo, runs, far)
	fillRightHaloNEON(l, steps)
	return taken + decodeStepsNEON(p, l, weights, in[taken:], Halo, steps, runs, far)
}

//go:noescape
func widen8NEON(dst []uint16, src []byte) (low, high uint16)

//go:noescape
func widen16NEON(dst []uint16, src []byte) (low, high uint16)

//go:noescape
func narrow8NEON(dst []byte, src []uint16)

//go:noescape
func narrow16NEON(dst []byte, src []uint16)

//go:noescape
func loadLineNEON(pix []Vec, samples []uint16, starts *[Lanes]uint32)

//go:noescape
func storeLineNEON(pix []Vec, samples []uint16, starts *[Lanes]uint32)

//go:noescape
func fillLeftHaloNEON(l *Line, steps int)

//go:noescape
func fillRightHaloNEON(l *Line, steps int)

//go:noescape
func residualsNEON(l *Line, w *Weights, from, to int, far bool)

//go:noescape
func scoreNEON(l *Line, linear []Predictor, scores *Scores, from, to int, far bool)

//go:noescape
func tokeniseNEON(l *Line, symbols []Vec)

//go:noescape
func markRunsNEON(symbols []Vec, counts *RunCounts, n int)

//go:noescape
func measureRunsNEON(symbols, values []Vec, counts *RunCounts)

//go:noescape
func emitNEON(e *Emitter, out []byte, symbols, values []Vec) int

//go:noescape
func decodeStepsNEON(p *Parser, l *Line, weights []*Weights, in []byte, from, to int, runs, far bool) int
