package probe

import (
	"math"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	stripWidth = 16
	stripRows  = 3
	minStrips  = 48
	maxStrips  = 128
	stripPairs = 8 // compared at each distance
)

// distances are those along a row at which samples are compared.
var distances = [...]int{1, 2, 3, 4, 6, 8}

// A strip is a short piece of three rows.
type strip struct {
	rows     [stripRows][stripWidth]uint16
	extremes // of the last row
	flat     bool
}

// A Texture says how a tile's samples are related. Sizes of steps are mean
// numbers of bits, in 256ths, which an edge or an outlier hardly moves.
type Texture struct {
	busy   int                 // strips that are not flat; only they count below
	across [len(distances)]int // the size of the step to a sample at each distance
	down   [stripRows - 1]int  // the same to the rows above
	// Of neighbouring gradient residuals, how many have the same sign and how many opposite ones.
	agreeing, opposed int

	extremes // of all strips
	strips   []strip
	store    [maxStrips]strip
}

// Measure looks at the tile. One that is too small to tell has no properties.
func (t *Texture) Measure(tile raster.Plane) {
	t.busy, t.across, t.down, t.agreeing, t.opposed, t.strips = 0, [len(distances)]int{}, [stripRows - 1]int{}, 0, 0, t.store[:0]
	if tile.Width < stripWidth || tile.Height < stripRows {
		return
	}
	t.extremes = extremes{low: math.MaxUint16}
	n := placesFor(tile, minStrips, maxStrips)
	for x, y := range Places(n, tile.Width-stripWidth+1, tile.Height-stripRows+1) {
		t.strips = t.strips[:len(t.strips)+1]
		s := &t.strips[len(t.strips)-1]
		s.load(tile, x, y)
		t.low, t.high = min(t.low, s.low), max(t.high, s.high)
		if !s.flat {
			t.add(s)
		}
	}
	for _, sums := range [][]int{t.across[:], t.down[:]} {
		for i := range sums {
			sums[i] = sums[i] * Bit / (stripPairs * max(t.busy, 1))
		}
	}
}

// Bit is the unit of a step's size.
const Bit = 256

func (s *strip) load(tile raster.Plane, x, y int) {
	for i := range s.rows {
		loadEight((*[8]uint16)(s.rows[i][:]), tile, x, y+i)
		loadEight((*[8]uint16)(s.rows[i][8:]), tile, x+8, y+i)
	}
	last := &s.rows[stripRows-1]
	low, high := uint32(last[0]), uint32(last[0])
	for _, v := range last {
		low, high = min(low, uint32(v)), max(high, uint32(v))
	}
	s.extremes, s.flat = extremes{uint16(low), uint16(high)}, low == high && s.rows[0] == *last && s.rows[1] == *last
}

// StepSize returns the number of bits in the difference of two samples.
func StepSize(a, b uint16) int {
	step := int32(a) - int32(b)
	sign := step >> 31
	return bits.Len32(uint32(step^sign-sign)<<1|1) - 1
}

func (t *Texture) add(s *strip) {
	t.busy++
	row, up := &s.rows[2], &s.rows[1]
	for i, distance := range distances {
		sum := 0
		for x, far := range (*[stripPairs]uint16)(row[distance:]) {
			sum += StepSize(row[x], far)
		}
		t.across[i] += sum
	}
	last := int64(0)
	for x := range stripPairs {
		t.down[0] += StepSize(row[x], up[x])
		t.down[1] += StepSize(row[x], s.rows[0][x])
		residual := int64(row[x+1]) - int64(row[x]) - int64(up[x+1]) + int64(up[x])
		t.opposed += int(uint64(residual*last) >> 63)
		t.agreeing += int(uint64(-residual*last) >> 63)
		last = residual
	}
}

// Periodic reports whether samples some way apart are more alike than adjacent ones, as in a mosaic or interlaced fields.
func (t *Texture) Periodic() bool {
	const clearly = Bit * 2 / 5
	closest := t.across[0]
	for _, size := range t.across {
		closest = min(closest, size)
	}
	return closest+clearly < t.across[0] || t.down[1]+clearly < t.down[0]
}

// Noisy reports whether adjacent samples are hardly more alike than distant ones.
func (t *Texture) Noisy() bool {
	far := (t.across[len(distances)-1] + t.across[len(distances)-2]) / 2
	return far < t.across[0]+Bit/5 && far < t.down[0]+Bit/2
}

// Dark reports whether the least level is common in many places that are not flat, as in dim counts and the ground of MR slices.
func (t *Texture) Dark() bool {
	const stripsOneIn, samplesOneIn, leastStrips = 4, 10, 6
	strips, samples := 0, 0
	for i := range t.strips {
		if s := &t.strips[i]; !s.flat && s.low == t.low {
			strips++
			for _, v := range &s.rows[stripRows-1] {
				samples += isZero(v ^ t.low)
			}
		}
	}
	return strips >= leastStrips && strips*stripsOneIn >= t.busy && samples*samplesOneIn >= t.busy*stripWidth
}

// Oversampled reports whether the finest detail is missing, as in a picture
// that was interpolated or reconstructed. Noise makes two thirds of the pairs of residuals opposed.
func (t *Texture) Oversampled() bool {
	const enough, percent = 32, 65
	return t.agreeing >= enough && t.agreeing*100 >= (t.agreeing+t.opposed)*percent
}

// Hole returns the level that is most like a mark for missing samples: the
// least or the greatest, or that of a flat place. It also returns the bits a
// sample, in 256ths, by which the steps to and from that level exceed other steps.
func (t *Texture) Hole() (level uint16, excess int) {
	if t.busy == 0 {
		return 0, 0
	}
	ground := t.low
	for i := range t.strips {
		if t.strips[i].flat {
			ground = t.strips[i].low
		}
	}
	for _, candidate := range [...]uint16{t.low, t.high, ground} {
		if e := t.excessOf(candidate); e > excess {
			level, excess = candidate, e
		}
	}
	return level, excess
}

func (t *Texture) excessOf(level uint16) int {
	const leastEdges, usualSpread = 3, Bit * 3 / 2
	edges, sum := 0, 0
	for i := range t.strips {
		s := &t.strips[i]
		if s.flat || level < s.low || level > s.high {
			continue
		}
		row := &s.rows[stripRows-1]
		for x, v := range row[1:] {
			if (v == level) != (row[x] == level) {
				edges, sum = edges+1, sum+StepSize(v, row[x])*Bit
			}
		}
	}
	if edges < leastEdges {
		return 0
	}
	return (sum - edges*(t.across[0]+usualSpread)) / (len(t.strips) * (stripWidth - 1))
}
