package kernel

import "encoding/binary"

// rowChunk is the number of samples that the row kernels take at once.
const rowChunk = 16

// Widen converts a row of 1- or 2-byte big-endian samples to biased ones, and
// returns the least and greatest sample, unbiased.
func Widen(dst []uint16, src []byte, bytesPerSample int) (low, high uint16) {
	if bytesPerSample == 1 {
		return forRow(len(dst)).widen8(dst, src[:len(dst)])
	}
	return forRow(len(dst)).widen16(dst, src[:2*len(dst)])
}

// Narrow undoes [Widen]. One-byte samples keep their low bits.
func Narrow(dst []byte, src []uint16, bytesPerSample int) {
	if bytesPerSample == 1 {
		forRow(len(src)).narrow8(dst[:len(src)], src)
	} else {
		forRow(len(src)).narrow16(dst[:2*len(src)], src)
	}
}

// forRow returns the kernels that can take a row of that many samples.
func forRow(samples int) *kernels {
	if samples < rowChunk {
		return &portable
	}
	return &active
}

func widen8Portable(dst []uint16, src []byte) (low, high uint16) {
	low = 0xFFFF
	for x, b := range src[:len(dst)] {
		v := uint16(b)
		low, high = min(low, v), max(high, v)
		dst[x] = v ^ Bias
	}
	return low, high
}

func widen16Portable(dst []uint16, src []byte) (low, high uint16) {
	low = 0xFFFF
	for x := range dst {
		v := binary.BigEndian.Uint16(src[2*x:])
		low, high = min(low, v), max(high, v)
		dst[x] = v ^ Bias
	}
	return low, high
}

func narrow8Portable(dst []byte, src []uint16) {
	for ; len(src) >= 4 && len(dst) >= 4; dst, src = dst[4:], src[4:] {
		dst[0], dst[1], dst[2], dst[3] = byte(src[0]), byte(src[1]), byte(src[2]), byte(src[3])
	}
	for x, v := range src {
		dst[x] = byte(v)
	}
}

func narrow16Portable(dst []byte, src []uint16) {
	for ; len(src) >= 4 && len(dst) >= 8; dst, src = dst[8:], src[4:] {
		four := uint64(src[0])<<48 | uint64(src[1])<<32 | uint64(src[2])<<16 | uint64(src[3])
		binary.BigEndian.PutUint64(dst, four^Bias*eachQuarter)
	}
	for x, v := range src {
		binary.BigEndian.PutUint16(dst[2*x:], v^Bias)
	}
}
