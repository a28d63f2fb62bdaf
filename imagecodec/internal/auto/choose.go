package auto

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/pattern"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/internal/repeats"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// Below smallTile pixels the wavefront's tables and states weigh heavily, and trials cost little.
	smallTile = 64 * 64
	// Below narrowTile columns or rows the wavefront would keep a lane or two busy.
	narrowTile = 8
)

// A contest keeps the best payload so far at the end of buf.
type contest struct {
	tile  raster.Plane
	buf   []byte
	start int
	kind  Kind
	size  int
}

// Encode appends the tile's payload to dst. Effort is 1, 2 or 3.
func Encode(dst []byte, tile raster.Plane, level int) (Kind, []byte) {
	if isConstant(tile) {
		return Constant, append(dst, tile.Pix[:tile.BytesPerSample]...)
	}
	c := contest{tile: tile, buf: dst, start: len(dst), size: math.MaxInt}
	pixels, content := tile.Width*tile.Height, probe.Classify(tile)
	narrow := min(tile.Width, tile.Height) < narrowTile
	tryAll := narrow || pixels < smallTile && effort.Of(level).TriesAllWhenSmall
	// Depth maps are a third smaller as patterns but decode eight times slower, so they wait for effort 3.
	depthMap := tile.BytesPerSample == 2 && content == probe.Plateaus
	if tryAll || pattern.Suits(tile, level) && (!depthMap || effort.Of(level).Exhaustive) {
		c.enter(Pattern, pattern.Encode, level)
	}
	if tryAll || repeats.Suits(tile, level) {
		c.enter(Repeats, repeats.Encode, level)
	}
	settled := narrow && !effort.Of(level).TriesAllWhenSmall || content == probe.TwoLevel && !effort.Of(level).Exhaustive && c.size < pixels/16
	if !settled {
		c.enterWavefront(level)
	}
	if storedMayWin(tile, c.size) {
		c.enter(Stored, encodeStored, level)
	}
	return c.kind, c.buf
}

// ScratchBytesPerPixel returns about how much memory Encode needs for the tile, beside the payload.
func ScratchBytesPerPixel(tile raster.Plane, level int) int {
	const forWavefront, forRepeats = 7, 14
	if tile.BytesPerSample <= 2 && repeats.Suits(tile, level) {
		return forWavefront + forRepeats
	}
	return forWavefront
}

// enter returns the size of the candidate.
func (c *contest) enter(kind Kind, encode func([]byte, raster.Plane, int) []byte, level int) int {
	held := len(c.buf)
	c.buf = encode(c.buf, c.tile, level)
	size, score := len(c.buf)-held, len(c.buf)-held
	if kind == Wavefront && c.kind != Wavefront && !effort.Of(level).Exhaustive {
		score -= size / 64 // it decodes several times faster than its rivals
	}
	switch {
	case score >= c.size:
		c.buf = c.buf[:held]
		return size
	case held > c.start:
		c.buf = append(c.buf[:c.start], c.buf[held:]...)
	}
	c.kind, c.size = kind, size
	return size
}

// enterWavefront works up from effort 1 where another kind has been tried, and
// stops once more effort could not close the gap.
func (c *contest) enterWavefront(level int) {
	if rival := c.size; rival < math.MaxInt && level > effort.Fastest {
		if c.enter(Wavefront, wavefront.Encode, effort.Fastest) > rival+rival/4 {
			return
		}
	}
	c.enter(Wavefront, wavefront.Encode, level)
}
