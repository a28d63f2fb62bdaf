package pattern

import (
	"encoding/binary"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func (c *coder) decodeBilevel(tile raster.Plane) {
	b, wide := &c.bilevel, tile.BytesPerSample == 2
	b.reset(tile.Width)
	if wide {
		b.unpacker.Reset(0, 1)
	} else {
		b.unpacker.Reset(byte(c.levels.Values[0]), byte(c.levels.Values[1]))
	}
	for y := 0; y < tile.Height && !c.failed(); y++ {
		c.decodeBilevelRow(tile.Width)
		if wide {
			b.unpacker.Unpack(b.ranks, b.samples())
			levels.Unmap(&c.levels, tile.Row(y), b.ranks)
		} else {
			b.unpacker.Unpack(tile.Row(y), b.samples())
		}
		b.nextRow()
	}
}

func (c *coder) decodeBilevelRow(width int) {
	b := &c.bilevel
	row, above := b.row, b.up
	var left uint64 // the samples so far, the last one lowest
	for x := 0; x < width; x += span {
		up, west, n := windowAt(above, x), left&1, min(span, width-x)
		// Most of a page is blank.
		if run := &c.run[flatClass+west]; up == -window(west) && *run >= uint32(n) {
			*run -= uint32(n)
			left = repeatLast(left, n)
		} else {
			left = c.decodeSpan(left, up, windowAt(b.up2, x), n)
		}
		binary.BigEndian.PutUint64(row[uint(x)/8:], left<<((span+margin-n)&63))
	}
}

// repeatLast appends n < 64 copies of the lowest bit. Adding a one turns the low
// ones into zeros, which the shift extends, and subtracting it turns them back.
func repeatLast(left uint64, n int) uint64 {
	last := left & 1
	return (left+last)<<(n&63) - last
}

// decodeSpan appends n samples to left. Each turn of the loop passes a flat
// stretch, which may be empty, and then answers one question. A branch between
// the two would be mispredicted at nearly every edge.
func (c *coder) decodeSpan(left uint64, up, up2 window, n int) uint64 {
	// A flat stretch stops where the row above is uneven, and at the end of the span.
	end := window(1<<63) >> (n & 63)
	stops := up.uneven()<<margin&-end | end
	// All three windows slide along with the current sample.
	up, up2 = up<<(margin-upReach), up2<<(margin-up2Reach)
	for {
		west, north := left&1, up.first(upReach+1)&1
		flat := bits.LeadingZeros64(uint64(stops)) & int(west^north-1) // none unless they are equal
		flatRun := &c.run[flatClass+west]
		if *flatRun < uint32(flat) {
			passed := int(*flatRun+1) & 63
			*flatRun = c.get(flatClass + uint8(west))
			left = repeatLast(left, passed) ^ 1
			up, up2, stops = up<<passed, up2<<passed, stops<<passed
			continue
		}
		*flatRun -= uint32(flat)
		left = repeatLast(left, flat)
		up, up2, stops = up<<(flat&63), up2<<(flat&63), stops<<(flat&63)<<1
		if stops == 0 {
			return left
		}

		e := c.bilevel.estimate(left, up, up2)
		known := *e
		answer, class := known.likely(), known.class()%runSlots
		if c.run[class] > 0 {
			c.run[class]--
		} else {
			c.run[class], answer = c.get(class), answer^1
		}
		*e = known.taught(answer)
		left, up, up2 = left<<1|uint64(answer), up<<1, up2<<1
	}
}
