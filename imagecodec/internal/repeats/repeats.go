// Package repeats codes tiles whose samples, or whose differences, recur
// exactly: screenshots, textures, enlarged pictures, and sensor data that has
// been through a lossy coder.
//
// A tile becomes one byte a sample, which Zstandard then compresses.
package repeats

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A layout says how samples become bytes. It is the start of the payload.
type layout struct {
	filter
	// phased puts the four corners of the 2×2 blocks into separate quarters.
	phased bool
	// ranked replaces samples by their ranks among the tile's levels.
	ranked bool
}

const maxRanks = 256

// A coder is the scratch memory for one tile.
type coder struct {
	layout
	levels     levels.Set
	dictionary dictionary
	content    []byte // a symbol for each sample, then the escaped residuals
	rows       []uint16
	narrowRows []byte
	residuals  []uint16
	trial      []byte
	zstd       compressor
}

var coders reuse.Pool[coder]

// narrow reports whether the residuals are bytes as they are. Others need the dictionary.
func (c *coder) narrow(tile raster.Plane) bool { return c.ranked || tile.BytesPerSample == 1 }

// Encode appends the tile's payload to dst. The level of effort is 1, 2 or 3.
func Encode(dst []byte, tile raster.Plane, level int) []byte {
	c := coders.Get()
	defer coders.Put(c)
	return c.encode(dst, tile, c.choose(tile, effort.Of(level)))
}

func (c *coder) encode(dst []byte, tile raster.Plane, p plan) []byte {
	c.layout = p.layout
	w := bitio.NewWriter(dst)
	w.Write(uint32(c.filter), filterBits)
	w.WriteFlag(c.phased)
	w.WriteFlag(c.ranked)
	if c.ranked {
		c.levels.Write(&w)
	}
	if c.narrow(tile) {
		c.filterNarrow(tile)
	} else {
		c.filterWide(tile)
		c.dictionary.write(&w)
	}
	if p.search == noSearch {
		return c.zstd.appendLiterals(w.Finish(), c.content, c.sections(tile))
	}
	return c.zstd.appendFrame(w.Finish(), c.content, p.search)
}

// Decode fills the tile from a payload. It writes to the tile's own samples only.
func Decode(tile raster.Plane, payload []byte) error {
	c := coders.Get()
	defer coders.Put(c)
	r := bitio.NewReader(payload)
	if err := c.readHeader(&r, tile); err != nil {
		return err
	}
	samples := tile.Width * tile.Height
	limit := samples
	if !c.narrow(tile) {
		limit += escapeBytes * samples
	}
	var err error
	if c.content, err = c.zstd.expand(c.content, r.Rest(), samples, limit); err != nil {
		return err
	}
	if c.narrow(tile) {
		return c.restoreNarrow(tile)
	}
	return c.restoreWide(tile)
}

func (c *coder) readHeader(r *bitio.Reader, tile raster.Plane) error {
	c.layout = layout{filter(r.Read(filterBits)), r.ReadFlag(), r.ReadFlag()}
	if !c.narrow(tile) {
		return c.dictionary.read(r)
	}
	if !c.ranked {
		return nil
	}
	err := c.levels.Read(r, tile.BytesPerSample)
	if err == nil && len(c.levels.Values) > maxRanks {
		return raster.FormatError("repeats tile has too many levels")
	}
	return err
}

// resized returns n elements of any value, in buf's memory if it is large enough.
func resized[T any](buf []T, n int) []T {
	if cap(buf) < n {
		return make([]T, n)
	}
	return buf[:n]
}
