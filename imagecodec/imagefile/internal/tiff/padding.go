package tiff

// libtiff's tools fill one buffer with tile after tile, so a tile's padding is
// what earlier tiles left there. Those are samples of the page too, and locating
// them spares the recipe a copy.
//
//	+---+---+--+-+   The right padding of a row repeats the tile to its left.
//	|   | a |b  a|
//	+---+---+--+-+   The bottom padding of every tile repeats the last tile of
//	|   |   |    |   the row of tiles above, with its own padding.
//	+ba-+ba-+b--a+

import (
	"bytes"
	"image"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
)

// hasStalePadding compares the first and the last tile that have padding with the tiles before them.
func (r *Reader) hasStalePadding(blocks []extent) (stale bool) {
	d, last := r.current, len(blocks)-1
	if !d.tiled() || d.blockSamples() < d.samples || d.tileDepth > 1 || d.blockWidth%8 != 0 || d.blockBytes() > maxBlockBytes {
		return false
	}
	first := 1
	for first <= last && d.block(first).area.Size() == image.Pt(d.blockWidth, d.blockHeight) {
		first++
	}
	if first > last {
		return false
	}
	for _, i := range []int{first, last} {
		padding := r.readPadding(blocks[i], d.block(i))
		if len(padding) == 0 || !bytes.Equal(padding, r.readPadding(blocks[i-1], d.block(i))) {
			return false
		}
		stale = stale || slices.Max(padding) > 0
	}
	return stale
}

// readPadding returns the samples of a tile that lie where the given one has padding, or nil if they cannot be read.
func (r *Reader) readPadding(e extent, padded block) (padding []byte) {
	d, c := r.current, &r.decompressors[0]
	e = r.ownBytes(e, padded)
	if e.absent() || c.decoder.StartBlock(io.NewSectionReader(r.file, int64(e.offset), int64(e.length))) != nil {
		return nil
	}
	wide := c.rows.scratch()
	stored := c.rows.stored
	if c.rows.inPlace() {
		stored = wide
	}
	for y := range d.blockHeight {
		if c.decoder.ReadRow(stored) != nil {
			return nil
		}
		c.rows.widen(wide, stored)
		filled := 0
		if y < padded.area.Dy() {
			filled = d.filledPixels(padded.area.Dx())
		}
		padding = append(padding, wide[filled*c.rows.samples*c.rows.size:]...)
	}
	return padding
}

// filledPixels returns how many pixels of a tile's row a writer overwrites, which copies whole bytes.
func (l *layout) filledPixels(onPage int) int {
	pixelBits := l.samples * l.bits
	for onPage < l.blockWidth && sample.PackedSize(onPage, pixelBits)*8 != int64(onPage)*int64(pixelBits) {
		onPage++
	}
	return onPage
}

// staleTile describes a tile with stale padding.
func (l *layout) staleTile(b block, rows locate.Layout) []locate.Samples {
	left, top := b.area.Min.X, b.area.Min.Y
	samples := l.staleRows(nil, left, top, b.area.Max.Y, rows)
	if b.area.Dy() == l.blockHeight {
		return samples
	}
	if top == 0 { // the buffer starts as zeros, which is what lies past the page
		return append(samples, locate.Samples{Rect: image.Rect(left, l.height, left+l.blockWidth, l.blockHeight), Layout: rows})
	}
	return l.staleRows(samples, (l.width-1)/l.blockWidth*l.blockWidth, l.height-l.blockHeight, top, rows)
}

// staleRows appends the rows from top up to bottom of the tiles that start at column left.
func (l *layout) staleRows(samples []locate.Samples, left, top, bottom int, rows locate.Layout) []locate.Samples {
	filled := l.filledPixels(min(l.width-left, l.blockWidth))
	if filled == l.blockWidth || left == 0 {
		return append(samples, locate.Samples{Rect: image.Rect(left, top, left+l.blockWidth, bottom), Layout: rows})
	}
	for y := top; y < bottom; y++ {
		samples = append(samples,
			locate.Samples{Rect: image.Rect(left, y, left+filled, y+1), Layout: rows},
			locate.Samples{Rect: image.Rect(left-l.blockWidth+filled, y, left, y+1), Layout: rows})
	}
	return samples
}
