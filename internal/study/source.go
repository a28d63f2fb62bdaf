package study

import (
	"github.com/imghuff/imghuff/histogram"
	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/imagecodec"
)

// A source is the message that a coder is given.
type source struct {
	symbols   []uint16
	value     func(symbol uint16) int
	histogram histogram.Histogram
	// symbolBits is the size of a symbol that is sent uncoded.
	symbolBits int
}

func (p *Picture) source(predictor imagecodec.Predictor) (*source, error) {
	symbols, value, err := imagecodec.Symbols(&p.gray, predictor)
	if err != nil {
		return nil, err
	}
	return &source{symbols, value, histogram.Of(symbols), 8 * p.gray.BytesPerSample()}, nil
}

func (s *source) conditionalEntropy(order int) float64 {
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
	return &Table{Counts: s.histogram.Counts(), Word: func(row int) []int { return []int{s.value(s.histogram[row].Symbol)} }}
}

func (s *source) contextTable(previous, symbols []uint16, counts []uint64, code huffman.Code) *Table {
	t := &Table{Context: s.values(previous), Counts: counts, Word: func(row int) []int { return s.values(symbols[row : row+1]) }}
	t.setCode(code)
	return t
}
