// Package wavefront is the default coder for continuous tone: prediction chosen
// block by block, and one Huffman code for each level of local activity.
//
// Both normally force one pixel at a time. Here a tile is cut into 32 upright
// strips, one for each lane, and every strip runs one row behind the strip to
// its left. All the neighbours of a pixel are then known from earlier steps,
// and nearly all are in the pixel's own lane. docs/format-tiles.md has the bit stream.
package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// layout is the geometry of a tile. In line r, lane i is in row r−i, and at step
// j it is in column i×steps+j.
type layout struct {
	width, height int
	steps         int // the width of a strip
	lanes         int // the strips that hold pixels
	lines         int
}

func newLayout(width, height int) layout {
	steps := max(kernel.MinSteps, ceilDiv(width, kernel.Lanes))
	lanes := ceilDiv(width, steps)
	return layout{width, height, steps, lanes, height + lanes - 1}
}

// pitch is the number of vectors that a line takes with its halos.
func (g layout) pitch() int { return g.steps + 2*kernel.Halo }

// lanesIn returns the lanes that are inside the tile in line r: first to end−1.
func (g layout) lanesIn(r int) (first, end int) { return max(0, r-g.height+1), min(g.lanes, r+1) }

// advanceMasks moves the masks of l, which start as zeros, on from line r−1 to
// line r. A lane enters the tile, one leaves its top two rows, and one leaves it.
func (g layout) advanceMasks(l *kernel.Line, r int) {
	if r < g.lanes {
		l.Active[r], l.Top[r] = uint16(min(g.steps, g.width-r*g.steps)), 0xFFFF
	}
	if lane := r - 2; lane >= 0 && lane < g.lanes {
		l.Top[lane] = 0
	}
	if lane := r - g.height; lane >= 0 {
		l.Active[lane] = 0
	}
	l.AnyTop = r <= g.lanes
}

// blocks is the grid on which predictors are chosen: each strip is cut into
// columns, and the lines into bands.
type blocks struct {
	columns   int // in a strip
	bandLines int
}

// firstStep returns where a column of blocks begins.
func (b blocks) firstStep(g layout, column int) int { return column * g.steps / b.columns }

// perBand returns the number of blocks across the tile. They are numbered from the left.
func (b blocks) perBand(g layout) int { return b.columns * g.lanes }

func (b blocks) count(g layout) int { return b.perBand(g) * ceilDiv(g.lines, b.bandLines) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// fillBias sets samples to the biased zero that stands above a tile.
func fillBias(samples []uint16) {
	samples[0] = kernel.Bias
	for n := 1; n < len(samples); n *= 2 {
		copy(samples[n:], samples[:n])
	}
}

// clearAbove prepares the two lines that precede line 0.
func clearAbove(pix, res []kernel.Vec) {
	zero := kernel.Splat(kernel.Bias)
	for j := range pix {
		pix[j] = zero
	}
	clear(res)
}
