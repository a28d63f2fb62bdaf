package phrases

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
)

// The recent model is for sparse tiles whose values are unrelated, but recur
// close by. A sample's number is its place in a queue, which has the ground
// first and then the other values, latest first.

// maxRecentValues bounds the work of moving a value to the front.
const maxRecentValues = 2048

type queue []uint16

func newQueue(ground, high uint32) queue {
	q := append(make(queue, 0, high+1), uint16(ground))
	for v := range high + 1 {
		if v != ground {
			q = append(q, uint16(v))
		}
	}
	return q
}

// take returns the value at a place, and moves it up behind the ground.
func (q queue) take(place int) uint16 {
	v := q[place]
	if place > 1 {
		copy(q[2:], q[1:place])
		q[1] = v
	}
	return v
}

// recentContext counts the neighbours that are not ground. An area of another value has a context of its own.
func (c *coder) recentContext(x, y int, ground uint16) int {
	const otherArea = 7
	at := func(x, y int) uint16 {
		if x < 0 || x >= c.width || y < 0 {
			return ground
		}
		return c.values[y*c.width+x]
	}
	west, north := at(x-1, y), at(x, y-1)
	near := [...]uint16{west, north, at(x-1, y-1), at(x+1, y-1), at(x-2, y), at(x, y-2)}
	if west != ground && west == north && west == near[2] && west == near[3] {
		return otherArea
	}
	others := 0
	for _, v := range near {
		others += int(min(v^ground, 1))
	}
	return others
}

func (c *coder) writeRecent(w *bitio.Writer) {
	var counts [maxRecentValues]int
	for _, v := range c.values {
		counts[v]++
	}
	ground := uint32(slices.Index(counts[:], slices.Max(counts[:])))
	w.WriteGamma(ground)
	q := newQueue(ground, c.high)
	c.entries = c.entries[:0]
	for y := range c.height {
		for x, v := range c.row(y) {
			if c.isHole(y*c.width + x) {
				c.row(y)[x] = q[0]
				continue
			}
			place := slices.Index(q, v)
			c.entries = append(c.entries, newEntry(c.recentContext(x, y, q[0]), uint32(place)))
			q.take(place)
		}
	}
	c.writeLists(w, c.group().groups)
}

func (c *coder) readRecent(r *bitio.Reader) bool {
	ground := r.ReadGamma()
	if c.high >= maxRecentValues || ground > c.high || !c.readLists(r) {
		return false
	}
	q := newQueue(ground, c.high)
	for y := range c.height {
		row := c.row(y)
		for x := range row {
			place := uint32(0)
			if !c.isHole(y*c.width + x) {
				place = c.next(c.recentContext(x, y, q[0]))
			}
			if place > c.high {
				return false
			}
			row[x] = q.take(int(place))
		}
	}
	return true
}
