package phrases

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

// darkLimits are the values of dark that are tried.
var darkLimits = [...]int32{0, 2, 12}

func (c *coder) writePredicted(w *bitio.Writer) {
	c.fit()
	c.forecast = reuse.Resized(c.forecast, len(c.numbers))[:0]
	c.begin(c.width, 0)
	for y := range c.height {
		for x, v := range c.row(y) {
			near := c.around(x)
			f := c.predictor.forecast(near, int32(c.high))
			if c.isHole(y*c.width + x) {
				near.skip(f)
				continue
			}
			near.learn(int32(v), f)
			// From here on, values lines up with the forecasts.
			c.values[len(c.forecast)], c.forecast = v, append(c.forecast, f)
		}
		c.endRow()
	}
	c.chooseDark()
	c.write(w)
	c.makeEntries(c.dark, 1)
	c.writeLists(w, c.group().groups)
}

func (c *coder) chooseDark() {
	const enough = 1 << 14
	least := int64(0)
	for i, dark := range darkLimits {
		c.makeEntries(dark, len(c.forecast)/enough|1)
		if cost := c.group().cost; i == 0 || cost < least {
			least, c.dark = cost, dark
		}
	}
}

func (p *predictor) write(w *bitio.Writer) {
	if w.WriteGamma(uint32(p.quiet)); p.quiet == 0 {
		w.Write(uint32(p.period.Across-1), periodBits)
		w.Write(uint32(p.period.Down-1), periodBits)
	}
	for _, set := range p.weights {
		for _, weight := range set {
			folded := levels.Fold(int(weight))
			w.WriteGamma(folded >> rawWeightBits)
			w.Write(folded%(1<<rawWeightBits), rawWeightBits)
		}
	}
	w.Write(uint32(p.dark), darkBits)
}

// makeEntries takes one sample in stride.
func (c *coder) makeEntries(dark int32, stride int) {
	c.entries = reuse.Resized(c.entries, len(c.forecast))[:0]
	for i := 0; i < len(c.forecast); i += stride {
		f := c.forecast[i]
		c.entries = append(c.entries, newEntry(f.context(dark), f.number(int32(c.values[i]), dark)))
	}
}
