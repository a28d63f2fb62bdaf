package pattern

import (
	"encoding/binary"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A sample's mark says how it came out. The marks of W, NW, N and NE are the
// context of the edge model.
const (
	differsFromWest  = 1
	differsFromNorth = 2
	notRecalled      = 4
	edgeMarks        = differsFromWest | differsFromNorth
)

const (
	pad   = 2  // samples before and after each row
	slack = 32 // lets rows be read and written in whole words past their end

	escapeCodes = 10
)

// A neighbourhood holds the ranks of the samples next to the one being coded.
type neighbourhood struct{ w, nw, n, ne uint16 }

// edgeState is the edge model's scratch memory. Rows hold ranks.
type edgeState struct {
	ranks          []uint16
	row, up, up2   []uint16
	allMarks       []byte
	marks, upMarks []byte
	samples        []byte // the tile's current row
	wide           bool   // two bytes a sample
	// The estimates that a sample equals W, N, NE and NW, by wrongGuess and context.
	equals [wrongGuesses][256][4]estimate
}

func (c *coder) walkEdges(tile raster.Plane, recall bool) {
	e := &c.edges
	end := pad + tile.Width
	n := end + slack
	*e = edgeState{ranks: zeroed(e.ranks, 3*n), allMarks: zeroed(e.allMarks, 2*n)}
	e.row, e.up, e.up2 = e.ranks[:n], e.ranks[n:2*n], e.ranks[2*n:]
	e.marks, e.upMarks = e.allMarks[:n], e.allMarks[n:]
	if recall {
		c.memory = memory{}
	}
	for y := 0; y < tile.Height && !c.failed(); y++ {
		c.startEdgeRow(tile, y)
		first := e.up[pad]
		e.row[0], e.row[1], e.up[0], e.up[1] = first, first, first, first
		clear(e.marks)
		c.codeEdgeRow(end, recall)
		e.row[end], e.row[end+1] = e.row[end-1], e.row[end-1]
		e.row, e.up, e.up2 = e.up2, e.row, e.up
		e.marks, e.upMarks = e.upMarks, e.marks
	}
	e.samples = nil // the pool must not keep the tile alive
}

// startEdgeRow gives the encoder the row's ranks. The decoder begins with a copy
// of the row above, which is right wherever the row is flat.
func (c *coder) startEdgeRow(tile raster.Plane, y int) {
	e := &c.edges
	ranks := e.row[pad : pad+tile.Width]
	e.samples, e.wide = tile.Row(y), tile.BytesPerSample == 2
	switch {
	case !c.decoding:
		levels.Map(&c.levels, ranks, e.samples)
	case y == 0:
		levels.Unmap(&c.levels, e.samples, ranks)
	default:
		copy(e.row, e.up)
		copy(e.samples, tile.Row(y-1))
	}
}

func (c *coder) codeEdgeRow(end int, recall bool) {
	e := &c.edges
	for x := pad; x < end; x++ {
		marks := e.marksAround(x)
		if marks.flat() {
			flat := flatLength(e.upMarks[x+1:], end-x)
			same := c.codeFlat(x, flat)
			x += same
			if same == flat {
				x--
				continue
			}
		} else if recall {
			next := c.codeRecalled(x, end)
			c.setSamples(x, next)
			x = next - 1
			continue
		}
		near, v, missed := e.neighbours(x), e.row[x], byte(0)
		if recall {
			v, missed = c.codeUnlike(v, near, noGuess), notRecalled
		} else if rank, ok := c.askNeighbours(v, near, marks, noGuess); ok {
			v = rank
		} else {
			v = c.codeEscape(v, near)
		}
		e.row[x], e.marks[x] = v, missed|edgeMark(v, near.w, near.n)
		c.setSamples(x, x+1)
	}
}

func (e *edgeState) neighbours(x int) neighbourhood {
	up := e.up[x-1 : x+2]
	return neighbourhood{e.row[x-1], up[0], up[1], up[2]}
}

func edgeMark(v, west, north uint16) byte {
	return byte(bit(v != west)*differsFromWest | bit(v != north)*differsFromNorth)
}

// setSamples turns the decoder's ranks from x to end−1 into samples.
func (c *coder) setSamples(x, end int) {
	e, values := &c.edges, c.levels.Values
	switch ranks := e.row[x:end]; {
	case !c.decoding:
	case e.wide:
		levels.Unmap(&c.levels, e.samples[2*(x-pad):], ranks)
	default:
		samples := e.samples[x-pad:][:len(ranks)]
		for i, rank := range ranks {
			samples[i] = byte(values[rank])
		}
	}
}

// nearMarks holds the marks of W, NW, N and NE, from the low byte up.
type nearMarks uint32

const eachMark nearMarks = 0x01010101

func (e *edgeState) marksAround(x int) nearMarks {
	return nearMarks(binary.LittleEndian.Uint32(e.upMarks[x-1:x+3]))<<8 | nearMarks(e.marks[x-1])
}

// flat reports that no neighbour shows an edge. All four are then equal.
func (m nearMarks) flat() bool { return m&(edgeMarks*eachMark) == 0 }

// context returns the four edge marks. The product adds shifted copies that put them side by side in its top byte.
func (m nearMarks) context() uint8 {
	return uint8(m & (edgeMarks * eachMark) * (1<<24 | 1<<18 | 1<<12 | 1<<6) >> 24)
}

// flatLength counts the leading marks, up to limit, that show no edge.
func flatLength(marks []byte, limit int) int {
	const anyEdge = edgeMarks * 0x0101010101010101
	for n := 0; n < limit; n += 16 {
		sixteen := marks[n : n+16]
		first, second := binary.LittleEndian.Uint64(sixteen)&anyEdge, binary.LittleEndian.Uint64(sixteen[8:])&anyEdge
		if first|second != 0 {
			// TrailingZeros is 64 for a word of zeros, and only then does the second count.
			flat := bits.TrailingZeros64(first)
			flat += bits.TrailingZeros64(second) & -(flat >> 6)
			return min(n+flat/8, limit)
		}
	}
	return limit
}

// codeFlat codes how many of the n samples from x on repeat the one before them.
func (c *coder) codeFlat(x, n int) int {
	if c.decoding {
		return c.askMany(flatClass, n, 0)
	}
	// The row above is as flat, so it has that value all along.
	row, up := c.edges.row[x:x+n], c.edges.up[x:x+n]
	same := 0
	for same+4 <= n && *(*[4]uint16)(row[same:]) == *(*[4]uint16)(up[same:]) {
		same += 4
	}
	for same < n && row[same] == up[same] {
		same++
	}
	return c.askMany(flatClass, n, same)
}

// askNeighbours asks whether v is W, N, NE or NW, leaving out what is known to
// be wrong. In flat surroundings that is all of them.
func (c *coder) askNeighbours(v uint16, near neighbourhood, marks nearMarks, guess int) (uint16, bool) {
	if marks.flat() {
		return 0, false
	}
	w, n, ne, nw := near.w, near.n, near.ne, near.nw
	equals := &c.edges.equals[wrongGuess(guess, near)][marks.context()]
	// Bit i is set if candidate i is worth a question. Branches here would often be mispredicted.
	candidates := [4]uint16{w, n, ne, nw}
	open := bit(int(w) != guess) |
		(bit(n != w)&bit(int(n) != guess))<<1 |
		(bit(ne != w)&bit(ne != n)&bit(int(ne) != guess))<<2 |
		(bit(nw != w)&bit(nw != n)&bit(nw != ne)&bit(int(nw) != guess))<<3
	for ; open != 0; open &= open - 1 {
		i := bits.TrailingZeros32(open) % len(candidates)
		if c.ask(&equals[i], bit(v == candidates[i])) == 1 {
			return candidates[i], true
		}
	}
	return 0, false
}

// codeEscape codes v by its distance, around the circle of ranks, from the
// median edge detector's prediction.
func (c *coder) codeEscape(v uint16, near neighbourhood) uint16 {
	w, nw, n, ne := int(near.w), int(near.nw), int(near.n), int(near.ne)
	predicted := min(max(w+n-nw, min(w, n)), max(w, n))
	activity := max(w-nw, nw-w) + max(n-nw, nw-n) + max(n-ne, ne-n)
	code := classes + uint8(min(bits.Len(uint(activity)), escapeCodes-1))
	count := len(c.levels.Values)
	if !c.decoding {
		c.put(code, levels.Fold(wrap(int(v)-predicted+count/2, count)-count/2))
		return v
	}
	folded := c.get(code)
	if folded >= uint32(count) {
		c.damaged = true
		return 0
	}
	return uint16(wrap(predicted+levels.Unfold(folded), count))
}

// wrap is v modulo n, for v from −n to 2n−1. The shifts make masks of signs.
func wrap(v, n int) int {
	v += n & (v >> (bits.UintSize - 1))
	return v - n&((n-1-v)>>(bits.UintSize-1))
}
