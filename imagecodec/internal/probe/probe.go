// Package probe looks at a few places of a tile to tell what kind of picture it holds.
package probe

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Places yields n evenly scattered places in a rectangle. They follow the R2
// low-discrepancy sequence, which no grid or line spacing lines up with.
func Places(n, width, height int) iter.Seq2[int, int] {
	return func(yield func(x, y int) bool) {
		var u, v uint32
		for range n {
			u, v = u+0xC13FA9A9, v+0x91E10DA6
			if !yield(int(uint64(u)*uint64(width)>>32), int(uint64(v)*uint64(height)>>32)) {
				return
			}
		}
	}
}

const (
	patchWidth = 8
	patchPairs = 3*patchWidth - 2
	minPatches = 64
	maxPatches = 256
)

// placesFor returns at least the usual number of places, except for a small
// tile, which gets as few as half of that: probing must stay cheap beside coding.
func placesFor(tile raster.Plane, usual, most int) int {
	const pixelsPerPlace, usualPixels = 4096, 1 << 15
	pixels := tile.Width * tile.Height
	return min(max(pixels/pixelsPerPlace, usual*min(pixels, usualPixels)/usualPixels, usual/2), most)
}

// A patch is a short piece of two rows.
type patch [2][patchWidth]uint16

func (p *patch) load(tile raster.Plane, x, y int) {
	loadEight(&p[0], tile, x, y)
	loadEight(&p[1], tile, x, y+1)
}

func loadEight(dst *[8]uint16, tile raster.Plane, x, y int) {
	row := tile.Pix[y*tile.Stride+x*tile.BytesPerSample:]
	if tile.BytesPerSample == 1 {
		b := (*[8]byte)(row)
		dst[0], dst[1], dst[2], dst[3] = uint16(b[0]), uint16(b[1]), uint16(b[2]), uint16(b[3])
		dst[4], dst[5], dst[6], dst[7] = uint16(b[4]), uint16(b[5]), uint16(b[6]), uint16(b[7])
		return
	}
	a, b := binary.BigEndian.Uint64(row), binary.BigEndian.Uint64(row[8:])
	dst[0], dst[1], dst[2], dst[3] = uint16(a>>48), uint16(a>>32), uint16(a>>16), uint16(a)
	dst[4], dst[5], dst[6], dst[7] = uint16(b>>48), uint16(b>>32), uint16(b>>16), uint16(b)
}

// equalPairs counts the equal neighbours along and across the rows.
func (p *patch) equalPairs() (n int) {
	for j := range patchWidth {
		n += isZero(p[0][j] ^ p[1][j])
		if j > 0 {
			n += isZero(p[0][j]^p[0][j-1]) + isZero(p[1][j]^p[1][j-1])
		}
	}
	return n
}

// speck returns 1 if a sample differs from its three neighbours, which are all equal, and otherwise 0.
func (p *patch) speck() (found int) {
	for j := 1; j < patchWidth-1; j++ {
		for i, row := range p {
			around := p[1-i][j]
			found |= isZero((row[j-1]^around)|(row[j+1]^around)) &^ isZero(row[j]^around)
		}
	}
	return found
}

func isZero(v uint16) int { return int((uint32(v) - 1) >> 31) }

// extremes returns the least and the greatest sample.
func (p *patch) extremes() extremes {
	e := extremes{p[0][0], p[0][0]}
	for j := range patchWidth {
		e.low, e.high = min(e.low, p[0][j], p[1][j]), max(e.high, p[0][j], p[1][j])
	}
	return e
}

type extremes struct{ low, high uint16 }

// Content is a kind of picture.
type Content int

// The kinds of picture.
const (
	Tone     Content = iota // photos, scans, noise: what linear prediction suits
	TwoLevel                // no more than two levels
	Plateaus                // few levels, or areas of one level: depth maps, screenshots
	Regions                 // hardly anything but areas of one level: labels, sparse data
)

// BusyRows is the number of rows that a [Survey] points out.
const BusyRows = 4

