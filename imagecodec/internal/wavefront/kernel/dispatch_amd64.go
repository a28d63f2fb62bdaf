//go:build !noasm

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vectorKernels returns the AVX2 kernels, and whether this processor can run them.
func vectorKernels() (kernels, bool) {
	return kernels{
		widen8:        widen8AVX2,
		widen16:       widen16AVX2,
		narrow8:       narrow8AVX2,
		narrow16:      narrow16AVX2,
		loadLine:      loadLineAVX2,
		storeLine:     storeLineAVX2,
		fillLeftHalo:  fillLeftHaloAVX2,
		fillRightHalo: fillRightHaloAVX2,
		setWeights:    setWeightsAVX2,
		residuals:     residualsAVX2,
		score:         scoreAVX2,
		tokenise:      tokeniseAVX2,
		markRuns:      markRunsAVX2,
		measureRuns:   measureRunsAVX2,
		emit:          emitAVX2,
		decodeLine:    decodeLineAVX2,
	}, cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT
}

// setWeightsAVX2 lays the weights out for VPMADDWD, which takes two taps at once.
func setWeightsAVX2(w *Weights, predictors []Predictor, choices []uint8, stride int) {
	pairs := (*[Taps / 2][Lanes][2]int16)(unsafe.Pointer(&w.Linear))
	var anyMedian uint16
	for lane, i := 0, 0; lane < Lanes && i < len(choices); lane, i = lane+1, i+stride {
		p, slot := &predictors[choices[i]], pairSlot(lane)&(Lanes-1)
		pairs[0][slot], pairs[1][slot], pairs[2][slot] = [2]int16(p[0:2]), [2]int16(p[2:4]), [2]int16(p[4:6])
		if w.far {
			pairs[3][slot], pairs[4][slot], pairs[5][slot] = [2]int16(p[6:8]), [2]int16(p[8:10]), [2]int16(p[10:12])
		}
		w.Median[lane] = medianMask(choices[i])
		anyMedian |= w.Median[lane]
	}
	w.AnyMedian = anyMedian != 0
}

// pairSlot returns where a lane stands once its samples of two taps have been
// interleaved. AVX2 does that within 128-bit halves, so lanes 4–7 and 8–11 of
// every 16 change places.
func pairSlot(lane int) int { return lane&0b10011 | lane&4<<1 | lane&8>>1 }

//go:noescape
func widen8AVX2(dst []uint16, src []byte) (low, high uint16)

//go:noescape
func widen16AVX2(dst []uint16, src []byte) (low, high uint16)

//go:noescape
func narrow8AVX2(dst []byte, src []uint16)

//go:noescape
func narrow16AVX2(dst []byte, src []uint16)

//go:noescape
func loadLineAVX2(pix []Vec, samples []uint16, starts *[Lanes]uint32)

//go:noescape
func storeLineAVX2(pix []Vec, samples []uint16, starts *[Lanes]uint32)

//go:noescape
func fillLeftHaloAVX2(l *Line, steps int)

//go:noescape
func fillRightHaloAVX2(l *Line, steps int)

//go:noescape
func residualsAVX2(l *Line, w *Weights, from, to int, far bool)

//go:noescape
func scoreAVX2(l *Line, linear []Predictor, scores *Scores, from, to int, far bool)

//go:noescape
func tokeniseAVX2(l *Line, symbols []Vec)

//go:noescape
func markRunsAVX2(symbols []Vec, counts *RunCounts, n int)

//go:noescape
func measureRunsAVX2(symbols, values []Vec, counts *RunCounts)

//go:noescape
func emitAVX2(e *Emitter, out []byte, symbols, values []Vec) int

//go:noescape
func decodeLineAVX2(p *Parser, l *Line, weights []*Weights, in []byte, steps int, runs, far bool) int
