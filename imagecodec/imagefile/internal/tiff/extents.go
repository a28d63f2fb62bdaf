package tiff

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
)

// extents says where in the file a directory's blocks lie.
type extents struct {
	offsets, counts ifd.Field
	sliceStep       uint64   // from page to page, in a stack behind one directory
	landmarks       []uint64 // sorted offsets at which something starts; made on demand
}

// An extent is the place of a block. GDAL leaves out blocks that hold no data; theirs is zero.
type extent struct {
	offset, length uint64
	stated         uint64 // the byte count, which covers a tile's padding too
}

func (e extent) absent() bool { return e == extent{} }

func (r *Reader) findExtents(d *directory) (*extents, error) {
	// Early tiled files use the strip tags.
	either := func(tile, strip ifd.Tag) ifd.Field {
		if f, ok := d.fields.Find(tile); ok && d.tiled() {
			return f
		}
		f, _ := d.fields.Find(strip)
		return f
	}
	e := &extents{offsets: either(tagTileOffsets, tagStripOffsets), counts: either(tagTileByteCounts, tagStripByteCounts)}
	if !e.offsets.IsInteger() {
		return nil, damaged("a page has no strips or tiles")
	}
	if !d.tiled() && e.offsets.Count() == 1 && e.count(0) >= uint64(d.stripBytes()) && d.compression == codec.None {
		d.blockHeight = d.height // whatever RowsPerStrip says
	}
	if needed := product(int64(d.blockCount()), int64(d.layers())); int64(e.offsets.Count()) < needed {
		return nil, damaged("a page of %d×%d needs %d strips or tiles, but has %d", d.width, d.height, needed, e.offsets.Count())
	}
	return e, nil
}

// layers returns how many blocks lie behind each other in a volume.
func (d *directory) layers() int { return divideUp(d.depth, d.tileDepth) }

// count returns the stated length of block i, or 0 if there is none.
func (e *extents) count(i int) uint64 {
	if !e.counts.IsInteger() || i >= e.counts.Count() {
		return 0
	}
	return e.counts.Uint(i)
}

// findBlock returns the place of block i of the page, which must yield the given bytes.
func (r *Reader) findBlock(i int, decoded int64) (extent, error) {
	d, e, slice := r.current, r.extents, r.slice
	if perPlane := d.blocksPerPlane(); d.depth > 1 {
		i = (i/perPlane*d.layers()+slice/d.tileDepth)*perPlane + i%perPlane
	}
	offset, length := e.offsets.Uint(i), e.count(i)
	if offset == 0 && length == 0 && i < e.counts.Count() {
		return extent{}, nil
	}
	if offset < uint64(r.file.HeaderSize()) {
		return extent{}, damaged("a strip or tile lies in the header")
	}
	least := uint64((decoded-1)/d.codecParams().MaxRatio() + 1)
	if offset += uint64(slice) * e.sliceStep; !r.file.Holds(offset, least) {
		return extent{}, ifd.PastEnd("image data")
	}
	switch {
	case length >= least:
	case (length == 0 || d.compression == codec.None) && (e.sliceStep > 0 || r.roomAt(offset) >= least):
		r.warn("the TIFF file's byte counts are missing or wrong; going by its image size")
		length = r.roomAt(offset)
	default:
		return extent{}, damaged("a strip or tile is too short for a page of %d×%d", d.width, d.height)
	}
	if d.compression == codec.None {
		length = least
	}
	return extent{offset, min(length, uint64(r.file.Size)-offset), e.count(i)}, nil
}

// roomAt returns the distance from an offset inside the file to the next thing known to start.
func (r *Reader) roomAt(offset uint64) uint64 {
	e := r.extents
	if e.landmarks == nil {
		e.landmarks = append(e.landmarks, r.current.offset, uint64(r.file.Size))
		if r.nextDirectory < len(r.chain) {
			e.landmarks = append(e.landmarks, r.chain[r.nextDirectory])
		}
		for i := range e.offsets.Count() {
			e.landmarks = append(e.landmarks, e.offsets.Uint(i))
		}
		slices.Sort(e.landmarks)
	}
	next, _ := slices.BinarySearch(e.landmarks, offset+1)
	return e.landmarks[next] - offset
}
