package tiff

import (
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
)

// findStack looks at a main directory for a stack whose planes follow each other
// in the file. ImageJ finds them by that alone. ImageJ above 4 GiB and MetaMorph
// write only the first directory, and tifffile one for each truncated series.
func (r *Reader) findStack(d *directory, index int) error {
	if index >= len(r.chain) || d.depth > 1 {
		return nil
	}
	says := firstDescription(d.fields)
	described := says.pagesBehind(d.shape)
	claimed := described
	if planes, ok := d.fields.Find(tagMetaMorphPlanes); ok {
		claimed = max(claimed, int64(planes.Count()))
	}
	alone := len(r.chain) == 1
	switch {
	case claimed < 2:
	case alone || says.isTruncated() && !r.nextDirectoryFollowsOn(d, index):
		if found, err := r.findPagesBehind(d, claimed); !found {
			return err
		}
		if d.set(startsSeries, !alone); alone {
			d.stackPages = d.pages
			d.set(oneDirectory, described == claimed)
		}
	case index > 0:
	case claimed > int64(len(r.chain)):
		r.warnMissingPages(claimed, len(r.chain))
	case d.plainStrips() && r.pagesAlike(d, int(claimed)):
		d.stackPages = int(claimed)
	}
	return nil
}

// findPagesBehind gives the directory the pages that it claims, if the file has them.
func (r *Reader) findPagesBehind(d *directory, claimed int64) (found bool, err error) {
	start, size := r.extents.offsets.Uint(0), uint64(d.stripBytes())
	total := uint64(product(int64(size), claimed))
	// One page cut from a stack keeps its description, and has no room for a second.
	if !d.plainStrips() || !r.file.Holds(start, size+2) || !r.extents.contiguous(d) || r.hasDirectoryIn(start, total) {
		r.warnMissingPages(claimed, 1)
		return false, nil
	}
	if !r.file.Holds(start, total) {
		return false, ifd.PastEnd(fmt.Sprintf("stack of %d images", claimed))
	}
	d.pages, r.extents.sliceStep = int(min(claimed, 1<<30)), size
	return true, nil
}

func (r *Reader) hasDirectoryIn(start, length uint64) bool {
	if r.sorted == nil {
		r.sorted = slices.Sorted(slices.Values(r.chain))
	}
	next, _ := slices.BinarySearch(r.sorted, start+1)
	return next < len(r.sorted) && r.sorted[next]-start < length
}

// nextDirectoryFollowsOn reports whether the second page of a series has a directory after all.
func (r *Reader) nextDirectoryFollowsOn(d *directory, index int) bool {
	if index+1 == len(r.chain) {
		return false
	}
	budget := r.metadataBudget()
	fields, _, _ := r.file.Directory(r.chain[index+1], &budget) // damage is reported when its turn comes
	offsets, _ := fields.Find(tagStripOffsets)
	return offsets.IsInteger() && offsets.Uint(0) == r.extents.offsets.Uint(0)+uint64(d.stripBytes())
}

func (r *Reader) warnMissingPages(claimed int64, found int) {
	r.warn(fmt.Sprintf("the TIFF file describes a stack of %d images, but only %d can be found in it", claimed, found))
}

func (l *layout) plainStrips() bool { return l.compression == codec.None && !l.tiled() }

// contiguous reports whether each uncompressed strip starts where the last one ends.
func (e *extents) contiguous(d *directory) bool {
	next := e.offsets.Uint(0)
	for i := range d.blockCount() {
		if e.offsets.Uint(i) != next {
			return false
		}
		next += uint64(int64(d.block(i).storedRows) * d.rowBytes())
	}
	return true
}

// pagesAlike reports whether the first count directories could share first's.
// A damaged one is reported when its turn comes.
func (r *Reader) pagesAlike(first *directory, count int) bool {
	for i := 1; i < count; i++ {
		budget := r.metadataBudget()
		d, err := r.readDirectory(r.chain[i], &budget)
		if err != nil || d.shape != first.shape || d.page.Type != first.page.Type || d.depth > 1 {
			return false
		}
	}
	return true
}
