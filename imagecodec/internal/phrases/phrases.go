// Package phrases codes tiles of noise and counts, and tiles too small or too
// narrow to pay for the wavefront's tables.
//
// Samples are sorted into lists by their context, and package lists codes each
// in phrases of several samples. The plain model has one list of the samples as
// they are. The predicted model has a fitted predictor, which can be a wide
// average. The recent model numbers values by how lately they occurred.
package phrases

import (
	"bytes"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const errDamaged = raster.FormatError("phrases tile is damaged")

// A coder is the scratch memory for one tile.
type coder struct {
	predictor
	width, height int
	high          uint32   // the greatest value
	values        []uint16 // of the whole tile: ranks, or distances from the least sample
	holes         []byte   // nil, or 1 for each sample that is not coded
	numbers       []uint32 // all the lists, one after the other
	levels        levels.Set
	levelList     []uint64

	listOf [contexts]uint8
	lists  [contexts][]uint32

	// The encoder's, for each sample that is no hole.
	forecast []forecast
	entries  []entry
}

var coders reuse.Pool[coder]

func (c *coder) start(tile raster.Plane, holes []byte) {
	c.width, c.height, c.holes = tile.Width, tile.Height, holes
	c.values, c.numbers = reuse.Resized(c.values, c.width*c.height), reuse.Resized(c.numbers, c.width*c.height-bytes.Count(holes, []byte{1}))
}

func (c *coder) isHole(i int) bool { return i < len(c.holes) && c.holes[i] == 1 }

func (c *coder) row(y int) []uint16 { return c.values[y*c.width:][:c.width] }

// A Model says how samples become numbers and contexts. The values are stored in the payload.
type Model uint32

// The models.
const (
	Plain Model = iota
	Predicted
	Recent

	modelBits = 2
)

// A Plan says how a tile is coded.
type Plan struct {
	Model Model
	// Period, if not zero, gives the predictor weights for each phase.
	Period Period
	// Holes, if not nil, has a byte for each sample in raster order, which is 1
	// for one that need not be kept. Some must be kept. The decoder needs the same bytes.
	Holes []byte
}

// Encode appends the tile's payload to dst. It does the same at any
// effort. It appends nothing if the tile has too many levels for the recent model.
func (p Plan) Encode(dst []byte, tile raster.Plane, _ int) []byte {
	c := coders.Get()
	defer coders.Put(c)
	c.start(tile, p.Holes)
	w := bitio.NewWriter(dst)
	c.load(&w, tile)
	w.Write(uint32(p.Model), modelBits)
	switch {
	case p.Model == Plain:
		c.writePlain(&w)
	case p.Model == Predicted:
		c.period = Period{max(p.Period.Across, 1), max(p.Period.Down, 1)}
		c.writePredicted(&w)
	case c.high >= maxRecentValues:
		return dst
	default:
		c.writeRecent(&w)
	}
	return w.Finish()
}

func (c *coder) writePlain(w *bitio.Writer) {
	kept := c.numbers[:0]
	for i, v := range c.values {
		if !c.isHole(i) {
			kept = append(kept, uint32(v))
		}
	}
	lists.Write(w, kept)
}

// load fills values, and writes how samples follow from them.
func (c *coder) load(w *bitio.Writer, tile raster.Plane) {
	c.levels.Collect(tile)
	used := c.levels.Values
	ranked := c.ranksPay(tile)
	if w.WriteFlag(ranked); ranked {
		c.levelList = c.levelList[:0]
		for _, level := range used {
			c.levelList = append(c.levelList, uint64(level))
		}
		lists.WriteRising(w, c.levelList)
		c.high = uint32(len(used) - 1)
		for y := range c.height {
			levels.Map(&c.levels, c.row(y), tile.Row(y))
		}
		return
	}
	low := used[0]
	c.high = uint32(used[len(used)-1] - low)
	w.WriteGamma(uint32(low))
	w.WriteGamma(c.high)
	for y := range c.height {
		sample.Load(c.row(y), tile.Row(y), tile.BytesPerSample)
	}
	for i := range c.values {
		c.values[i] -= low
	}
}

// ranksPay weighs the list of levels against the bits that samples would spend on the gaps beside their levels.
func (c *coder) ranksPay(tile raster.Plane) bool {
	const bitsPerGap, bitsPerList, mostSampled = 3, 48, 4099
	used, pixels := c.levels.Values, len(c.values)
	cost, saving := int64(bitsPerList*lists.Bit), int64(0)
	for i, level := range used[1:] {
		if gap := uint32(level - used[i]); gap > 1 {
			cost += lists.Log2(gap) + bitsPerGap*lists.Bit
		}
	}
	stride := pixels/mostSampled + 1
	for at := 0; at < pixels && len(used) > 1; at += stride {
		rank, _ := slices.BinarySearch(used, uint16(tile.At(at%c.width, at/c.width)))
		below, above := max(rank, 1), min(rank+1, len(used)-1)
		saving += lists.Log2(uint32(used[below]-used[below-1])) + lists.Log2(uint32(used[above]-used[above-1]))
	}
	return saving/2*int64(stride) > cost
}

// Decode fills the tile from a payload. It writes to the tile's own samples only.
func Decode(tile raster.Plane, payload []byte) error { return DecodeAround(tile, payload, nil) }

// DecodeAround is Decode for a payload with [Plan.Holes]. They get any value.
func DecodeAround(tile raster.Plane, payload, holes []byte) error {
	c := coders.Get()
	defer coders.Put(c)
	c.start(tile, holes)
	r := bitio.NewReader(payload)
	if !c.readLevels(&r, 8*tile.BytesPerSample) {
		return errDamaged
	}
	readers := [...]func(*bitio.Reader) bool{Plain: c.readPlain, Predicted: c.readPredicted, Recent: c.readRecent}
	if model := int(r.Read(modelBits)); model >= len(readers) || !readers[model](&r) || r.Overrun() || len(r.Rest()) > 0 {
		return errDamaged
	}
	for i, v := range c.values {
		c.values[i] = uint16(c.levelList[v])
	}
	for y := range c.height {
		sample.Store(tile.Row(y), c.row(y), tile.BytesPerSample)
	}
	return nil
}

func (c *coder) readLevels(r *bitio.Reader, sampleBits int) bool {
	if r.ReadFlag() {
		c.levelList = lists.ReadRising(r, c.levelList, len(c.values), sampleBits)
	} else {
		low, span := uint64(r.ReadGamma()), uint64(r.ReadGamma())
		c.levelList = c.levelList[:0]
		for level := low; level <= low+span && (low+span)>>sampleBits == 0; level++ {
			c.levelList = append(c.levelList, level)
		}
	}
	c.high = uint32(len(c.levelList) - 1)
	return len(c.levelList) > 0
}

func (c *coder) readPlain(r *bitio.Reader) bool {
	if !lists.Read(r, c.numbers) {
		return false
	}
	rest := c.numbers
	for i := range c.values {
		if c.values[i] = 0; !c.isHole(i) {
			c.values[i], rest = uint16(rest[0]), rest[1:]
		}
	}
	return len(c.numbers) == 0 || slices.Max(c.numbers) <= c.high
}
