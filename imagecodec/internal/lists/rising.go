package lists

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

// WriteRising appends a count and that many rising values of up to 64 bits. What
// is coded is the gaps between them or, if those are regular, their changes.
func WriteRising(w *bitio.Writer, values []uint64) {
	w.WriteGamma(uint32(len(values) - 1))
	gaps, changes := make([]uint64, len(values)), make([]uint64, len(values))
	last, lastGap := uint64(0), uint64(0)
	for i, v := range values {
		gap := v - last
		change := gap - lastGap
		gaps[i], changes[i] = gap, change
		if last = v; i > 0 {
			lastGap = gap
		}
	}
	plain, changing := bitio.NewWriter(nil), bitio.NewWriter(nil)
	writeWide(&plain, gaps, false)
	writeWide(&changing, changes, true)
	regular := len(changing.Finish()) < len(plain.Finish())
	if w.WriteFlag(regular); regular {
		gaps = changes
	}
	writeWide(w, gaps, regular)
}

// writeWide lists where each number's highest one bit is, and its lowest. Only the bits between them are raw.
func writeWide(w *bitio.Writer, numbers []uint64, signed bool) {
	magnitude := func(v uint64) uint64 {
		if signed {
			return min(v, -v)
		}
		return v
	}
	var sizes, zeros []uint32
	for _, v := range numbers {
		if sizes = append(sizes, uint32(bits.Len64(magnitude(v)))); v != 0 {
			zeros = append(zeros, uint32(bits.TrailingZeros64(v)))
		}
	}
	Write(w, sizes)
	Write(w, zeros)
	for _, v := range numbers {
		if v == 0 {
			continue
		}
		between := magnitude(v) >> bits.TrailingZeros64(v) >> 1
		for n := bits.Len64(between) - 1; n > 0; n, between = n-32, between>>32 {
			w.Write(uint32(between&(1<<min(n, 32)-1)), uint(min(n, 32)))
		}
		if signed {
			w.WriteFlag(magnitude(v) != v)
		}
	}
}

// ReadRising undoes WriteRising, in buf's memory. It returns nil for more than
// most values, for one that does not fit in valueBits, and for other damage.
func ReadRising(r *bitio.Reader, buf []uint64, most, valueBits int) []uint64 {
	more := r.ReadGamma()
	if more >= uint32(most) {
		return nil
	}
	values, regular := reuse.Resized(buf, int(more)+1), r.ReadFlag()
	if !readWide(r, values, regular) {
		return nil
	}
	gap := uint64(0)
	for i := 1; i < len(values); i++ {
		if gap += values[i]; !regular {
			gap = values[i]
		}
		if values[i] = values[i-1] + gap; values[i] <= values[i-1] {
			return nil
		}
	}
	if bits.Len64(values[more]) > valueBits {
		return nil
	}
	return values
}

func readWide(r *bitio.Reader, numbers []uint64, signed bool) bool {
	sizes := make([]uint32, len(numbers))
	if !Read(r, sizes) {
		return false
	}
	nonZero := 0
	for _, size := range sizes {
		nonZero += int(min(size, 1))
	}
	zeros := make([]uint32, nonZero)
	if !Read(r, zeros) {
		return false
	}
	for i, size := range sizes {
		if numbers[i] = 0; size == 0 {
			continue
		}
		if size > 64 || zeros[0] >= size {
			return false
		}
		between := uint(max(size-zeros[0], 2) - 2)
		v := uint64(r.Read(min(between, 32))) | uint64(r.Read(max(between, 32)-32))<<32
		v = 1<<(size-1) | (v<<1|1)<<zeros[0]
		if signed && r.ReadFlag() {
			v = -v
		}
		numbers[i], zeros = v, zeros[1:]
	}
	return !r.Overrun()
}
