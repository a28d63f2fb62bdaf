package wavefront

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

// symbolCounts is a histogram in two parts, so that equal symbols in a row do
// not all wait on one counter.
type symbolCounts [kernel.Symbols][2]uint32

func (c *symbolCounts) reset() { clear(c[:]) }

func (c *symbolCounts) add(steps []kernel.Vec) {
	for j := range steps {
		for i := 0; i < kernel.Lanes; i += 8 {
			s := (*[8]uint16)(steps[j][i:])
			c[s[0]%kernel.Symbols][0]++
			c[s[1]%kernel.Symbols][1]++
			c[s[2]%kernel.Symbols][0]++
			c[s[3]%kernel.Symbols][1]++
			c[s[4]%kernel.Symbols][0]++
			c[s[5]%kernel.Symbols][1]++
			c[s[6]%kernel.Symbols][0]++
			c[s[7]%kernel.Symbols][1]++
		}
	}
}

func (c *symbolCounts) of(context int) (counts tokenCounts) {
	for token := range counts {
		parts := &c[(token<<kernel.ContextBits|context)%kernel.Symbols]
		counts[token] = parts[0] + parts[1]
	}
	return counts
}
