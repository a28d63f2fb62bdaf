package kernel

// Weights holds the predictor of every lane for one column of blocks. Only
// [Weights.Set] writes it; the fields are exported for the generators.
type Weights struct {
	// Linear is laid out as its type says for the portable kernels. Each set of
	// vector kernels keeps the same numbers here in the order that suits it.
	Linear         [Lanes]Predictor
	Median         Vec // all ones where the median predictor applies
	AnyMedian, far bool
	_              [vectorPadding]byte
}

// vectorPadding keeps the vectors aligned in a slice of Weights.
const vectorPadding = 2*Lanes - 2

// Set gives lane i predictor number choices[i×stride]. Number 0 is the median
// predictor, whose weights only steer the residual's sign. Far must be set if
// any predictor is [Predictor.Far].
func (w *Weights) Set(predictors []Predictor, far bool, choices []uint8, stride int) {
	w.far = far
	active.setWeights(w, predictors, choices, stride)
}

func setWeightsPortable(w *Weights, predictors []Predictor, choices []uint8, stride int) {
	var anyMedian uint16
	for lane, i := 0, 0; lane < Lanes && i < len(choices); lane, i = lane+1, i+stride {
		w.Linear[lane], w.Median[lane] = predictors[choices[i]], medianMask(choices[i])
		anyMedian |= w.Median[lane]
	}
	w.AnyMedian = anyMedian != 0
}

// medianMask is all ones for predictor number 0, and zero for the others.
func medianMask(choice uint8) uint16 { return uint16((uint32(choice) - 1) >> 16) }
