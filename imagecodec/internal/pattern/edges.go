package pattern

import (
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
	slack = 16 // lets rows be read and written in whole words past their end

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
		if !c.decoding {
			levels.Map(&c.levels, e.row[pad:end], tile.Row(y))
		}
		first := e.up[pad]
		e.row[0], e.row[1], e.up[0], e.up[1] = first, first, first, first
		clear(e.marks)
		c.codeEdgeRow(end, recall)
		if c.decoding {
			levels.Unmap(&c.levels, tile.Row(y), e.row[pad:end])
		}
		e.row[end], e.row[end+1] = e.row[end-1], e.row[end-1]
		e.row, e.up, e.up2 = e.up2, e.row, e.up
		e.marks, e.upMarks = e.upMarks, e.marks
	}
}

func (c *coder) codeEdgeRow(end int, recall bool) {
	e := &c.edges
	for x := pad; x < end; x++ {
		context := e.context(x)
		if context == 0 {
			flat := flatLength(e.upMarks[x+1:], end-x)
			same := c.codeFlat(x, flat)
			x += same
			if same == flat {
				x--
				continue
			}
		}
		up := e.up[x-1 : x+2]
		near := neighbourhood{e.row[x-1], up[0], up[1], up[2]}
		v, mark := e.row[x], byte(0)
		if recall {
			v, mark = c.codeRecalled(x, near, context)
		} else if rank, ok := c.askNeighbours(v, near, context, noGuess); ok {
			v = rank
		} else {
			v = c.codeEscape(v, near)
		}
		e.row[x] = v
		e.marks[x] = mark | byte(bit(v != near.w)*differsFromWest|bit(v != near.n)*differsFromNorth)
	}
}

// context is zero in flat surroundings, and then all four neighbours are equal.
func (e *edgeState) context(x int) uint8 {
	up := e.upMarks[x-1 : x+2]
	return e.marks[x-1]&edgeMarks | up[0]&edgeMarks<<2 | up[1]&edgeMarks<<4 | up[2]<<6
}

// flatLength counts the leading marks, up to limit, that show no edge.
func flatLength(marks []byte, limit int) int {
	for n := 0; n < limit; n += 8 {
		if edges := word(marks[n:]) & (edgeMarks * eachByte); edges != 0 {
			return min(n+bits.TrailingZeros64(edges)/8, limit)
		}
	}
	return limit
}

// codeFlat codes how many of the n samples from x on repeat the one before them.
func (c *coder) codeFlat(x, n int) int {
	// The row above is as flat, so it has that value all along.
	row, up := c.edges.row[x:], c.edges.up[x:]
	if c.decoding {
		same := c.askMany(flatClass, n, 0)
		copy(row, up[:same])
		return same
	}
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
func (c *coder) askNeighbours(v uint16, near neighbourhood, context uint8, guess int) (uint16, bool) {
	if context == 0 {
		return 0, false
	}
	w, n, ne, nw := near.w, near.n, near.ne, near.nw
	equals := &c.edges.equals[wrongGuess(guess, near)][context]
	switch {
	case int(w) != guess && c.ask(&equals[0], bit(v == w)) == 1:
		return w, true
	case n != w && int(n) != guess && c.ask(&equals[1], bit(v == n)) == 1:
		return n, true
	case ne != w && ne != n && int(ne) != guess && c.ask(&equals[2], bit(v == ne)) == 1:
		return ne, true
	case nw != w && nw != n && nw != ne && int(nw) != guess && c.ask(&equals[3], bit(v == nw)) == 1:
		return nw, true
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

// wrap is v modulo n, for v from −n to 2n−1.
func wrap(v, n int) int {
	if v < 0 {
		v += n
	}
	if v >= n {
		v -= n
	}
	return v
}
