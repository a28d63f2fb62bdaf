package wavefront

import (
	"encoding/binary"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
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
	seen, changes := v.seen[low:int(high)+1], v.changes[low:int(high)+1]
	defer clear(seen)
	defer clear(changes)
	pixels := tile.Width * tile.Height
	// A sample has more gaps than the whole, so it can rule a map out.
	stride := min(max(1, pixels/max(8192, 4*len(seen))), tile.Height) | 1
	sampled := 0
	for y := stride / 2; y < tile.Height; y += stride {
		v.sample(tile.Row(y), tile.BytesPerSample)
		sampled += tile.Width
	}
	v.seen[low], v.seen[high] = 1, 1
	worthwhile := func() bool {
		levels = levels[:0]
		changed := int64(0)
		for i, used := range seen {
			if used != 0 {
				levels, changed = append(levels, low+uint16(i)), changed+int64(changes[i])
			}
		}
		saving, cost := v.estimate(levels)
		return (saving-int64(minSaving)*changed)*int64(pixels)/int64(sampled) > cost
	}
	if !worthwhile() {
		return levels[:0]
	}
	for y := range tile.Height {
		v.mark(tile.Row(y), tile.BytesPerSample)
	}
	if !worthwhile() {
		return levels[:0]
	}
	for i, level := range levels {
		v.ranks[level^kernel.Bias] = uint16(i) ^ kernel.Bias
	}
	return levels
}

// sample leaves out pixels that repeat the one before, as they are cheap with or without a map.
func (v *valueMap) sample(row []byte, bytesPerSample int) {
	previous := uint16(0)
	for x := 0; x < len(row); x += bytesPerSample {
		level := uint16(row[x])
		if bytesPerSample == 2 {
			level = level<<8 | uint16(row[x+1])
		}
		v.seen[level] = 1
		v.changes[level] += -uint32(level^previous) >> 31
		previous = level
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

// estimate returns what a map saves on the sampled pixels and what it costs, in 256ths of a bit.
func (v *valueMap) estimate(levels []uint16) (saving, cost int64) {
	for i := 1; i < len(levels); i++ {
		gap := uint32(levels[i] - levels[i-1])
		if gap > 1 {
			saving += int64(v.changes[levels[i-1]]+v.changes[levels[i]]) * int64(log2(gap)) / 2
			cost += int64(log2(gap)) + 3<<8
		}
	}
	return saving, cost
}

// A lookup takes biased levels to biased ranks, or back.
type lookup [1 << 16]uint16

func (t *lookup) apply(row []uint16) {
	for ; len(row) >= 8; row = row[8:] {
		r := (*[8]uint16)(row)
		r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = t[r[0]], t[r[1]], t[r[2]], t[r[3]], t[r[4]], t[r[5]], t[r[6]], t[r[7]]
	}
	for x, v := range row {
		row[x] = t[v]
	}
}

// writeLevels codes the gaps between levels, or, if those are regular, their differences.
func (m *model) writeLevels(w *bitio.Writer) {
	w.WriteGamma(uint32(len(m.levels) - 1))
	w.WriteGamma(uint32(m.levels[0]))
	gaps := resized(m.numbers, len(m.levels)-1)
	plainCost, differenceCost, previous := 0, 0, uint16(0)
	for i := range gaps {
		gaps[i] = m.levels[i+1] - m.levels[i] - 1
		plainCost += bits.Len16(gaps[i])
		differenceCost += bits.Len16(fold(int16(gaps[i] - previous)))
		previous = gaps[i]
	}
	w.WriteFlag(differenceCost < plainCost)
	if differenceCost < plainCost {
		previous = 0
		for i, gap := range gaps {
			gaps[i], previous = fold(int16(gap-previous)), gap
		}
	}
	writeNumbers(w, gaps)
	m.numbers = gaps
}

func (m *model) readLevels(r *bitio.Reader, maxSample uint32) bool {
	high, level, differences := r.ReadGamma(), r.ReadGamma(), r.ReadFlag()
	if high > maxSample || level > maxSample {
		return false
	}
	m.low, m.high = 0, uint16(high)
	m.numbers = resized(m.numbers, int(high))
	if !readNumbers(r, m.numbers) {
		return false
	}
	m.levels = append(m.levels, uint16(level))
	gap := uint16(0)
	for _, number := range m.numbers {
		if differences {
			gap += uint16(unfold(number))
		} else {
			gap = number
		}
		level += uint32(gap) + 1
		if level > maxSample {
			return false
		}
		m.levels = append(m.levels, uint16(level))
	}
	return true
}
