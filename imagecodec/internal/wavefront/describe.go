package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Summary says how a tile is modelled.
type Summary struct {
	TableBytes int // all before the words: value map, predictors, choices, codes and states
	Levels     int // in the value map, or 0 without one
	Predictors []PredictorSummary
	Contexts   []ContextSummary // those that have pixels, quietest first
}

// A PredictorSummary describes one predictor of a tile.
type PredictorSummary struct {
	Median bool
	// Weights are 64ths of N, W, NW, NE, WW, NN, NNE, NNW, NEE, NWW, NNEE and NNWW.
	Weights [kernel.Taps]int16
	Blocks  int
}

// A ContextSummary describes one context of a tile.
type ContextSummary struct {
	Context           int // 0 is perfect quiet; each next one is half an octave more active
	Pixels            int
	Symbols           int // that have a codeword
	Shortest, Longest int // codeword
	Runs              bool
}

// Describe summarises a payload. It uses the tile's size but not its samples.
func Describe(tile raster.Plane, payload []byte) (Summary, error) {
	d := new(decoder)
	words, err := d.start(tile, payload)
	if err != nil {
		return Summary{}, err
	}
	var counts symbolCounts
	symbols := make([]kernel.Vec, d.steps)
	err = d.decodeLines(words, func(int) {
		kernel.Tokenise(&d.line, symbols)
		counts.add(symbols, 0, kernel.Lanes)
	})
	if err != nil {
		return Summary{}, err
	}

	s := Summary{TableBytes: len(payload) - len(words), Levels: len(d.levels)}
	usage := d.usage()
	for k, p := range d.predictors {
		s.Predictors = append(s.Predictors, PredictorSummary{Median: k == 0, Weights: p, Blocks: usage[k]})
	}
	for context := range kernel.ActivityContexts {
		if tokens := counts.of(context, kernel.ValueTokens); tokens.total() > 0 {
			s.Contexts = append(s.Contexts, d.codes[context].summary(context, int(tokens.total())))
		}
	}
	return s, nil
}

func (c *code) summary(context, pixels int) ContextSummary {
	s := ContextSummary{Context: context, Pixels: pixels, Symbols: c.size}
	for i, w := range c.words[:c.size] {
		if i == 0 || int(w.length) < s.Shortest {
			s.Shortest = int(w.length)
		}
		s.Longest = max(s.Longest, int(w.length))
		s.Runs = s.Runs || isRun(int(w.symbol))
	}
	return s
}
