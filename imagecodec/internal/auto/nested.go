package auto

import (
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The kinds from Masked on turn a tile into one or two simpler ones, which are
// coded like any other. An inner tile's kind is below the outer one's, which bounds the nesting.

const errNested = raster.FormatError("tile has a damaged inner tile")

// appendInner appends the tile's kind and payload, which must end the outer payload.
func appendInner(dst []byte, tile raster.Plane, level int, outer Kind) []byte {
	at := len(dst)
	kind, dst := encodeBelow(append(dst, 0), tile, nil, level, outer)
	dst[at] = byte(kind)
	return dst
}

func decodeInner(tile raster.Plane, data []byte, outer Kind) error {
	if len(data) == 0 || Kind(data[0]) >= outer {
		return errNested
	}
	return Decode(Kind(data[0]), tile, data[1:])
}

// appendFirstInner is for an inner tile that another follows. Its length comes before it.
func appendFirstInner(dst []byte, tile raster.Plane, level int, outer Kind) []byte {
	coded := appendInner(nil, tile, level, outer)
	return append(binary.AppendUvarint(dst, uint64(len(coded))), coded...)
}

func decodeFirstInner(tile raster.Plane, data []byte, outer Kind) (rest []byte, err error) {
	length, n := binary.Uvarint(data)
	if n <= 0 || length > uint64(len(data)-n) {
		return nil, errNested
	}
	return data[n:][length:], decodeInner(tile, data[n:][:length], outer)
}

// A scratchTile is a tile of undefined samples, borrowed from a pool.
type scratchTile struct{ raster.Plane }

var scratchTiles reuse.Pool[scratchTile]

func borrowTile(width, height, bytesPerSample int) *scratchTile {
	s := scratchTiles.Get()
	stride := width * bytesPerSample
	s.Plane = raster.Plane{Width: width, Height: height, BytesPerSample: bytesPerSample, Stride: stride, Pix: resized(s.Pix, stride*height)}
	return s
}

func (s *scratchTile) release() { scratchTiles.Put(s) }

// resized returns n elements of any value, in buf's memory if it is large enough.
func resized[T any](buf []T, n int) []T {
	if cap(buf) < n {
		return make([]T, n)
	}
	return buf[:n]
}

// gather sets each sample of dst to the sample of src that from names.
func gather(dst, src []byte, from []int, bytesPerSample int) {
	if bytesPerSample == 1 {
		for x, at := range from {
			dst[x] = src[at]
		}
		return
	}
	for x, at := range from {
		*(*[2]byte)(dst[2*x:]) = [2]byte(src[2*at:])
	}
}

// rearrange fills dst with the samples of src in these columns and rows.
func rearrange(dst, src raster.Plane, columns, rows []int) {
	for y, from := range rows {
		if y > 0 && from == rows[y-1] {
			copy(dst.Row(y), dst.Row(y-1))
		} else {
			gather(dst.Row(y), src.Row(from), columns, dst.BytesPerSample)
		}
	}
}
