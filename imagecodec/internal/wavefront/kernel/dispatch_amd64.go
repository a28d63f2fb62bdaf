//go:build !noasm

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vectorKernels returns the best kernels for this processor, if it has AVX2.
func vectorKernels() (kernels, bool) {
	k := kernels{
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
	}
	if hasAVX512() {
		k.setWeights, k.residuals, k.score, k.tokenise = setWeightsAVX512, residualsAVX512, scoreAVX512, tokeniseAVX512
		k.emit, k.decodeLine, k.fillLeftHalo = emitAVX512, decodeLineAVX512, fillLeftHaloAVX512
	}
	return k, cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT
}

// hasAVX512 asks for VBMI2, which no kernel uses, to leave out the processors
// before Ice Lake: they lower their clock for 512-bit work.
func hasAVX512() bool {
	x := &cpu.X86
	return x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VNNI && x.HasAVX512VBMI2 && x.HasBMI2
}

// Interleaving the samples of two taps works within 128 bits, so it takes the
// first four of every eight lanes of a register, and then the other four. These
// tables say where that leaves each lane.
var (
	pairSlotsAVX2   = laneTable(func(lane int) int { return lane&0b10011 | lane&4<<1 | lane&8>>1 })
	pairSlotsAVX512 = laneTable(func(lane int) int { return lane&0b00011 | lane&4<<2 | lane&24>>1 })
)

func setWeightsAVX2(w *Weights, predictors []Predictor, choices []uint8, stride int) {
	setPairs(w, predictors, choices, stride, &pairSlotsAVX2)
}

func setWeightsAVX512(w *Weights, predictors []Predictor, choices []uint8, stride int) {
	setPairs(w, predictors, choices, stride, &pairSlotsAVX512)
}

// setPairs lays the weights out for VPMADDWD, which takes two taps at once.
func setPairs(w *Weights, predictors []Predictor, choices []uint8, stride int, slots *[Lanes]uint8) {
	pairs := (*[Taps / 2][Lanes][2]int16)(unsafe.Pointer(&w.Linear))
	var anyMedian uint16
	for lane, i := 0, 0; lane < Lanes && i < len(choices); lane, i = lane+1, i+stride {
		p, slot := &predictors[choices[i]], slots[lane]%Lanes
		pairs[0][slot], pairs[1][slot], pairs[2][slot] = [2]int16(p[0:2]), [2]int16(p[2:4]), [2]int16(p[4:6])
		if w.far {
			pairs[3][slot], pairs[4][slot], pairs[5][slot] = [2]int16(p[6:8]), [2]int16(p[8:10]), [2]int16(p[10:12])
		}
		median := medianMask(choices[i])
		w.Median[lane], anyMedian = median, anyMedian|median
	}
	w.AnyMedian = anyMedian != 0
}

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

//go:noescape
func fillLeftHaloAVX512(l *Line, steps int)

//go:noescape
func residualsAVX512(l *Line, w *Weights, from, to int, far bool)

//go:noescape
func scoreAVX512(l *Line, linear []Predictor, scores *Scores, from, to int, far bool)

//go:noescape
func tokeniseAVX512(l *Line, symbols []Vec)

//go:noescape
func emitAVX512(e *Emitter, out []byte, symbols, values []Vec) int

//go:noescape
func decodeLineAVX512(p *Parser, l *Line, weights []*Weights, in []byte, steps int, runs, far bool) int
