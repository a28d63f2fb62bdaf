package auto

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// An enlarged tile is for pixels that were repeated to scale a picture up. Its
// inner tile lacks the columns and rows that equal the one before.

// An enlargement lists the columns and rows that differ from the one before, and the first.
type enlargement struct {
	columns, rows []int
	changes       []byte // not zero where a byte differs from that of the sample before, in some row
}

// find reports whether columns or rows are repeated throughout the tile, and not just in a blank margin.
func (e *enlargement) find(tile raster.Plane) bool {
	const sampledRows, bandRows = 6, 16
	// A few rows show that most tiles have no repeats.
	e.rows = e.rows[:0]
	for i := range sampledRows {
		e.rows = append(e.rows, (2*i+1)*tile.Height/(2*sampledRows))
	}
	e.findColumns(tile)
	byColumns := oftenRepeated(e.columns, tile.Width)
	if top := tile.Height / 2; !byColumns && e.findRows(tile, top, min(top+bandRows, tile.Height)) == 0 {
		return false
	}
	if e.findRows(tile, 0, tile.Height); !byColumns && !oftenRepeated(e.rows, tile.Height) {
		return false
	}
	e.findColumns(tile)
	return oftenRepeated(e.columns, tile.Width) || oftenRepeated(e.rows, tile.Height)
}

// findRows returns how many of the rows from top to end are repeats.
func (e *enlargement) findRows(tile raster.Plane, top, end int) int {
	e.rows = append(e.rows[:0], top)
	for y := top + 1; y < end; y++ {
		if !bytes.Equal(tile.Row(y), tile.Row(y-1)) {
			e.rows = append(e.rows, y)
		}
	}
	return end - top - len(e.rows)
}

// findColumns judges by the rows that are listed.
func (e *enlargement) findColumns(tile raster.Plane) {
	size := tile.BytesPerSample
	e.changes = resized(e.changes, tile.Width*size)
	changes := e.changes
	clear(changes)
	for _, y := range e.rows {
		row, at := tile.Row(y), size
		for ; at+8 <= len(row); at += 8 {
			binary.LittleEndian.PutUint64(changes[at:], binary.LittleEndian.Uint64(changes[at:])|(binary.LittleEndian.Uint64(row[at:])^binary.LittleEndian.Uint64(row[at-size:])))
		}
		for ; at < len(row); at++ {
			changes[at] |= row[at] ^ row[at-size]
		}
	}
	e.columns = append(e.columns[:0], 0)
	for x := 1; x < tile.Width; x++ {
		if changes[x*size]|changes[x*size+size-1] != 0 {
			e.columns = append(e.columns, x)
		}
	}
}

// oftenRepeated takes those that are kept of n columns or rows.
func oftenRepeated(kept []int, n int) bool {
	const oneIn = 12
	repeated := min(n-kept[len(kept)-1]-1, 1)
	for i, next := range kept[1:] {
		repeated += min(next-kept[i]-1, 1)
	}
	return repeated*oneIn >= len(kept)
}

// scaled reports whether every column or every row is repeated, which does not happen by chance. The edges may cut some short.
func (e *enlargement) scaled() bool {
	const enough = 4
	allRepeated := func(kept []int) bool {
		for i := 2; i < len(kept); i++ {
			if kept[i]-kept[i-1] == 1 {
				return false
			}
		}
		return len(kept) >= enough
	}
	return allRepeated(e.columns) || allRepeated(e.rows)
}

func (e *enlargement) encode(dst []byte, tile raster.Plane, level int) []byte {
	w := bitio.NewWriter(dst)
	writeRepeats(&w, e.columns)
	writeRepeats(&w, e.rows)
	inner := borrowTile(len(e.columns), len(e.rows), tile.BytesPerSample)
	defer inner.release()
	rearrange(inner.Plane, tile, e.columns, e.rows)
	return appendInner(w.Finish(), inner.Plane, level, Enlarged)
}

// writeRepeats stores how often each column or row is repeated, except the last, which fills the rest.
func writeRepeats(w *bitio.Writer, kept []int) {
	repeats := make([]uint32, len(kept)-1)
	for i := range repeats {
		repeats[i] = uint32(kept[i+1] - kept[i] - 1)
	}
	w.WriteGamma(uint32(len(repeats)))
	lists.Write(w, repeats)
}

// readRepeats returns the inner column or row for each of n, or nil.
func readRepeats(r *bitio.Reader, n int) []int {
	count := r.ReadGamma()
	if count >= uint32(n) {
		return nil
	}
	repeats, from := make([]uint32, count), make([]int, 0, n)
	if !lists.Read(r, repeats) {
		return nil
	}
	for i, more := range repeats {
		if int(more)+1 >= n-len(from) {
			return nil
		}
		for range more + 1 {
			from = append(from, i)
		}
	}
	return append(from, slices.Repeat([]int{len(repeats)}, n-len(from))...)
}

func decodeEnlarged(tile raster.Plane, payload []byte) error {
	r := bitio.NewReader(payload)
	columns, rows := readRepeats(&r, tile.Width), readRepeats(&r, tile.Height)
	if columns == nil || rows == nil {
		return raster.FormatError("enlarged tile's repeats do not fit its size")
	}
	inner := borrowTile(columns[tile.Width-1]+1, rows[tile.Height-1]+1, tile.BytesPerSample)
	defer inner.release()
	if err := decodeInner(inner.Plane, r.Rest(), Enlarged); err != nil {
		return err
	}
	rearrange(tile, inner.Plane, columns, rows)
	return nil
}
