package recipe

import (
	"encoding/binary"
	"image"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/byteorder"
)

// The pages whose metadata can be quoted. A header stands before its page's
// samples or after them, and some files end with the first page's description.
const (
	presentPage = iota
	previousPage
	firstPage
	quotablePages
)

// maxExtents bounds the table that opExtents writes.
const maxExtents = 1 << 20

// known is what the writer and the restorer both know at a point in a recipe.
type known struct {
	allowance
	page     *raster.Page // the present one, as its file stored it; nil between pages
	lastRect image.Rectangle
	metadata [quotablePages]*raster.Metadata

	// extents holds the offset and the length of each outermost step of the latest page that had any.
	extents      [][2]int64
	staleExtents bool
}

func (k *known) beginPage(p *raster.Page) {
	k.page, k.lastRect, k.metadata[presentPage] = p, locate.Whole(p), new(p.Metadata)
	if k.metadata[firstPage] == nil {
		k.metadata[firstPage] = k.metadata[presentPage]
	}
}

func (k *known) endPage() {
	k.metadata[previousPage], k.metadata[presentPage] = k.metadata[presentPage], nil
	k.page, k.staleExtents = nil, true
}

// reference returns the rectangle from which the next one differs, to be replaced by that one.
func (k *known) reference(l *locate.Layout) *image.Rectangle {
	if l.Palette {
		return new(image.Rect(0, 0, len(k.page.Palette), 1))
	}
	return &k.lastRect
}

func (k *known) addExtent(offset, length int64) {
	if k.staleExtents {
		k.extents, k.staleExtents = k.extents[:0], false
	}
	if len(k.extents) < maxExtents {
		k.extents = append(k.extents, [2]int64{offset, length})
	}
}

// quotable returns item 0, the ICC profile, or one of the entries after it.
func quotable(m *raster.Metadata, item int) []byte {
	switch {
	case m == nil || item > len(m.Entries):
		return nil
	case item == 0:
		return m.ICCProfile
	}
	return m.Entries[item-1].Data
}

// swapped returns data with each group of so many bytes reversed.
func swapped(data []byte, group int) []byte {
	if group > 1 {
		data = slices.Clone(data)
		byteorder.Swap(data, group)
	}
	return data
}

// A numberForm is the bytes in a number, 1 to 8, plus littleEndian.
type numberForm uint64

const littleEndian numberForm = 16

func (f numberForm) width() int { return int(f &^ littleEndian) }

func (f numberForm) valid() bool { return f.width() >= 1 && f.width() <= 8 }

// append writes the low bytes of v.
func (f numberForm) append(dst []byte, v uint64) []byte {
	var all [8]byte
	if f&littleEndian != 0 {
		binary.LittleEndian.PutUint64(all[:], v)
		return append(dst, all[:f.width()]...)
	}
	binary.BigEndian.PutUint64(all[:], v)
	return append(dst, all[8-f.width():]...)
}

// extentTable returns the extents' offsets (column 0) or lengths (column 1).
func (k *known) extentTable(column int, form numberForm) (table []byte) {
	for _, extent := range k.extents {
		table = form.append(table, uint64(extent[column]))
	}
	return table
}
