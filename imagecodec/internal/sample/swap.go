package sample

import (
	"encoding/binary"
	"slices"
)

// Swap reverses the byte order of each value of the given size.
func Swap(data []byte, size int) {
	switch size {
	case 1:
		return
	case 2:
		const low = 0x00ff00ff00ff00ff
		swap := func(word []byte) {
			v := binary.LittleEndian.Uint64(word)
			binary.LittleEndian.PutUint64(word, v&low<<8|v>>8&low)
		}
		for ; len(data) >= 32; data = data[32:] {
			swap(data)
			swap(data[8:])
			swap(data[16:])
			swap(data[24:])
		}
		for ; len(data) >= 2; data = data[2:] {
			data[0], data[1] = data[1], data[0]
		}
	case 4:
		for ; len(data) >= 4; data = data[4:] {
			binary.BigEndian.PutUint32(data, binary.LittleEndian.Uint32(data))
		}
	case 8:
		for ; len(data) >= 8; data = data[8:] {
			binary.BigEndian.PutUint64(data, binary.LittleEndian.Uint64(data))
		}
	}
	for ; len(data) >= size; data = data[size:] {
		slices.Reverse(data[:size])
	}
}
