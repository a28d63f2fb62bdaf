package wavefront

import (
	"encoding/binary"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A valueMap renumbers the levels that a tile uses as 0, 1, 2, …, so that no
// bits go to telling apart levels that never occur.
type valueMap struct {
	seen    [1 << 16]uint8  // zero between uses
	changes [1 << 16]uint32 // how often a sampled pixel steps to each level; zero between uses
	ranks   lookup
}

// log2 returns 256×log2(v), within 0.01 bit. It is in integers so that every processor chooses alike.
func log2(v uint32) int {
	n := bits.Len32(v) - 1
	fraction := int(v << (31 - n) >> 23 & 0xFF)
	return n<<8 + fraction + fraction*(256-fraction)*89>>16
}

// find appends the tile's levels if a map is likely to save at least minSaving
// 256ths of a bit for each pixel that differs from the one before. Low and high
// are the tile's extremes.
func (v *valueMap) find(levels []uint16, tile raster.Plane, low, high uint16, minSaving int) []uint16 {
	pixels, spread := tile.Width*tile.Height, int(high-low)+1
	// A sample has more gaps than the whole, so it can rule a map out.
	stride := min(max(1, pixels/max(min(8192, pixels/8), min(4*spread, pixels/4), 1)), tile.Height) | 1
	sampled := 0
	for y := stride / 2; y < tile.Height; y += stride {
		v.sample(tile.Row(y), tile.BytesPerSample)
		sampled += tile.Width
	}
	v.seen[low], v.seen[high] = 1, 1
	defer func() {
		for _, level := range levels {
			v.seen[level], v.changes[level] = 0, 0
		}
	}()
	worthwhile := func() bool {
		levels = v.list(levels, int(low), int(high))
		saving, cost := v.estimate(levels, minSaving)
		return saving*int64(pixels)/int64(sampled) > cost
	}
	if !worthwhile() {
		return levels[:0]
	}
	if sampled < pixels {
		for y := range tile.Height {
			v.mark(tile.Row(y), tile.BytesPerSample)
		}
		if !worthwhile() {
			return levels[:0]
		}
	}
	for i, level := range levels {
		v.ranks[level^kernel.Bias] = uint16(i) ^ kernel.Bias
	}
	return levels
}

// list returns the levels that were seen. Gaps are unpredictable, so it branches only for eight at a time.
func (v *valueMap) list(levels []uint16, low, high int) []uint16 {
	levels, n := reuse.Resized(levels, high-low+2), 0
	for first := low &^ 7; first <= high; first += 8 {
		eight := v.seen[first : first+8]
		if binary.LittleEndian.Uint64(eight) == 0 {
			continue
		}
		for i, used := range eight {
			levels[n] = uint16(first + i)
			n += int(used)
		}
	}
	return levels[:n]
}

// sample leaves out pixels that repeat the one before, as they are cheap with or without a map.
func (v *valueMap) sample(row []byte, bytesPerSample int) {
	seen, changes, previous := &v.seen, &v.changes, uint16(0)
	note := func(level uint16) {
		seen[level] = 1
		changes[level] += -uint32(level^previous) >> 31
		previous = level
	}
	if bytesPerSample == 1 {
		for _, level := range row {
			note(uint16(level))
		}
		return
	}
	for ; len(row) >= 8; row = row[8:] {
		four := binary.BigEndian.Uint64(row)
		note(uint16(four >> 48))
		note(uint16(four >> 32))
		note(uint16(four >> 16))
		note(uint16(four))
	}
	for ; len(row) >= 2; row = row[2:] {
		note(binary.BigEndian.Uint16(row))
	}
}

func (v *valueMap) mark(row []byte, bytesPerSample int) {
	seen := &v.seen
	for ; len(row) >= 8; row = row[8:] {
		if bytesPerSample == 1 {
			seen[row[0]], seen[row[1]], seen[row[2]], seen[row[3]] = 1, 1, 1, 1
			seen[row[4]], seen[row[5]], seen[row[6]], seen[row[7]] = 1, 1, 1, 1
		} else {
			four := binary.BigEndian.Uint64(row)
			seen[uint16(four)], seen[uint16(four>>16)], seen[uint16(four>>32)], seen[four>>48] = 1, 1, 1, 1
		}
	}
	for ; len(row) > 0; row = row[bytesPerSample:] {
		if bytesPerSample == 1 {
			seen[row[0]] = 1
		} else {
			seen[binary.BigEndian.Uint16(row)] = 1
		}
	}
}

// estimate returns what a map saves on the sampled pixels beyond minSaving
// each, and what it costs, in 256ths of a bit.
func (v *valueMap) estimate(levels []uint16, minSaving int) (saving, cost int64) {
	const gapCost = 3 << 8 // beside its logarithm
	below := int64(v.changes[levels[0]])
	changed := below
	for i := 1; i < len(levels); i++ {
		gapBits, changes := int64(log2(uint32(levels[i]-levels[i-1]))), int64(v.changes[levels[i]])
		saving += (below + changes) * gapBits / 2
		cost += gapBits + min(gapBits>>8, 1)*gapCost
		below, changed = changes, changed+changes
	}
	return saving - int64(minSaving)*changed, cost
}
