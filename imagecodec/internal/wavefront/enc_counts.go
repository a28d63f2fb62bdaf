package wavefront

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

// symbolCounts is a histogram in two parts, so that equal symbols in a row do
// not all wait on one counter.
type symbolCounts [kernel.Symbols][2]uint32

func (c *symbolCounts) reset() { clear(c[:]) }

// add counts at least the lanes from first to end−1.
func (c *symbolCounts) add(steps []kernel.Vec, first, end int) {
	for j := range steps {
		for i := first &^ 7; i < end; i += 8 {
			s := (*[8]uint16)(steps[j][i&(kernel.Lanes-8):])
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

// of returns the counts of a context in which only so many value tokens can occur.
func (c *symbolCounts) of(context, valueTokens int) (counts tokenCounts) {
	gather := func(from, to int) {
		for token := from; token < to; token++ {
			parts := &c[uint(token<<kernel.ContextBits|context)%kernel.Symbols]
			counts[token] = parts[0] + parts[1]
		}
	}
	gather(0, valueTokens)
	if allowsRuns(context) {
		gather(firstRunSymbol, valueEscape)
	}
	return counts
}
