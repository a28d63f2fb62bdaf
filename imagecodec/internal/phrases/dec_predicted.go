package phrases

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

func (p *predictor) read(r *bitio.Reader) bool {
	p.period, p.quiet = Period{1, 1}, int32(min(r.ReadGamma(), lists.Limit))
	if p.quiet == 0 {
		p.period = Period{int(r.Read(periodBits)) + 1, int(r.Read(periodBits)) + 1}
	}
	p.weights = reuse.Resized(p.weights, p.sets())
	for set := range p.weights {
		for i := range taps {
			high := r.ReadGamma()
			if high > 2*maxWeight>>rawWeightBits {
				return false
			}
			p.weights[set][i] = int32(levels.Unfold(high<<rawWeightBits | r.Read(rawWeightBits)))
		}
	}
	p.dark = int32(r.Read(darkBits))
	return true
}

func (c *coder) readPredicted(r *bitio.Reader) bool {
	if !c.read(r) || !c.readLists(r) {
		return false
	}
	c.begin(c.width, 0)
	for y := range c.height {
		row := c.row(y)
		for x := range row {
			near := c.around(x)
			f := c.predictor.forecast(near, int32(c.high))
			if c.isHole(y*c.width + x) {
				row[x] = 0
				near.skip(f)
				continue
			}
			v := f.value(c.next(f.context(c.dark)), c.dark)
			if uint32(v) > c.high {
				return false
			}
			row[x] = uint16(v)
			near.learn(v, f)
		}
		c.endRow()
	}
	return true
}
