package auto

import (
	"bytes"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/phrases"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A masked tile is for holes: samples of one level, such as a mark for no data,
// that lies far from their neighbours'. One inner tile says where they are, and
// the other has them filled with whatever is cheapest to code. A phrases tile leaves them out.

func encodeMasked(dst []byte, tile raster.Plane, hole uint16, level int) []byte {
	mask, filled := borrowTile(tile.Width, tile.Height, 1), borrowTile(tile.Width, tile.Height, tile.BytesPerSample)
	defer mask.release()
	defer filled.release()
	clear(mask.Pix)
	// Rows have a sample of margin at each end.
	row, up := make([]uint16, tile.Width+2), slices.Repeat([]uint16{firstOther(tile, hole)}, tile.Width+2)
	for y := range tile.Height {
		sample.Load(row[1:tile.Width+1], tile.Row(y), tile.BytesPerSample)
		row[0], row[tile.Width+1], up[0] = up[1], hole, up[1]
		for x, holes := 1, mask.Row(y); x <= tile.Width; x++ {
			if row[x] == hole {
				holes[x-1], row[x] = 1, filling(row[x-1], up[x-1], up[x], row[x+1], hole)
			}
		}
		sample.Store(filled.Row(y), row[1:tile.Width+1], tile.BytesPerSample)
		row, up = up, row
	}
	dst = append(dst, []byte{byte(hole >> 8), byte(hole)}[2-tile.BytesPerSample:]...)
	dst = appendFirstInner(dst, mask.Plane, level, Masked)
	at := len(dst)
	kind, dst := encodeBelow(append(dst, 0), filled.Plane, mask.Pix, level, Masked)
	dst[at] = byte(kind)
	return dst
}

// filling returns one of the neighbours, so that no level is added. It is the median
// of those around a small hole. Within a large one, values run straight down.
func filling(west, northWest, north, east, hole uint16) uint16 {
	switch {
	case east != hole && west != northWest:
		return min(max(east, min(west, north)), max(west, north))
	case north == northWest:
		return west
	}
	return north
}

func firstOther(tile raster.Plane, hole uint16) uint16 {
	for i := range tile.Width * tile.Height {
		if v := uint16(tile.At(i%tile.Width, i/tile.Width)); v != hole {
			return v
		}
	}
	return hole
}

func decodeMasked(tile raster.Plane, payload []byte) error {
	size := tile.BytesPerSample
	if len(payload) < size {
		return errNested
	}
	mask := borrowTile(tile.Width, tile.Height, 1)
	defer mask.release()
	rest, err := decodeFirstInner(mask.Plane, payload[size:], Masked)
	switch {
	case err != nil:
	case len(rest) > 0 && Kind(rest[0]) == Phrases:
		err = phrases.DecodeAround(tile, rest[1:], mask.Pix)
	default:
		err = decodeInner(tile, rest, Masked)
	}
	if err != nil {
		return err
	}
	high, low := payload[0], payload[size-1]
	for y := range tile.Height {
		row, holes := tile.Row(y), mask.Row(y)
		for x := bytes.IndexByte(holes, 1); x >= 0 && x < len(holes); x++ {
			if holes[x] == 1 {
				row[x*size], row[x*size+size-1] = high, low
			}
		}
	}
	return nil
}
