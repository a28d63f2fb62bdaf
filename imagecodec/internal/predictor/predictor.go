// Package predictor has the predictors of TIFF, for rows of big-endian samples.
package predictor

import (
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
)

// Accumulate adds to each sample the one that lies step samples before it.
func Accumulate(row []byte, size, step int) {
	switch {
	case step == 1 && size == 1:
		var sum byte
		for i, v := range row {
			sum += v
			row[i] = sum
		}
	case step == 1 && size == 2:
		var sum uint16
		for ; len(row) >= 2; row = row[2:] {
			sum += binary.BigEndian.Uint16(row)
			binary.BigEndian.PutUint16(row, sum)
		}
	default:
		for back, i := 0, step*size; i < len(row); back, i = back+size, i+size {
			sample.StoreOne(row[i:], size, sample.LoadOne(row[i:], size)+sample.LoadOne(row[back:], size))
		}
	}
}

// Difference is the inverse of Accumulate.
func Difference(row []byte, size, step int) {
	switch {
	case step == 1 && size == 1:
		var last byte
		for i, v := range row {
			row[i], last = v-last, v
		}
	case step == 1 && size == 2:
		var last uint16
		for ; len(row) >= 2; row = row[2:] {
			v := binary.BigEndian.Uint16(row)
			binary.BigEndian.PutUint16(row, v-last)
			last = v
		}
	default:
		for i := len(row) - size; i >= step*size; i -= size {
			sample.StoreOne(row[i:], size, sample.LoadOne(row[i:], size)-sample.LoadOne(row[i-step*size:], size))
		}
	}
}

// SplitBytes arranges a row as the floating-point predictor has it in either
// byte order: every sample's highest byte, then every next one, and so on.
// Only the low storedSize bytes of a sample are used.
func SplitBytes(dst, wide []byte, size, storedSize int) {
	count := len(wide) / size
	for b := range storedSize {
		part, from := dst[b*count:][:count], wide[size-storedSize+b:]
		for i := range part {
			part[i] = from[i*size]
		}
	}
}

// JoinBytes is the inverse of SplitBytes.
func JoinBytes(wide, src []byte, size, storedSize int) {
	clear(wide)
	count := len(wide) / size
	for b := range storedSize {
		to := wide[size-storedSize+b:]
		for i, v := range src[b*count:][:count] {
			to[i*size] = v
		}
	}
}
