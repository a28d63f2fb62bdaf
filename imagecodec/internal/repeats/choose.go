package repeats

import (
	"image"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A plan is a way to encode a tile.
type plan struct {
	layout
	search search
}

// candidates are the plans worth a trial. The fastest to decode come first.
var candidates = []plan{
	{layout{filter: noFilter}, quickSearch},
	{layout{filter: north}, quickSearch},
	{layout{filter: west}, quickSearch},
	{layout{filter: gradient}, quickSearch},
	{layout{filter: gradient, phased: true}, noSearch},
}

// choose plans the tile's encoding, and collects its levels if the plan needs them.
func (c *coder) choose(tile raster.Plane, choices *effort.Choices) plan {
	if !choices.Exhaustive && OnLattice(tile) {
		return candidates[len(candidates)-1]
	}
	c.levels.Collect(tile)
	// One-byte samples gain nothing from ranks once most of their range is in use.
	ranked := len(c.levels.Values) <= maxRanks/2*tile.BytesPerSample
	best := candidates[0]
	best.ranked = ranked
	switch choices.FilterTrial {
	case effort.Nothing:
		return best
	case effort.Band:
		best = c.bestOn(middleBand(tile), ranked, quickSearch)
	default:
		best = c.bestOn(tile, ranked, longSearch)
	}
	if best.search != noSearch {
		best.search = longSearch
	}
	return best
}

// bestOn tries the candidates on part of the tile.
func (c *coder) bestOn(part raster.Plane, ranked bool, s search) (best plan) {
	toBeat := math.MaxInt
	for _, p := range candidates {
		p.ranked = ranked
		if p.search != noSearch {
			p.search = s
		}
		c.trial = c.encode(c.trial[:0], part, p)
		if size := len(c.trial); size < toBeat {
			best, toBeat = p, size-size/32
		}
	}
	return best
}

// middleBand returns an eighth of the tile's rows, and at least 64 if it has them.
func middleBand(tile raster.Plane) raster.Plane {
	rows := min(max(tile.Height/8, 64), tile.Height)
	top := (tile.Height - rows) / 2
	return tile.Sub(image.Rect(0, top, tile.Width, top+rows))
}
