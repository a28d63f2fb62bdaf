package auto

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// An encoder appends a payload to dst, or nothing if its kind cannot code the tile.
type encoder func(dst []byte, tile raster.Plane, level int) []byte

// A contest keeps the best payload so far at the end of buf.
type contest struct {
	*effort.Choices
	level  int
	tile   raster.Plane
	holes  []byte // see [phrases.Plan]
	pixels int
	limit  Kind // only kinds below it may enter

	buf   []byte
	start int
	kind  Kind
	size  int
	score int // the size, with the kind's handicap

	survey      probe.Survey
	texture     probe.Texture
	enlargement enlargement

	// The yardstick is the wavefront's size at some effort, against which trials on the sample are scaled up.
	yardstick, yardstickLevel int
	sample                    *scratchTile
	sampleYardstick           int
}

const unbeaten = math.MaxInt / 4

func (c *contest) narrow() bool { return c.tile.Width < narrowWidth || c.tile.Height < narrowHeight }

// handicapped adds what a kind must save to be worth decoding more slowly than the wavefront.
func (c *contest) handicapped(kind Kind, size int) int {
	handicap := c.SlowHandicap
	switch {
	case kind == Wavefront || kind == Stored || c.pixels < smallTile || c.narrow():
		return size
	case kind == Pattern && c.survey.Content != probe.TwoLevel:
		handicap = c.PlateauHandicap
	case kind == Pattern || kind == Repeats || kind == Fields || kind == Enlarged:
		handicap = c.Handicap
	case c.texture.Noisy() || c.survey.Content != probe.Tone:
		handicap = c.NoiseHandicap
	}
	return size + int(int64(size)*int64(handicap)/1000)
}

// enter codes the whole tile, and returns the size.
func (c *contest) enter(kind Kind, encode encoder) int { return c.enterAt(kind, encode, c.level) }

func (c *contest) enterAt(kind Kind, encode encoder, level int) int {
	if kind >= c.limit {
		return unbeaten
	}
	held := len(c.buf)
	c.buf = encode(c.buf, c.tile, level)
	size := len(c.buf) - held
	score := c.handicapped(kind, size)
	switch {
	case size == 0:
		return unbeaten
	case score >= c.score:
		c.buf = c.buf[:held]
		return size
	case held > c.start:
		c.buf = append(c.buf[:c.start], c.buf[held:]...)
	}
	c.kind, c.size, c.score = kind, size, score
	return size
}

// try returns the size of the sample in some kind, or 0 if the tile is too small to have one.
func (c *contest) try(encode encoder, level int) int {
	if c.holes != nil || c.yardstick == 0 || !c.takeSample() {
		return 0
	}
	return c.sizeOfSample(encode, level)
}

// promises reports whether the outcome of a trial suggests that a kind can win.
// Learning is the percentage that the kind may gain from seeing the whole tile.
func (c *contest) promises(kind Kind, trial, learning int) bool {
	if trial <= rivalOverhead {
		return true
	}
	estimate := int64(trial-rivalOverhead) * int64(c.yardstick) / int64(c.sampleYardstick) * int64(100-learning) / 100
	return c.handicapped(kind, int(min(estimate, unbeaten))) < c.score
}

// audition enters a kind if it promises to win.
func (c *contest) audition(kind Kind, encode encoder, learning int) {
	if c.promises(kind, c.try(encode, c.level), learning) {
		c.enter(kind, encode)
	}
}

func (c *contest) sizeOfSample(encode encoder, level int) int {
	held := len(c.buf)
	c.buf = encode(c.buf, c.sample.Plane, level)
	size := len(c.buf) - held
	c.buf = c.buf[:held]
	return size
}

// takeSample copies some bands of rows where the tile is not flat. It reports false if the tile is hardly larger than they are.
func (c *contest) takeSample() bool {
	const oneIn, leastPixels, leastRows, bands = 24, 1 << 14, 8, probe.BusyRows
	rows := max(max(c.pixels/oneIn, leastPixels)/(bands*c.tile.Width), leastRows)
	if c.sample != nil || 3*bands*rows > c.tile.Height {
		return c.sample != nil
	}
	c.sample = borrowTile(c.tile.Width, bands*rows, c.tile.BytesPerSample)
	for band, middle := range c.survey.Rows {
		top := min(max(middle-rows/2, 0), c.tile.Height-rows)
		for y := range rows {
			copy(c.sample.Row(band*rows+y), c.tile.Row(top+y))
		}
	}
	c.sampleYardstick = max(c.sizeOfSample(wavefront.Encode, c.yardstickLevel)-wavefrontOverhead, 1)
	return true
}
