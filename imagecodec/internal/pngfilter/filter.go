// Package pngfilter has the row filters and the passes of PNG.
package pngfilter

import "fmt"

// The row filters.
const (
	None = iota
	Sub
	Up
	Average
	Paeth
	Count
)

// paeth returns whichever of left, up and corner is nearest to left+up−corner.
// This form of the rule compiles to conditional moves: on a photo, branches
// would be mispredicted at every other pixel.
func paeth(left, up, corner int) int {
	threshold := 3*corner - up - left
	low, high := min(left, up), max(left, up)
	nearest := corner
	if high <= threshold {
		nearest = low
	}
	if threshold <= low {
		nearest = high
	}
	return nearest
}

// Undo restores row from its filtered bytes. Step is the distance to a
// byte's left neighbour. Each byte of a pixel is a chain of its own, which lets
// the left neighbour stay in a register.
func Undo(kind byte, row, filtered, above []byte, step int) error {
	filtered, above = filtered[:len(row)], above[:len(row)]
	switch kind {
	case None:
		copy(row, filtered)
	case Up:
		for i := range row {
			row[i] = filtered[i] + above[i]
		}
	case Sub:
		for i := range step {
			unfilterSub(row[i:], filtered[i:], uint(step))
		}
	case Average:
		for i := range step {
			unfilterAverage(row[i:], filtered[i:], above[i:], uint(step))
		}
	case Paeth:
		for i := range step {
			unfilterPaeth(row[i:], filtered[i:], above[i:], uint(step))
		}
	default:
		return fmt.Errorf("row filter %d does not exist", kind)
	}
	return nil
}

func unfilterSub(row, filtered []byte, step uint) {
	filtered = filtered[:len(row)]
	var left byte
	for i := uint(0); i < uint(len(row)); i += step {
		left += filtered[i]
		row[i] = left
	}
}

func unfilterAverage(row, filtered, above []byte, step uint) {
	filtered, above = filtered[:len(row)], above[:len(row)]
	var left byte
	for i := uint(0); i < uint(len(row)); i += step {
		left = filtered[i] + byte((uint(left)+uint(above[i]))/2)
		row[i] = left
	}
}

func unfilterPaeth(row, filtered, above []byte, step uint) {
	filtered, above = filtered[:len(row)], above[:len(row)]
	var left, corner int
	for i := uint(0); i < uint(len(row)); i += step {
		up := int(above[i])
		left = (int(filtered[i]) + paeth(left, up, corner)) & 0xff
		row[i], corner = byte(left), up
	}
}

// Apply is the inverse of Undo.
func Apply(kind byte, filtered, row, above []byte, step int) {
	for i := range step { // the first pixel has zeros to its left
		up := above[i]
		filtered[i] = row[i] - [Count]byte{Up: up, Average: up / 2, Paeth: up}[kind]
	}
	filterInterior(kind, filtered[step:len(row)], row, above, step)
}

// filterInterior filters len(out) bytes of row, from its second pixel on.
func filterInterior(kind byte, out, row, above []byte, step int) {
	done := filterWords(kind, out, row, above, step)
	filterBytes(kind, out[done:], row[done:], above[done:], step)
}

func filterBytes(kind byte, out, row, above []byte, step int) {
	left, corner := row[:len(out)], above[:len(out)]
	here, up := row[step:][:len(out)], above[step:][:len(out)]
	switch kind {
	case None:
		copy(out, here)
	case Sub:
		for i := range out {
			out[i] = here[i] - left[i]
		}
	case Up:
		for i := range out {
			out[i] = here[i] - up[i]
		}
	case Average:
		for i := range out {
			out[i] = here[i] - byte((uint(left[i])+uint(up[i]))/2)
		}
	case Paeth:
		for i := range out {
			out[i] = here[i] - byte(paeth(int(left[i]), int(up[i]), int(corner[i])))
		}
	}
}

// Choose returns the filter with the least sum of absolute residuals, as
// the specification recommends, but judges by evenly spread parts of the row.
func Choose(row, above []byte, step int) byte {
	const partSize, maxParts = 32, 16
	var residuals [partSize]byte
	var costs [Count]int
	interior := len(row) - step
	for start := 0; start < interior; start += max(interior/maxParts, 2*partSize) {
		part := residuals[:min(partSize, interior-start)]
		for kind := range costs {
			filterInterior(byte(kind), part, row[start:], above[start:], step)
			costs[kind] += magnitude(part)
		}
	}
	// Up wins ties: where the parts are blank, the rest is likeliest to repeat the row above.
	best := byte(Up)
	for kind, cost := range costs {
		if cost < costs[best] {
			best = byte(kind)
		}
	}
	return best
}

func magnitude(residuals []byte) (sum int) {
	for ; len(residuals) >= 8; residuals = residuals[8:] {
		sum += wordMagnitude(load(residuals, 0))
	}
	for _, r := range residuals {
		sign := int(int8(r)) >> 7
		sum += (int(int8(r)) ^ sign) - sign
	}
	return sum
}

// Cost returns the sum of a filter's absolute residuals, or any part of it that is enough.
func Cost(kind byte, row, above []byte, step, enough int) int {
	var residuals [128]byte
	Apply(kind, residuals[:step], row[:step], above, step)
	sum := magnitude(residuals[:step])
	for start, interior := 0, len(row)-step; start < interior && sum < enough; start += len(residuals) {
		part := residuals[:min(len(residuals), interior-start)]
		filterInterior(kind, part, row[start:], above[start:], step)
		sum += magnitude(part)
	}
	return sum
}
