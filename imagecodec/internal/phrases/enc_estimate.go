package phrases

import (
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

type census struct {
	counts [1 << 16]uint32 // zero between uses
	seen   []uint16
	row    []uint16
}

var censuses reuse.Pool[census]

// EstimatePlain returns about the size of the tile in the plain model. It reads
// only as many rows as it takes to tell whether that is below rival bytes.
func EstimatePlain(tile raster.Plane, rival int) int {
	const leastSampled, samplesPerLevel, tableBitsPerLevel = 1024, 16, 3
	c := censuses.Get()
	defer censuses.Put(c)
	pixels := tile.Width * tile.Height
	rivalBits := min(8*int64(rival)/int64(pixels), 16)
	// Rare samples make up most of the size of a sparse tile, so it needs as many as a tile of many levels.
	wanted := max(leastSampled, samplesPerLevel<<rivalBits, pixels/(rival/leastSampled+1))
	stride := min(max(pixels/wanted, 1), (tile.Height+1)/2) | 1
	c.row, c.seen = reuse.Resized(c.row, tile.Width), c.seen[:0]
	sampled := int64(0)
	for y := stride / 2; y < tile.Height; y += stride {
		sample.Load(c.row, tile.Row(y), tile.BytesPerSample)
		for _, v := range c.row {
			if c.counts[v]++; c.counts[v] == 1 {
				c.seen = append(c.seen, v)
			}
		}
		sampled += int64(tile.Width)
	}
	cost := sampled * lists.Log2(uint32(sampled))
	for _, v := range c.seen {
		cost -= int64(c.counts[v]) * lists.Log2(c.counts[v])
		c.counts[v] = 0
	}
	return int((cost/sampled*int64(pixels)/lists.Bit + int64(len(c.seen))*tableBitsPerLevel) / 8)
}
