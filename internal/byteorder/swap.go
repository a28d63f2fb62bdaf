// Package byteorder reverses the bytes of values, a word at a time.
package byteorder

import (
	"encoding/binary"
	"slices"
)

// Swap reverses the byte order of each value of the given size.
func Swap(data []byte, size int) {
	if size > 1 {
		CopySwapped(data, data, size)
	}
}

// CopySwapped is a copy and a Swap in one pass over memory. It fills dst, up to its last whole value.
func CopySwapped(dst, src []byte, size int) {
	src = src[:len(dst)]
	switch size {
	case 2:
		const low = 0x00ff00ff00ff00ff
		swap := func(at int) {
			v := binary.LittleEndian.Uint64(src[at:])
			binary.LittleEndian.PutUint64(dst[at:], v&low<<8|v>>8&low)
		}
		for ; len(src) >= 32 && len(dst) >= 32; dst, src = dst[32:], src[32:] {
			swap(0)
			swap(8)
			swap(16)
			swap(24)
		}
		for ; len(src) >= 2; dst, src = dst[2:], src[2:] {
			dst[0], dst[1] = src[1], src[0]
		}
	case 4:
		for ; len(src) >= 4 && len(dst) >= 4; dst, src = dst[4:], src[4:] {
			binary.BigEndian.PutUint32(dst, binary.LittleEndian.Uint32(src))
		}
	case 8:
		for ; len(src) >= 8 && len(dst) >= 8; dst, src = dst[8:], src[8:] {
			binary.BigEndian.PutUint64(dst, binary.LittleEndian.Uint64(src))
		}
	}
	for ; len(src) >= size; dst, src = dst[size:], src[size:] {
		copy(dst, src[:size])
		slices.Reverse(dst[:size])
	}
}
