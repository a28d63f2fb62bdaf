package kernel

// kernels is one implementation of every inner loop. The exported functions
// check their arguments and then call the active one.
type kernels struct {
	widen8        func(dst []uint16, src []byte) (low, high uint16)
	widen16       func(dst []uint16, src []byte) (low, high uint16)
	narrow8       func(dst []byte, src []uint16)
	narrow16      func(dst []byte, src []uint16)
	loadLine      func(pix []Vec, samples []uint16, starts *[Lanes]uint32)
	storeLine     func(pix []Vec, samples []uint16, starts *[Lanes]uint32)
	fillLeftHalo  func(l *Line, steps int)
	fillRightHalo func(l *Line, steps int)
	setWeights    func(w *Weights, predictors []Predictor, choices []uint8, stride int)
	residuals     func(l *Line, w *Weights, from, to int, far bool)
	score         func(l *Line, linear []Predictor, scores *Scores, from, to int, far bool)
	tokenise      func(l *Line, symbols []Vec)
	markRuns      func(symbols []Vec, counts *RunCounts, n int)
	measureRuns   func(symbols, values []Vec, counts *RunCounts)
	emit          func(e *Emitter, out []byte, symbols, values []Vec) int
	decodeLine    func(p *Parser, l *Line, weights []*Weights, in []byte, steps int, runs, far bool) int
}

// portable defines what each kernel does.
var portable = kernels{
	widen8:        widen8Portable,
	widen16:       widen16Portable,
	narrow8:       narrow8Portable,
	narrow16:      narrow16Portable,
	loadLine:      loadLinePortable,
	storeLine:     storeLinePortable,
	fillLeftHalo:  fillLeftHaloPortable,
	fillRightHalo: fillRightHaloPortable,
	setWeights:    setWeightsPortable,
	residuals:     residualsPortable,
	score:         scorePortable,
	tokenise:      tokenisePortable,
	markRuns:      markRunsPortable,
	measureRuns:   measureRunsPortable,
	emit:          emitPortable,
	decodeLine:    decodeLinePortable,
}

var active = portable

func init() {
	if vector, ok := vectorKernels(); ok {
		activate(vector)
	}
}
