package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const maxBandLines = 256

// How a block's choice is coded. Above the first band and before the first block stands predictor 0.
const (
	sameAsAbove = iota
	sameAsPrevious
	firstExplicit
)

func (m *model) choiceAbove(block, across int) uint8 {
	if block < across {
		return 0
	}
	return m.choices[block-across]
}

func (m *model) writeChoices(w *bitio.Writer) {
	w.WriteGamma(uint32(m.columns - 1))
	w.WriteGamma(uint32(m.bandLines - 1))
	m.numbers = reuse.Resized(m.numbers, len(m.choices))
	across, previous := m.perBand(m.layout), uint8(0)
	for i, choice := range m.choices {
		above := m.choiceAbove(i, across)
		number := uint16(choice) + firstExplicit
		if choice == previous {
			number = sameAsPrevious
		}
		if choice == above {
			number = sameAsAbove
		}
		m.numbers[i], previous = number, choice
	}
	writeNumbers(w, m.numbers)
}

func (m *model) readChoices(r *bitio.Reader) bool {
	columns, bandLines := r.ReadGamma(), r.ReadGamma()
	if columns >= uint32(m.steps/kernel.Halo) || bandLines >= maxBandLines {
		return false
	}
	m.blocks = blocks{int(columns) + 1, int(bandLines) + 1}
	m.numbers = reuse.Resized(m.numbers, m.count(m.layout))
	if !readNumbers(r, m.numbers) {
		return false
	}
	m.choices = reuse.Resized(m.choices, len(m.numbers))
	across, previous, highest := m.perBand(m.layout), uint32(0), uint32(0)
	for i, number := range m.numbers {
		above := uint32(m.choiceAbove(i, across))
		choice := uint32(number) - firstExplicit
		if number == sameAsPrevious {
			choice = previous
		}
		if number == sameAsAbove {
			choice = above
		}
		m.choices[i], previous, highest = uint8(choice), choice, max(highest, choice)
	}
	return int(highest) < len(m.predictors)
}

// bandWeights holds the kernels' form of one band's choices.
type bandWeights struct {
	columns []kernel.Weights
	steps   []*kernel.Weights // the column of each step
	far     bool
}

// load moves on to a band. Bands must come in order, from band 0.
func (b *bandWeights) load(m *model, band int) {
	across := m.perBand(m.layout)
	choices := m.choices[band*across:][:across]
	if band == 0 {
		b.columns, b.far = reuse.Resized(b.columns, m.columns), m.far()
		b.steps = b.steps[:0]
		for column := range b.columns {
			for len(b.steps) < m.firstStep(m.layout, column+1) {
				b.steps = append(b.steps, &b.columns[column])
			}
		}
	}
	for column := range b.columns {
		b.columns[column].Set(m.predictors, b.far, choices[column:], m.columns)
	}
}
