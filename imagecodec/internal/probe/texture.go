package probe

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	stripWidth = 16
	stripRows  = 3
	minStrips  = 32
	maxStrips  = 128
	stripPairs = 8 // compared at each distance
)

// distances are those along a row at which samples are compared.
var distances = [...]int{1, 2, 3, 4, 6, 8}

// A strip is a short piece of three rows.
type strip [stripRows][stripWidth]uint16

// A Texture says how a tile's samples are related. Sizes of steps are mean
// numbers of bits, in 256ths, which an edge or an outlier hardly moves.
type Texture struct {
	busy   int                 // strips that are not flat; only they count below
	across [len(distances)]int // the size of the step to a sample at each distance
	down   [stripRows - 1]int  // the same to the rows above
	// Of neighbouring gradient residuals, how many have the same sign and how many opposite ones.
	agreeing, opposed int

	strips []strip
	store  [maxStrips]strip
}

// Measure looks at the tile. One that is too small to tell has no properties.
func (t *Texture) Measure(tile raster.Plane) {
	t.busy, t.across, t.down, t.agreeing, t.opposed, t.strips = 0, [len(distances)]int{}, [stripRows - 1]int{}, 0, 0, t.store[:0]
	if tile.Width < stripWidth || tile.Height < stripRows {
		return
	}
	const pixelsPerStrip = 4096
	n := min(max(tile.Width*tile.Height/pixelsPerStrip, minStrips), maxStrips)
	for x, y := range Places(n, tile.Width-stripWidth+1, tile.Height-stripRows+1) {
		t.strips = t.strips[:len(t.strips)+1]
		s := &t.strips[len(t.strips)-1]
		for i := range s {
			sample.Load(s[i][:], tile.Row(y + i)[x*tile.BytesPerSample:], tile.BytesPerSample)
		}
		if !s.flat() {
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

func (s *strip) flat() bool {
	return [stripWidth - 1]uint16(s[0][1:]) == [stripWidth - 1]uint16(s[0][:]) && s[1] == s[0] && s[2] == s[0]
}

// StepSize returns the number of bits in the difference of two samples.
func StepSize(a, b uint16) int { return bits.Len32(uint32(max(a, b)-min(a, b))<<1|1) - 1 }

func (t *Texture) add(s *strip) {
	t.busy++
	row := &s[2]
	for i, distance := range distances {
		sum := 0
		for x, far := range (*[stripPairs]uint16)(row[distance:]) {
			sum += StepSize(row[x], far)
		}
		t.across[i] += sum
	}
	last := int64(0)
	for x := range stripPairs {
		t.down[0] += StepSize(row[x], s[1][x])
		t.down[1] += StepSize(row[x], s[0][x])
		residual := int64(row[x+1]) - int64(row[x]) - int64(s[1][x+1]) + int64(s[1][x])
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
	margin := Bit / 3
	// Steps this small are those of counts in a dark ground, and a few bright spots widen the gap.
	if t.across[0] < Bit*8/5 {
		margin = Bit * 2 / 3
	}
	return far < t.across[0]+margin && far < t.down[0]+Bit
}

// Oversampled reports whether the finest detail is missing, as in a picture
// that was interpolated or reconstructed. Noise makes two thirds of the pairs of residuals opposed.
func (t *Texture) Oversampled() bool {
	const enough, percent = 32, 60
	return t.agreeing >= enough && t.agreeing*100 >= (t.agreeing+t.opposed)*percent
}

// Hole returns the level that is most like a mark for missing samples: the
// least or the greatest, or that of a flat place. It also returns the bits a
// sample, in 256ths, by which the steps to and from that level exceed other steps.
func (t *Texture) Hole() (level uint16, excess int) {
	if t.busy == 0 {
		return 0, 0
	}
	low, high := t.strips[0][1][0], t.strips[0][1][0]
	ground := low
	for i := range t.strips {
		s := &t.strips[i]
		if s.flat() {
			ground = s[1][0]
		}
		for _, v := range &s[1] {
			low, high = min(low, v), max(high, v)
		}
	}
	for _, candidate := range [...]uint16{low, high, ground} {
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
		row := &t.strips[i][1]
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
