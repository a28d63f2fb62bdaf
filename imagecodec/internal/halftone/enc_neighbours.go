package halftone

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
)

// nearest lists the closest neighbours, closest first.
var nearest = []neighbour{
	{-1, 0}, {0, 1}, {-1, 1}, {1, 1}, {-2, 0}, {0, 2}, {-2, 1}, {2, 1}, {-1, 2}, {1, 2},
	{-2, 2}, {2, 2}, {-3, 0}, {0, 3}, {-3, 1}, {3, 1}, {-4, 0}, {0, 4},
}

// chooseNeighbours reports whether the tile has a period: whether some far sample is more often alike than the adjacent ones.
func (c *coder) chooseNeighbours(choices *effort.Choices) bool {
	const samplesPerContextBits, mostAlikeTried, mostAlikeTaken = 4, 24, 6
	alike := c.byLikeness()
	if best := alike[0]; max(best.across, -best.across, best.up) == 1 && !choices.Exhaustive {
		return false
	}
	wanted := min(max(bits.Len(uint(c.width*c.height))-samplesPerContextBits, 1), maxNeighbours)
	c.neighbours = c.neighbours[:0]
	if choices.SearchesNeighbours {
		c.search(append(alike[:min(mostAlikeTried, len(alike))], nearest...), wanted)
	} else {
		c.neighbours = append(c.neighbours, alike[:min(mostAlikeTaken, wanted, len(alike))]...)
	}
	for _, n := range nearest {
		if len(c.neighbours) < wanted && !slices.Contains(c.neighbours, n) {
			c.neighbours = append(c.neighbours, n)
		}
	}
	return true
}

// byLikeness lists the possible neighbours, first those that most often equal the sample.
func (c *coder) byLikeness() []neighbour {
	const stretch, stretches = 8, 512
	places := make([]int, 0, stretches)
	for x, y := range probe.Places(min(c.width*c.height/stretch+1, stretches), max(c.width-stretch, 0)+1, c.height) {
		places = append(places, c.index(x, y))
	}
	inside := ^uint64(0) >> (8 * max(stretch-c.width, 0))
	type rated struct {
		neighbour
		unlike int
	}
	var all []rated
	sideways := min(reach, c.width-1)
	for up := range min(reach+1, c.height) {
		for across := -sideways; across <= sideways && (up > 0 || across < 0); across++ {
			r := rated{neighbour: neighbour{across, up}}
			distance := c.distanceTo(r.neighbour)
			for _, at := range places {
				here, there := binary.LittleEndian.Uint64(c.ranks[at:]), binary.LittleEndian.Uint64(c.ranks[at-distance:])
				r.unlike += bits.OnesCount64((here ^ there) & inside)
			}
			all = append(all, r)
		}
	}
	slices.SortStableFunc(all, func(a, b rated) int { return cmp.Compare(a.unlike, b.unlike) })
	neighbours := make([]neighbour, len(all))
	for i, r := range all {
		neighbours[i] = r.neighbour
	}
	return neighbours
}

// search adds one neighbour at a time: the candidate that tells most about a sample of the tile, given those before.
func (c *coder) search(candidates []neighbour, wanted int) {
	const leastSampled, mostSampled, oneIn = 1 << 12, 1 << 15, 16
	pixels := c.width * c.height
	var places []int
	for x, y := range probe.Places(min(max(pixels/oneIn, leastSampled), mostSampled, pixels), c.width, c.height) {
		places = append(places, c.index(x, y))
	}
	slices.Sort(places)
	gather := func(distance int) []uint8 {
		ranks := make([]uint8, len(places))
		for i, at := range places {
			ranks[i] = c.ranks[at-distance]
		}
		return ranks
	}
	columns := make([][]uint8, len(candidates))
	for i, n := range candidates {
		columns[i] = gather(c.distanceTo(n))
	}
	// A key is a place's rank in bit 0, room for a candidate's in bit 1, and those of the chosen neighbours above.
	keys := make([]uint32, len(places))
	for i, rank := range gather(0) {
		keys[i] = uint32(rank)
	}
	var counts []uint32
	for len(c.neighbours) < wanted && 1<<len(c.neighbours) < len(places) {
		best, least := -1, int64(0)
		for i, column := range columns {
			counts = zeroed(counts, 4<<len(c.neighbours))
			for j, key := range keys {
				counts[key|uint32(column[j])<<1]++
			}
			if cost := costOf(counts); !slices.Contains(c.neighbours, candidates[i]) && (best < 0 || cost < least) {
				best, least = i, cost
			}
		}
		for j, rank := range columns[best] {
			keys[j] |= uint32(rank) << (2 + len(c.neighbours))
		}
		c.neighbours = append(c.neighbours, candidates[best])
	}
}

// costOf estimates the size of ranks with these pairs of counts. A context that has seen both ranks pays for learning their shares.
func costOf(counts []uint32) (cost int64) {
	for ; len(counts) >= 2; counts = counts[2:] {
		if a, b := counts[0], counts[1]; a > 0 && b > 0 {
			cost += int64(a+b)*lists.Log2(a+b) - int64(a)*lists.Log2(a) - int64(b)*lists.Log2(b) + lists.Bit
		}
	}
	return cost
}
