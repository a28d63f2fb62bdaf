package specdecoder

import (
	"encoding/binary"
	"math"
)

// index holds an index to the records that were really met.
type index struct {
	places map[int][2]int  // page and slot, by the offset that a point must give for them
	leaves map[int][]point // by their record's offset
	points int             // that were checked
}

func newIndex() index { return index{places: map[int][2]int{}, leaves: map[int][]point{}} }

type point struct{ page, slot, offset int }

func readPoints(r *byteReader) []point {
	points := make([]point, r.varint(len(r.data)))
	var last point
	for i := range points {
		last = point{last.page + r.varint(1<<20), r.varint(1 << 22), last.offset + r.varint(math.MaxInt32)}
		points[i] = last
	}
	return points
}

func (x *index) checkRoot(r *byteReader, offset, pages int) {
	require(r.varint(1<<20) == pages, "the root's count of pages")
	var all []point
	for _, entry := range readPoints(r) {
		leaf := x.leaves[entry.offset]
		require(len(leaf) > 0 && leaf[0].page == entry.page && leaf[0].slot == entry.slot, "the root's list of leaves")
		all = append(all, leaf...)
	}
	for _, p := range append(all, readPoints(r)...) {
		place, found := x.places[p.offset]
		require(found && place == [2]int{p.page, p.slot}, "a point is not at its record")
		x.points++
	}
	require(binary.LittleEndian.Uint64(r.take(8)) == uint64(offset) && r.atEnd(), "the root's offset")
}
