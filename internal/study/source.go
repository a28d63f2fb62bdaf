package study

import (
	"github.com/imghuff/imghuff/histogram"
	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/typed"
)

// A source is what a coder is given: a message, or only the weights of its symbols.
type source struct {
	symbols   []uint16 // nil if there are only weights
	value     func(symbol uint16) int
	histogram histogram.Histogram
	// symbolBits is the size of a symbol that is sent uncoded.
	symbolBits int

	// Only typed sources have these.
	alphabet *typed.Alphabet
	scale    float64 // as in [typed.Weights]
}

func (p *Picture) source(predictor imagecodec.Predictor) (*source, error) {
	symbols, value, err := imagecodec.Symbols(&p.gray, predictor)
	if err != nil {
		return nil, err
	}
	return &source{symbols: symbols, value: value, histogram: histogram.Of(symbols), symbolBits: 8 * p.gray.BytesPerSample()}, nil
}

// noun says what the source is made of.
func (s *source) noun() string {
	if s.alphabet != nil {
		return "symbol"
	}
	return "pixel"
}

func (s *source) conditionalEntropy(order int) float64 {
	if s.symbols == nil {
		return s.histogram.Entropy() // weights describe independent symbols
	}
	return histogram.Contexts(s.symbols, order).Entropy()
}

func (s *source) values(symbols []uint16) []int {
	values := make([]int, len(symbols))
	for i, symbol := range symbols {
		values[i] = s.value(symbol)
	}
	return values
}

// plainTable has a row for each symbol that occurs, and no code yet.
func (s *source) plainTable() *Table {
	return &Table{source: s, scale: s.scale, Counts: s.histogram.Counts(), symbols: func(row int) []uint16 { return []uint16{s.histogram[row].Symbol} }}
}

func (s *source) contextTable(previous, symbols []uint16, counts []uint64, code huffman.Code) *Table {
	t := &Table{source: s, previous: previous, Context: s.values(previous), Counts: counts, symbols: func(row int) []uint16 { return symbols[row : row+1] }}
	t.setCode(code)
	return t
}
