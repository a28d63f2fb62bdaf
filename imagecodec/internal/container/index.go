package container

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The index lists some of the page and tile records, so that every other lies
// a short read after one that is listed. It has two levels: leaves, written
// as they fill, and a root at the end.

const (
	// pointSpacing is the distance from one point at which a record gets the next.
	pointSpacing = 16 << 10
	leafPoints   = 512
	// With fewer than minPoints, going through the file takes as few reads as an index would.
	minPoints = 6

	rootOffsetBytes = 8
)

// A place names a page record, with slot 0, or tile slot − 1 of that page.
type place struct{ page, slot int }

func (p place) compare(q place) int { return cmp.Or(p.page-q.page, p.slot-q.slot) }

// A point is the offset of a tile record, or of the mark before a page record.
type point struct {
	place
	offset int64
}

func appendPoints(dst []byte, points []point) []byte {
	dst = appendUints(dst, len(points))
	var last point
	for _, p := range points {
		dst = binary.AppendUvarint(appendUints(dst, p.page-last.page, p.slot), uint64(p.offset-last.offset))
		last = p
	}
	return dst
}

func readPoints(f *fields) []point {
	const leastBytes = 3
	points := make([]point, f.int(len(f.data)/leastBytes))
	var last point
	for i := range points {
		last.page += f.int(raster.MaxPages - last.page)
		last.slot = f.int(maxTiles)
		last.offset += int64(f.uint(uint64(math.MaxInt64 - last.offset)))
		points[i] = last
	}
	return points
}

// lastUpTo returns the last of the points that is not after a place.
func lastUpTo(points []point, to place) (point, bool) {
	i, exact := slices.BinarySearchFunc(points, to, point.compare)
	if !exact {
		i--
	}
	if i < 0 {
		return point{}, false
	}
	return points[i], true
}

// An index is the root. It does not change once it is read, so Readers can share it.
type index struct {
	pages  int
	leaves []point // the first place in each leaf, with the offset of the leaf's record
	points []point // those after the last leaf

	last point // the latest that was added
}

// wants reports whether the record at a place should be a point. A tile can only
// be checked with its page's record, so the search for a page must not end at one.
func (x *index) wants(p point, spacing int64) bool {
	return p.offset-x.last.offset >= spacing || p.slot == 0 && x.last.slot > 0
}

func (x *index) add(p point) { x.points, x.last = append(x.points, p), p }

func (x *index) marshal(offset int64) []byte {
	body := appendPoints(appendPoints(appendUints(nil, x.pages), x.leaves), x.points)
	return binary.LittleEndian.AppendUint64(body, uint64(offset))
}

// readIndex returns the index at the end of the file, or nil if it has none that is intact.
func (s *stream) readIndex() *index {
	const tailBytes = rootOffsetBytes + checksumBytes + markBytes
	if s.version == 1 || s.in.seekEnd() != nil {
		return nil
	}
	size := s.in.offset
	if size < tailBytes || s.in.seek(size-tailBytes) != nil {
		return nil
	}
	tail, _ := s.in.peek(tailBytes)
	if len(tail) < tailBytes || tail[tailBytes-markBytes] != lastMark {
		return nil
	}
	offset := binary.LittleEndian.Uint64(tail)
	if offset >= uint64(size) {
		return nil
	}
	body, ok := s.intactAt(int64(offset), typeIndexRoot)
	if !ok || s.in.offset != size-markBytes {
		return nil
	}
	f := &fields{data: body}
	x := &index{pages: f.int(raster.MaxPages), leaves: readPoints(f), points: readPoints(f)}
	f.bytes(rootOffsetBytes)
	if !f.complete() {
		return nil
	}
	return x
}

// find returns the last point that is not after a place. A damaged leaf has none.
func (s *stream) find(x *index, to place) (point, bool) {
	if p, ok := lastUpTo(x.points, to); ok {
		return p, true
	}
	leaf, ok := lastUpTo(x.leaves, to)
	if !ok {
		return point{}, false
	}
	body, _ := s.intactAt(leaf.offset, typeIndexLeaf)
	f := &fields{data: body}
	p, ok := lastUpTo(readPoints(f), to)
	return p, ok && f.complete()
}
