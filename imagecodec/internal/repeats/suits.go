package repeats

import (
	"bytes"
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Suits reports whether a few samples of the tile suggest that Encode is worth trying.
func Suits(tile raster.Plane, level int) bool {
	choices := effort.Of(level)
	switch probe.Classify(tile) {
	case probe.TwoLevel:
		return choices.Exhaustive || choices.PatternsPlateaus && hasCopies(tile, choices)
	case probe.Plateaus:
		// Wider plateaus are depth maps and the like, which the other kinds code better.
		if tile.BytesPerSample == 1 || choices.Exhaustive {
			return true
		}
	}
	return hasCopies(tile, choices) || choices.FindsLattices && onLattice(tile)
}

// hasCopies reports whether detailed stretches of the tile occur twice. Below
// effort 3 it looks only along their own rows and columns.
func hasCopies(tile raster.Plane, choices *effort.Choices) bool {
	const needleBytes = 32
	needleSamples := needleBytes / tile.BytesPerSample
	if tile.Width < needleSamples {
		return false
	}
	needles := min(3+tile.Width*tile.Height>>18, 8)
	if choices.Exhaustive {
		needles = 24
	}
	found := 0
	for x, y := range probe.Places(needles, tile.Width-needleSamples+1, tile.Height) {
		start := x * tile.BytesPerSample
		needle := tile.Row(y)[start:][:needleBytes]
		if !detailed(needle, tile.BytesPerSample) {
			continue
		}
		if inRow(tile.Row(y), needle, start) || inColumn(tile, needle, start, y) || choices.Exhaustive && inOtherRow(tile, needle, y) {
			found++
		}
	}
	return found >= 2
}

// detailed reports whether samples change too often for a copy to be chance.
func detailed(samples []byte, size int) bool {
	changes := 0
	for i := size; i < len(samples); i += size {
		if samples[i] != samples[i-size] || samples[i+size-1] != samples[i-1] {
			changes++
		}
	}
	return changes*size*8 >= len(samples)*3
}

func inRow(row, needle []byte, start int) bool {
	return bytes.Contains(row[:start], needle) || bytes.Contains(row[start+len(needle):], needle)
}

// inColumn looks above and below the needle, as far as a texture's period is likely to reach.
func inColumn(tile raster.Plane, needle []byte, start, y int) bool {
	const reach = 256
	head := binary.LittleEndian.Uint64(needle)
	top := max(y-reach, 0)
	for i := top; i <= min(top+reach, tile.Height-1); i++ {
		other := tile.Pix[i*tile.Stride+start:]
		if binary.LittleEndian.Uint64(other) == head && i != y && bytes.HasPrefix(other, needle) {
			return true
		}
	}
	return false
}

func inOtherRow(tile raster.Plane, needle []byte, y int) bool {
	for i := range tile.Height {
		if i != y && bytes.Contains(tile.Row(i), needle) {
			return true
		}
	}
	return false
}

// onLattice reports whether the gradient residuals of a 16-bit tile take a few
// widely spaced values while its samples do not. Quantised transform
// coefficients leave that trace, as in the Digitized Sky Survey's plates. Where
// the samples are spaced too, a map of the levels serves better.
func onLattice(tile raster.Plane) bool {
	if tile.BytesPerSample != 2 || tile.Width < 2 || tile.Height < 2 {
		return false
	}
	n := min(tile.Width*tile.Height/64, 192)
	return clumps(tile, n, func(_, residual uint16) uint16 { return residual }) > n/6 &&
		clumps(tile, 16*n, func(v, _ uint16) uint16 { return v }) <= 0
}

// clumps looks at n places. It counts those whose key was met before, less
// three times those where a key close by was, so that it is negative for a
// smooth distribution. Flat places are left out.
func clumps(tile raster.Plane, n int, key func(v, residual uint16) uint16) int {
	var met [1 << 16 / 64]uint64
	wasMet := func(k uint16) int { return int(met[k/64] >> (k % 64) & 1) }
	score := 0
	for x, y := range probe.Places(n, tile.Width-1, tile.Height-1) {
		up := binary.BigEndian.Uint32(tile.Pix[y*tile.Stride+2*x:])
		row := binary.BigEndian.Uint32(tile.Pix[(y+1)*tile.Stride+2*x:])
		v := uint16(row)
		residual := v - uint16(row>>16) - uint16(up) + uint16(up>>16)
		if residual == 0 {
			continue
		}
		k := key(v, residual)
		score += wasMet(k) - 3*wasMet(k+3)
		met[k/64] |= 1 << (k % 64)
	}
	return score
}
