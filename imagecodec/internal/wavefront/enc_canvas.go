package wavefront

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/memory"
)

// A canvas is a tile in the order of its lines, with the model that is being made for it.
type canvas struct {
	line kernel.Line
	model
	pix, res []kernel.Vec // two lines above the tile, then its own
	pixLines int          // how many lines pix holds; later lines take the places of earlier ones
	symbols  []kernel.Vec // steps for each line
	vectors  []kernel.Vec // holds those three
	masksOf  int          // the line for which the masks were last set
	edges    []int        // the first step of each column of blocks, and the end of the last
	ring     kernel.Ring
	weights  bandWeights
	scores   []kernel.Scores // one for each column of blocks
}

// load takes in the whole tile.
func (c *canvas) load(tile raster.Plane, values *valueMap, p effort.Plan) {
	c.prepare(tile, values, p, math.MaxInt32)
	c.loadLines(tile, values, 0, c.lines)
}

// prepare sets up for a tile of whose samples only so many lines are needed at a time.
func (c *canvas) prepare(tile raster.Plane, values *valueMap, p effort.Plan, heldLines int) {
	c.layout = newLayout(tile.Width, tile.Height)
	c.blocks = blocks{columns: max(1, (c.steps+p.BlockSteps/2)/p.BlockSteps), bandLines: p.BandLines}
	c.edges = reuse.Resized(c.edges, c.columns+1)
	for column := range c.edges {
		c.edges[column] = c.firstStep(c.layout, column)
	}
	c.ring.Reset(c.steps)
	c.low, c.high = 0xFFFF, 0
	for y := range c.height {
		low, high := kernel.Widen(c.ring.Row(0)[:c.width], tile.Row(y), tile.BytesPerSample)
		c.low, c.high = min(c.low, low), max(c.high, high)
	}
	c.levels = values.find(c.levels, tile, c.low, c.high, p.MapSaving)
	if len(c.levels) > 0 {
		c.low, c.high = 0, uint16(len(c.levels)-1)
	}
	c.line.Low, c.line.High = c.bounds()

	// Two lines lie above those in use, and a transpose spoils the start of the one below.
	c.pixLines = min(heldLines, c.lines) + 3
	c.reserve()
	c.rewindMasks()
	clearAbove(c.pix[:2*c.pitch()], c.res[:2*c.pitch()])
	for y := range kernel.Lanes {
		fillBias(c.ring.Row(y))
	}
}

// loadLines takes in lines first to end−1. Lines must come in order, from line 0.
func (c *canvas) loadLines(tile raster.Plane, values *valueMap, first, end int) {
	for r := first; r < end; r++ {
		if r < c.height {
			c.loadRow(c.ring.Row(r), tile, r, values)
		}
		l := c.pointAt(r)
		c.ring.Load(r, l.Pix)
		kernel.FillLeftHalo(l, c.steps)
		kernel.FillRightHalo(l, c.steps)
	}
}

// reserve takes the vectors in one piece, which is large enough for huge pages.
func (c *canvas) reserve() {
	pixEnd := c.pixLines*c.pitch() + kernel.TransposeSteps
	resEnd := pixEnd + (c.lines+2)*c.pitch()
	total := resEnd + c.lines*c.steps
	if len(c.vectors) < total {
		c.vectors = make([]kernel.Vec, total)
		memory.Prefault(c.vectors)
	}
	c.pix, c.res, c.symbols = c.vectors[:pixEnd:pixEnd], c.vectors[pixEnd:resEnd:resEnd], c.vectors[resEnd:total:total]
}

// loadRow repeats the last sample across the lanes that reach past the tile.
func (c *canvas) loadRow(row []uint16, tile raster.Plane, y int, values *valueMap) {
	kernel.Widen(row[:c.width], tile.Row(y), tile.BytesPerSample)
	if len(c.levels) > 0 {
		values.ranks.apply(row[:c.width])
	}
	for x := c.width; x < min(len(row), c.width+kernel.Halo); x++ {
		row[x] = row[c.width-1]
	}
}

// pointAt returns line r without its masks.
func (c *canvas) pointAt(r int) *kernel.Line {
	l, pitch := &c.line, c.pitch()
	place := func(line int) []kernel.Vec { return c.pix[int(uint32(line)%uint32(c.pixLines))*pitch:] }
	l.PixAbove2, l.PixAbove, l.Pix = place(r), place(r+1), place(r+2)
	res := c.res[r*pitch:]
	l.ResAbove2, l.ResAbove, l.Res = res, res[pitch:], res[2*pitch:]
	return l
}

// seek returns line r.
func (c *canvas) seek(r int) *kernel.Line {
	l := c.pointAt(r)
	if min(r, c.masksOf) > c.lanes && max(r, c.masksOf) < c.height {
		c.masksOf = r // all lanes are inside the tile and below its top
	}
	if r < c.masksOf {
		c.rewindMasks()
	}
	for c.masksOf < r {
		c.masksOf++
		c.advanceMasks(l, c.masksOf)
	}
	return l
}

func (c *canvas) rewindMasks() {
	c.line.Active, c.line.Top, c.masksOf = kernel.Vec{}, kernel.Vec{}, -1
}

// predictLine computes the residuals of line r. Lines must come in order, from line 0.
func (c *canvas) predictLine(r int) *kernel.Line {
	if r%c.bandLines == 0 {
		c.weights.load(&c.model, r/c.bandLines)
	}
	l := c.seek(r)
	for column := range c.columns {
		kernel.Residuals(l, &c.weights.columns[column], c.edges[column], c.edges[column+1])
	}
	kernel.FillLeftHalo(l, c.steps)
	kernel.FillRightHalo(l, c.steps)
	return l
}
