package pattern

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func (c *coder) encodeBilevel(tile raster.Plane) {
	b := &c.bilevel
	b.reset(tile.Width)
	// The highest bit in which the levels differ is set in the higher one.
	tellingBit := uint(bits.Len16(c.levels.Values[0]^c.levels.Values[1]) - 1)
	for y := range tile.Height {
		if tile.BytesPerSample == 2 {
			levels.Map(&c.levels, b.ranks, tile.Row(y))
			sample.PackBit(b.samples(), b.ranks, 0)
		} else {
			sample.PackBit(b.samples(), tile.Row(y), tellingBit)
		}
		for x := 0; x < tile.Width; x += span {
			row, up, n := windowAt(b.row, x), windowAt(b.up, x), min(span, tile.Width-x)
			// Most of a page is blank.
			if row == up && row == -(row&1) {
				c.run[flatClass+row&1] += uint32(n)
			} else {
				c.encodeSpan(row, up, windowAt(b.up2, x), n)
			}
		}
		b.nextRow()
	}
}

// encodeSpan codes the first n samples of a span. It visits only the questions
// and the surprises, and counts the flat samples between them by the word.
func (c *coder) encodeSpan(row, up, up2 window, n int) {
	west := row >> 1
	inSpan := ^(^window(0) >> (n & 63)) >> margin
	questions := (up.uneven() | (up ^ west)) & inSpan
	surprises := (row ^ west) & inSpan &^ questions
	uncounted := inSpan &^ (questions | surprises)
	countFlat := func(samples window) {
		c.run[flatClass] += uint32(bits.OnesCount64(uint64(samples &^ row)))
		c.run[flatClass+1] += uint32(bits.OnesCount64(uint64(samples & row)))
	}
	for events := questions | surprises; events != 0; {
		after := uint(bits.Len64(uint64(events))-1) & 63 // how many samples of the window follow this one
		this, before := window(1)<<after, 63-after
		events ^= this
		left := uint64(west >> after)
		if surprises&this != 0 {
			countFlat(uncounted &^ (this - 1))
			uncounted &= this - 1
			c.surprise(flatClass + uint8(left&1))
			continue
		}
		e, answer := c.bilevel.estimate(left, up<<((before-upReach)&63), up2<<((before-up2Reach)&63)), uint32(row>>after&1)
		if answer == e.likely() {
			c.run[e.class()%runSlots]++
		} else {
			c.surprise(e.class())
		}
		*e = e.taught(answer)
	}
	countFlat(uncounted)
}
