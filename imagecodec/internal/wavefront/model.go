package wavefront

import (
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	weightOne = 1 << kernel.WeightBits
	// maxWeight keeps a prediction's sum within 32 bits.
	maxWeight = 511
	// freeTaps are the weights that are stored. That of N is what they leave of one.
	freeTaps = kernel.Taps - 1
)

// medianPredictor is predictor 0 of every tile.
var medianPredictor = kernel.Predictor{weightOne}

// A model is all that a tile says before its words.
type model struct {
	layout
	blocks
	levels     []uint16 // the value map, or empty
	low, high  uint16   // of the samples, after the value map
	predictors []kernel.Predictor
	choices    []uint8 // the predictor of each block, band by band
	codes      [kernel.Contexts]code

	numbers []uint16 // scratch
}

func (m *model) far() bool {
	return slices.ContainsFunc(m.predictors, func(p kernel.Predictor) bool { return p.Far() })
}

func (m *model) bounds() (low, high kernel.Vec) {
	return kernel.Splat(m.low ^ kernel.Bias), kernel.Splat(m.high ^ kernel.Bias)
}

func allowsRuns(context int) bool { return context < kernel.RunContexts || context >= kernel.AfterRun }

func (m *model) write(w *bitio.Writer, states *kernel.States) {
	w.WriteFlag(len(m.levels) > 0)
	if len(m.levels) > 0 {
		m.writeLevels(w)
	} else {
		w.WriteGamma(uint32(m.low))
		w.WriteGamma(uint32(m.high - m.low))
	}
	m.writePredictors(w)
	m.writeChoices(w)
	for context := range m.codes {
		m.codes[context].write(w, allowsRuns(context))
	}
	for n, state := range states {
		if kernel.StreamLane(n) < m.lanes {
			size := uint(bits.Len32(state)) - 1
			w.Write(uint32(size-16), 4)
			w.Write(state-1<<size, size)
		}
	}
}

// read undoes write for the layout that m already has, and returns the words.
func (m *model) read(payload []byte, bytesPerSample int, states *kernel.States) ([]byte, error) {
	r := bitio.NewReader(payload)
	switch {
	case !m.readRange(&r, 1<<(8*bytesPerSample)-1):
		return nil, damaged("sample range")
	case !m.readPredictors(&r):
		return nil, damaged("predictors")
	case !m.readChoices(&r):
		return nil, damaged("predictor choices")
	}
	for context := range m.codes {
		if !m.codes[context].read(&r, allowsRuns(context)) {
			return nil, damaged("code table")
		}
	}
	for n := range states {
		states[n] = kernel.EmptyState
		if kernel.StreamLane(n) < m.lanes {
			size := uint(r.Read(4)) + 16
			states[n] = 1<<size | r.Read(size)
		}
	}
	if r.Overrun() {
		return nil, damaged("header")
	}
	return r.Rest(), nil
}

func damaged(part string) error { return raster.FormatError("wavefront tile has a damaged " + part) }

func (m *model) readRange(r *bitio.Reader, maxSample uint32) bool {
	m.levels = m.levels[:0]
	if r.ReadFlag() {
		return m.readLevels(r, maxSample)
	}
	low, spread := r.ReadGamma(), r.ReadGamma()
	m.low, m.high = uint16(low), uint16(low+spread)
	return low <= maxSample && spread <= maxSample-low
}

func (m *model) writePredictors(w *bitio.Writer) {
	w.Write(uint32(len(m.predictors)-1), 5)
	m.numbers = m.numbers[:0]
	for _, p := range m.predictors[1:] {
		for _, weight := range p[1:] {
			m.numbers = append(m.numbers, fold(weight))
		}
	}
	writeNumbers(w, m.numbers)
}

func (m *model) readPredictors(r *bitio.Reader) bool {
	m.numbers = reuse.Resized(m.numbers, int(r.Read(5))*freeTaps)
	if !readNumbers(r, m.numbers) {
		return false
	}
	m.predictors = append(m.predictors[:0], medianPredictor)
	for rest := m.numbers; len(rest) > 0; rest = rest[freeTaps:] {
		var free [freeTaps]int16
		for t := range free {
			if rest[t] > 2*maxWeight {
				return false
			}
			free[t] = unfold(rest[t])
		}
		m.predictors = append(m.predictors, newPredictor(free))
	}
	return true
}

func newPredictor(free [freeTaps]int16) kernel.Predictor {
	p := kernel.Predictor{weightOne}
	for t, weight := range free {
		p[0] -= weight
		p[t+1] = weight
	}
	return p
}
