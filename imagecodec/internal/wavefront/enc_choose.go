package wavefront

import (
	"cmp"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const (
	// What a choice is worth for being cheap to signal, in 16ths of one pixel's error.
	aboveBonus, previousBonus = 56, 40
	// errorFloor is added to each pixel's error, in 64ths, since even no error costs bits.
	errorFloor = 32
	// The median predictor slows down all 32 lanes when one uses it, so it must
	// beat the linear ones by one part in so many.
	medianHandicap = 8
)

// choose gives every block the predictor with the least absolute error on one
// line in so many, with a bonus for those that are cheap to signal.
func (c *canvas) choose(scoredLines int) {
	for first := 0; first < c.lines; first += c.bandLines {
		c.chooseBand(first, scoredLines)
	}
}

// chooseBand chooses for the band that begins with that line. Bands must come in order, from line 0.
func (c *canvas) chooseBand(first, scoredLines int) {
	across := c.perBand(c.layout)
	i, choice := first/c.bandLines*across, uint8(0)
	if first == 0 {
		c.choices, c.scores = reuse.Resized(c.choices, c.count(c.layout)), reuse.Resized(c.scores, c.columns)
	} else {
		choice = c.choices[i-1]
	}
	c.scoreBand(first, scoredLines, c.far())
	p := newPicker(len(c.predictors), c.steps/c.columns*c.bandLines, scoredLines)
	for lane := range c.lanes {
		for column := range c.columns {
			choice = p.pick(&c.scores[column], lane, c.choiceAbove(i, across), choice)
			c.choices[i] = choice
			i++
		}
	}
}

// A picker weighs errors against the cost of signalling. A block's bits grow
// with the logarithm of its error, so a bonus of some bits is a share of the error.
type picker struct {
	predictors                int
	floor                     uint64 // errorFloor for all the scored pixels of a block
	aboveShare, previousShare share
}

// A share is a fraction in 65536ths.
type share uint64

func (s share) of(score uint64) uint64 { return score * uint64(s) >> 16 }

func newPicker(predictors, blockPixels, scoredLines int) picker {
	const sixteenth = 1 << 16 / 16
	return picker{
		predictors:    predictors,
		floor:         uint64(errorFloor * blockPixels / scoredLines),
		aboveShare:    share(aboveBonus * sixteenth / blockPixels),
		previousShare: share(previousBonus * sixteenth / blockPixels),
	}
}

// A bid is a score with its predictor's number in the low byte, so that min
// finds the best predictor without a branch.
type bid uint64

func newBid(score uint32, predictor uint8) bid { return bid(score)<<8 | bid(predictor) }
func (b bid) score() uint64                    { return uint64(b >> 8) }
func (b bid) predictor() uint8                 { return uint8(b) }
func (b bid) plus(penalty uint64) bid          { return b + bid(penalty)<<8 }

// pick returns the best of three: the predictor of the block above, that of the
// previous block, and the one with the least error. Each pays for the bonus that it misses.
func (p *picker) pick(scores *kernel.Scores, lane int, above, previous uint8) uint8 {
	lane &= kernel.Lanes - 1
	bidOf := func(k uint8) bid { return newBid(scores[k%kernel.MaxPredictors][lane], k) }
	scores[0][lane] += (scores[0][lane] + uint32(p.floor)) / medianHandicap
	least := bidOf(0)
	for k := uint8(1); k < uint8(p.predictors); k++ {
		least = min(least, bidOf(k))
	}
	blockError := least.score() + p.floor
	explicit := least.plus(p.aboveShare.of(blockError))
	repeated := bidOf(previous).plus((p.aboveShare - p.previousShare).of(blockError))
	return min(bidOf(above), repeated, explicit).predictor()
}

func (c *canvas) scoreBand(first, scoredLines int, far bool) {
	for column := range c.scores {
		clear(c.scores[column][:len(c.predictors)])
	}
	for r := first + scoredLines/2; r < min(c.lines, first+c.bandLines); r += scoredLines {
		l := c.seek(r)
		for column := range c.scores {
			kernel.Score(l, c.predictors[1:], far, &c.scores[column], c.edges[column], c.edges[column+1])
		}
	}
}

// usage returns how many blocks use each predictor.
func (m *model) usage() (blocks [kernel.MaxPredictors]int) {
	for _, choice := range m.choices {
		blocks[choice%kernel.MaxPredictors]++
	}
	return blocks
}

// dropUnusedPredictors also sorts the rest by use, since high numbers share a token.
func (m *model) dropUnusedPredictors() {
	usage := m.usage()
	var old [kernel.MaxPredictors]kernel.Predictor
	copy(old[:], m.predictors)
	order := make([]uint8, 0, kernel.MaxPredictors)
	for k := 1; k < len(m.predictors); k++ {
		if usage[k] > 0 {
			order = append(order, uint8(k))
		}
	}
	slices.SortStableFunc(order, func(a, b uint8) int { return cmp.Compare(usage[b], usage[a]) })
	var renumbered [kernel.MaxPredictors]uint8
	m.predictors = m.predictors[:1]
	for _, k := range order {
		renumbered[k] = uint8(len(m.predictors))
		m.predictors = append(m.predictors, old[k])
	}
	for i, choice := range m.choices {
		m.choices[i] = renumbered[choice%kernel.MaxPredictors]
	}
}
