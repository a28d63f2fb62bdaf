package sample

import "encoding/binary"

// A Grid has the fields of a raster.Plane, which converts to it.
type Grid struct {
	Width, Height  int
	BytesPerSample int
	Stride         int
	Pix            []byte
}

// MarkUsed sets used[v] for every sample v of a plane of one or two bytes a sample.
func MarkUsed(used []bool, g Grid) {
	for y := range g.Height {
		row := g.Pix[y*g.Stride:][:g.Width*g.BytesPerSample]
		if g.BytesPerSample == 1 {
			markBytes((*[256]bool)(used), row)
			continue
		}
		for ; len(row) >= 2; row = row[2:] {
			used[binary.BigEndian.Uint16(row)] = true
		}
	}
}

// markBytes passes over flat stretches a word at a time.
func markBytes(used *[256]bool, row []byte) {
	if len(row) == 0 {
		return
	}
	marked := uint64(row[0]) * eachByte
	used[row[0]] = true
	for ; len(row) >= 8; row = row[8:] {
		if word := binary.LittleEndian.Uint64(row); word != marked {
			used[row[0]], used[row[1]], used[row[2]], used[row[3]] = true, true, true, true
			used[row[4]], used[row[5]], used[row[6]], used[row[7]] = true, true, true, true
			marked = word
		}
	}
	for _, v := range row {
		used[v] = true
	}
}

// Largest returns the largest sample of a plane of one or two bytes a sample.
func Largest(g Grid) (largest uint32) {
	if g.BytesPerSample == 1 {
		var used [256]bool
		MarkUsed(used[:], g)
		for largest = 255; largest > 0 && !used[largest]; {
			largest--
		}
		return largest
	}
	for y := range g.Height {
		for row := g.Pix[y*g.Stride:][:2*g.Width]; len(row) >= 2; row = row[2:] {
			largest = max(largest, uint32(binary.BigEndian.Uint16(row)))
		}
	}
	return largest
}

// FitsDepth reports whether every sample of a plane of one or two bytes a sample has at most the given bits.
func FitsDepth(g Grid, bits int) bool {
	if bits == 8*g.BytesPerSample {
		return true
	}
	var seen uint64 // the bits that are set anywhere, each in its place within a sample
	for y := range g.Height {
		row := g.Pix[y*g.Stride:][:g.Width*g.BytesPerSample]
		for ; len(row) >= 8; row = row[8:] {
			seen |= binary.BigEndian.Uint64(row)
		}
		var rest [8]byte
		copy(rest[:], row)
		seen |= binary.BigEndian.Uint64(rest[:])
	}
	for shift := 32; shift >= 8*g.BytesPerSample; shift /= 2 {
		seen = seen>>shift | seen&(1<<shift-1)
	}
	return seen>>bits == 0
}

// Map stores table[v] in dst for every sample v of src. The planes have one or
// two bytes a sample, and may be the same.
func Map(dst, src Grid, table []uint16) {
	row := make([]uint16, src.Width)
	for y := range src.Height {
		Load(row, src.Pix[y*src.Stride:], src.BytesPerSample)
		for x, v := range row {
			row[x] = table[v]
		}
		Store(dst.Pix[y*dst.Stride:], row, dst.BytesPerSample)
	}
}
