// Package pattern codes tiles in which what matters is whether samples are
// equal, not how near they are: bilevel pages, masks, depth maps, screenshots.
//
// Each sample becomes a few yes-or-no questions. The pattern of its neighbours
// tells which answer is likely and how likely, and that sorts the question into
// a class. Only the lengths of the runs between each class's surprises are
// stored, Huffman-coded, so a sure answer costs far less than a bit.
package pattern

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A model decides which questions are asked. The values are stored in the payload.
type model uint32

const (
	bilevelModel model = iota
	edgeModel
	recallModel // edgeModel, and what followed the same neighbours before

	modelBits = 2
)

// A coder holds what both directions need. The edge and recall models walk over
// a tile in the same way to encode and to decode it, so the two cannot drift apart.
type coder struct {
	stream
	levels  levels.Set
	bilevel bilevelState
	edges   edgeState
	memory  memory
}

var coders reuse.Pool[coder]

// Encode appends the tile's payload to dst. The level of effort is 1, 2 or 3.
func Encode(dst []byte, tile raster.Plane, level int) []byte {
	c := coders.Get()
	defer coders.Put(c)
	c.levels.Collect(tile)
	recall := effort.Of(level).Recall
	plain, fastest := edgeModel, recall == effort.Never
	if len(c.levels.Values) == 2 {
		plain, fastest = bilevelModel, true
	}
	switch {
	case recall == effort.ByTrial:
		return c.encodeByTrial(dst, tile, plain)
	case fastest:
		return c.encode(dst, tile, plain)
	}
	return c.encode(dst, tile, recallModel)
}

// encodeByTrial prefers the recall model, which decodes at half the speed, only for a real gain.
func (c *coder) encodeByTrial(dst []byte, tile raster.Plane, plain model) []byte {
	start := len(dst)
	dst = c.encode(dst, tile, plain)
	size := len(dst) - start
	dst = c.encode(dst, tile, recallModel)
	if recalled := dst[start+size:]; len(recalled) < size-size/64 {
		return append(dst[:start], recalled...)
	}
	return dst[:start+size]
}

func (c *coder) encode(dst []byte, tile raster.Plane, m model) []byte {
	c.startEncoding()
	c.walk(tile, m)
	w := bitio.NewWriter(dst)
	w.Write(uint32(m), modelBits)
	c.levels.Write(&w)
	c.writeTo(&w, m.codes())
	return w.Finish()
}

// Decode fills the tile from a payload. It writes to the tile's own samples only.
func Decode(tile raster.Plane, payload []byte) error {
	c := coders.Get()
	defer coders.Put(c)
	r := bitio.NewReader(payload)
	m := model(r.Read(modelBits))
	if err := c.levels.Read(&r, tile.BytesPerSample); err != nil {
		return err
	}
	if m > recallModel || m == bilevelModel && len(c.levels.Values) != 2 {
		return raster.FormatError("pattern tile names a model that does not fit it")
	}
	if err := c.startDecoding(r, m.codes()); err != nil {
		return err
	}
	c.walk(tile, m)
	return c.finishDecoding()
}

// codes returns how many Huffman codes the model uses.
func (m model) codes() int {
	if m == bilevelModel {
		return classes
	}
	return classes + escapeCodes
}

func (c *coder) walk(tile raster.Plane, m model) {
	switch {
	case m != bilevelModel:
		c.walkEdges(tile, m == recallModel)
	case c.decoding:
		c.decodeBilevel(tile)
	default:
		c.encodeBilevel(tile)
	}
}

// zeroed returns n zeros, in buf's memory if it is large enough.
func zeroed[T any](buf []T, n int) []T { return append(buf[:0], make([]T, n)...) }
