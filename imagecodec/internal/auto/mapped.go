package auto

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A mapped tile is for samples of 32 or 64 bits that have few distinct values.
// It lists those levels, and codes the ranks like samples of 8 or 16 bits. Ranks
// of more bits go into two inner tiles, the first for the lowest bits.

const maxLevels = 1 << 18

// A levelMap numbers the distinct samples of a tile.
type levelMap struct {
	levels []uint64 // in order of appearance, until they are sorted
	slots  []uint32 // a hash table of numbers, counted from 1
	number []uint32 // of each sample
}

var levelMaps reuse.Pool[levelMap]

// EncodeMapped appends to dst the payload of a [Mapped] tile for samples of 4 or
// 8 bytes, or nothing if that does not suit them. Unsigned is the map from their
// bits to the values that are coded. Sure is false if the samples' 16-bit parts may code smaller.
func EncodeMapped(dst []byte, tile raster.Plane, unsigned func(uint64) uint64, level int) (_ []byte, sure bool) {
	const surelyFewShare = 8
	m := levelMaps.Get()
	defer levelMaps.Put(m)
	pixels := tile.Width * tile.Height
	limit := min(pixels-pixels/4, maxLevels)
	if !m.mayBeFew(tile, limit) || !m.collect(tile, limit) {
		return dst, false
	}
	ranks := m.sort(unsigned)
	if lowestPartOnly := (m.levels[0]^m.levels[len(m.levels)-1])>>16 == 0; lowestPartOnly {
		return dst, false
	}
	w := bitio.NewWriter(dst)
	lists.WriteRising(&w, m.levels)
	high, low, lowBits := borrowRankTiles(tile, len(m.levels))
	defer high.release()
	defer low.release()
	for i, number := range m.number {
		rank := ranks[number]
		if high.BytesPerSample == 1 {
			high.Pix[i] = byte(rank)
			continue
		}
		if binary.BigEndian.PutUint16(high.Pix[2*i:], uint16(rank>>lowBits)); lowBits > 0 {
			low.Pix[i] = byte(rank & (1<<lowBits - 1))
		}
	}
	sure = len(m.levels)*surelyFewShare <= pixels
	if dst = w.Finish(); lowBits > 0 {
		dst = appendFirstInner(dst, low.Plane, level, Mapped)
	}
	return appendInner(dst, high.Plane, level, Mapped), sure
}

// borrowRankTiles returns an empty low tile if the ranks have no bits for it.
func borrowRankTiles(tile raster.Plane, levels int) (high, low *scratchTile, lowBits int) {
	rankBits := bits.Len(uint(levels - 1))
	lowBits = max(rankBits-16, 0)
	return borrowTile(tile.Width, tile.Height, 1+min(rankBits/9, 1)), borrowTile(tile.Width, tile.Height*min(lowBits, 1), 1), lowBits
}

// mayBeFew draws n samples. With no more than limit levels, about n² / (2×limit) of
// them are repeats, or else they lie in patches too small for that, and equal their neighbours.
func (m *levelMap) mayBeFew(tile raster.Plane, limit int) bool {
	const expectedRepeats, leastRepeats = 32, 4
	n := int(math.Sqrt(float64(2 * expectedRepeats * limit)))
	if 4*n > tile.Width*tile.Height {
		return true
	}
	m.reset(n)
	inPatches := 0
	for x, y := range probe.Places(n, tile.Width, tile.Height) {
		v := tile.At(x, y)
		if m.numberOf(v); x > 0 && v == tile.At(x-1, y) || y > 0 && v == tile.At(x, y-1) {
			inPatches++
		}
	}
	return n-len(m.levels) >= leastRepeats || 2*inPatches >= n
}

func (m *levelMap) reset(levels int) {
	m.levels, m.slots = m.levels[:0], resized(m.slots, 2<<bits.Len(uint(levels-1)))
	clear(m.slots)
}

func (m *levelMap) numberOf(v uint64) uint32 {
	mask := uint64(len(m.slots) - 1)
	for slot := (v ^ v>>32) * 0x9E3779B97F4A7C15 >> 40; ; slot++ {
		switch found := &m.slots[slot&mask]; {
		case *found == 0:
			m.levels = append(m.levels, v)
			*found = uint32(len(m.levels))
			return *found - 1
		case m.levels[*found-1] == v:
			return *found - 1
		}
	}
}

// collect gives up beyond limit levels.
func (m *levelMap) collect(tile raster.Plane, limit int) bool {
	m.reset(limit)
	m.number = resized(m.number, tile.Width*tile.Height)
	number := m.numberOf(tile.At(0, 0))
	for y := range tile.Height {
		for x := range tile.Width {
			if v := tile.At(x, y); v != m.levels[number] {
				if number = m.numberOf(v); len(m.levels) > limit {
					return false
				}
			}
			m.number[y*tile.Width+x] = number
		}
	}
	return true
}

// sort makes the levels unsigned and rising, and returns the rank of each number.
func (m *levelMap) sort(unsigned func(uint64) uint64) []uint32 {
	type numbered struct {
		level  uint64
		number int
	}
	all := make([]numbered, len(m.levels))
	for i, v := range m.levels {
		all[i] = numbered{unsigned(v), i}
	}
	slices.SortFunc(all, func(a, b numbered) int { return cmp.Compare(a.level, b.level) })
	ranks := m.slots[:len(all)]
	for rank, n := range all {
		m.levels[rank], ranks[n.number] = n.level, uint32(rank)
	}
	return ranks
}

// decodeMapped takes samples of any width.
func decodeMapped(tile raster.Plane, payload []byte) (err error) {
	m := levelMaps.Get()
	defer levelMaps.Put(m)
	inner, err := m.readLevels(tile, payload)
	if err != nil {
		return err
	}
	high, low, lowBits := borrowRankTiles(tile, len(m.levels))
	defer high.release()
	defer low.release()
	if lowBits > 0 {
		inner, err = decodeFirstInner(low.Plane, inner, Mapped)
	}
	if err == nil {
		err = decodeInner(high.Plane, inner, Mapped)
	}
	if err != nil {
		return err
	}
	for y := range tile.Height {
		for x := range tile.Width {
			rank := high.At(x, y) << lowBits
			if lowBits > 0 {
				rank += uint64(low.Pix[y*tile.Width+x])
			}
			if rank >= uint64(len(m.levels)) {
				return raster.FormatError("mapped tile uses a level that it does not list")
			}
			tile.Set(x, y, m.levels[rank])
		}
	}
	return nil
}

func (m *levelMap) readLevels(tile raster.Plane, payload []byte) (inner []byte, err error) {
	r := bitio.NewReader(payload)
	m.levels = lists.ReadRising(&r, m.levels, min(tile.Width*tile.Height, maxLevels), 8*tile.BytesPerSample)
	if m.levels == nil {
		return nil, raster.FormatError("mapped tile has a damaged list of levels")
	}
	return r.Rest(), nil
}
