package repeats

import (
	"bytes"
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// HasCopies reports whether detailed stretches of the tile occur twice, or nearly
// so. It looks along their own rows and columns, or everywhere.
func HasCopies(tile raster.Plane, everywhere bool) bool {
	const fewNeedles, manyNeedles, enough = 6, 24, 3
	if tile.Width < needleSamples {
		return false
	}
	wanted, found := fewNeedles, 0
	for x, y := range probe.Places(manyNeedles, tile.Width-needleSamples+1, tile.Height) {
		start := x * tile.BytesPerSample
		needle := tile.Row(y)[start:][:needleSamples*tile.BytesPerSample]
		if !detailed(needle, tile.BytesPerSample) {
			continue
		}
		if inRow(tile.Row(y), needle, start) || inColumn(tile, needle, start, y) || everywhere && inOtherRow(tile, needle, y) {
			found++
		}
		if wanted--; found == enough || wanted == 0 && found == 0 && !everywhere {
			break
		}
	}
	return found == enough
}

const needleSamples = 20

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

// A near copy begins with the same headBytes.
const headBytes = 8

func inRow(row, needle []byte, start int) bool {
	return nearlyContains(row[:start], needle) || nearlyContains(row[start+len(needle):], needle)
}

// nearlyContains looks only at the first place that begins like the needle.
func nearlyContains(row, needle []byte) bool {
	at := bytes.Index(row, needle[:headBytes])
	return at >= 0 && at+len(needle) <= len(row) && (nearlyBegins(row[at:], needle) || bytes.Contains(row[at:], needle))
}

// inColumn looks above and below the needle.
func inColumn(tile raster.Plane, needle []byte, start, y int) bool {
	head := binary.LittleEndian.Uint64(needle)
	for i := range tile.Height {
		other := tile.Pix[i*tile.Stride+start:]
		if binary.LittleEndian.Uint64(other) == head && i != y && nearlyBegins(other, needle) {
			return true
		}
	}
	return false
}

func nearlyBegins(other, needle []byte) bool {
	const mostUnlike = 2
	unlike := 0
	for i, v := range needle {
		unlike += int(min(v^other[i], 1))
	}
	return unlike <= mostUnlike
}

func inOtherRow(tile raster.Plane, needle []byte, y int) bool {
	for i := range tile.Height {
		if i != y && bytes.Contains(tile.Row(i), needle) {
			return true
		}
	}
	return false
}

// OnLattice reports whether the gradient residuals of a 16-bit tile take a few
// widely spaced values while its samples do not. Quantised transform
// coefficients leave that trace, as in the Digitized Sky Survey's plates. Where
// the samples are spaced too, a map of the levels serves better.
func OnLattice(tile raster.Plane) bool {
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