// A Survey says what a tile seems to hold. Only the order of its levels matters, not their values.
type Survey struct {
	Content Content
	// Busy is for a tile with few flat places.
	Busy bool
	// Scattered is for a tile whose samples often differ from all their neighbours, as sparse counts do.
	Scattered bool
	// Rows are spread over the tile, and not flat if that can be helped.
	Rows [BusyRows]int
}

// Classify surveys the tile.
func Classify(tile raster.Plane) Survey {
	if tile.Width < patchWidth || tile.Height < 2 {
		return Survey{Content: Plateaus} // too thin to tell
	}
	var s tally
	var p patch
	var result Survey
	n := placesFor(tile, minPatches, maxPatches)
	for i := range result.Rows {
		result.Rows[i] = (2*i + 1) * tile.Height / (2 * BusyRows)
	}
	for x, y := range Places(n, tile.Width-patchWidth+1, tile.Height-1) {
		p.load(tile, x, y)
		busy := s.busy
		if s.add(&p); s.busy > busy {
			result.Rows[y*BusyRows/tile.Height] = y
		}
	}
	equalPercent := (s.equalPairs + 1) * 100 / (s.busy*patchPairs + 1)
	result.Busy = s.busy*2 > n
	result.Scattered = s.specks*2 > s.partlyFlatCount && s.specks*6 > s.busy
	switch {
	case s.levelCount <= 2:
		result.Content = TwoLevel
	case equalPercent >= regionPercent || s.levelCount <= fewLevels && !result.Scattered:
		result.Content = Regions
	// Too few patches fall on a sparse screenshot's content to judge it by them.
	case s.busy*4 <= n, s.levelCount <= fewLevels, equalPercent >= plateauPercent, s.hasCliffs():
		result.Content = Plateaus
	}
	return result
}

const (
	fewLevels   = 8
	cliffHeight = 8 // in levels
	// Half the neighbours are equal in the smoothest photos, and two thirds in depth maps.
	plateauPercent = 58
	regionPercent  = 72
)

// A tally sums up patches. Flat ones count for their level only, since every
// coder does well on a flat background.
type tally struct {
	levels           [fewLevels + 1]uint16
	levelCount       int
	busy, equalPairs int
	specks           int // of the partly flat patches, those with a sample unlike three equal neighbours

	partlyFlat      [maxPatches]extremes
	partlyFlatCount int
}

func (s *tally) add(p *patch) {
	equal := p.equalPairs()
	if equal == patchPairs {
		s.addLevel(p[0][0])
		return
	}
	for j := 0; j < patchWidth && s.levelCount <= fewLevels; j++ {
		s.addLevel(p[0][j])
		s.addLevel(p[1][j])
	}
	s.busy++
	s.equalPairs += equal
	if equal >= patchWidth {
		s.partlyFlat[s.partlyFlatCount] = p.extremes()
		s.partlyFlatCount++
		s.specks += p.speck()
	}
}

func (s *tally) addLevel(v uint16) {
	if s.levelCount <= fewLevels && !slices.Contains(s.levels[:s.levelCount], v) {
		s.levels[s.levelCount] = v
		s.levelCount++
	}
}

// hasCliffs reports whether many patches are partly flat and yet span many
// levels, as drawn shapes and text do and smooth parts of photos do not.
func (s *tally) hasCliffs() bool {
	patches := s.partlyFlat[:s.partlyFlatCount]
	enough := func(height func(extremes) int) bool {
		cliffs := 0
		for _, e := range patches {
			if height(e) >= cliffHeight {
				cliffs++
			}
		}
		return cliffs*8 >= s.busy
	}
	// Values lie at least as far apart as their ranks, so photos need no sorting.
	if !enough(func(e extremes) int { return int(e.high - e.low) }) {
		return false
	}
	seen := make([]uint16, 0, 2*maxPatches)
	for _, e := range patches {
		seen = append(seen, e.low, e.high)
	}
	slices.Sort(seen)
	seen = slices.Compact(seen)
	return enough(func(e extremes) int {
		low, _ := slices.BinarySearch(seen, e.low)
		high, _ := slices.BinarySearch(seen, e.high)
		return high - low
	})
}
