package phrases

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
)

const countPrecision lists.Precision = 2

const (
	countedTokens = 64 // enough for any folded difference of two values
	// groupCost is what a list's contexts and length take to store, and a little for the time to build its code.
	groupCost = 32 * lists.Bit
)

// An entry is a sample's context, in the top byte, and its number.
type entry uint32

func newEntry(context int, number uint32) entry { return entry(context)*lists.Limit + entry(number) }
func (e entry) context() int                    { return int(e / lists.Limit) }
func (e entry) number() uint32                  { return uint32(e % lists.Limit) }

func (c *coder) writeLists(w *bitio.Writer, groups []group) {
	context, rest := 0, c.numbers
	for i, g := range groups {
		for ; context < g.end; context++ {
			c.listOf[context] = uint8(i)
		}
		c.lists[i], rest = rest[:0], rest[g.length:]
	}
	for _, e := range c.entries {
		list := &c.lists[c.listOf[e.context()]]
		*list = append(*list, e.number())
	}
	context = 0
	for i, g := range groups {
		w.WriteGamma(uint32(g.end - context - 1))
		w.WriteGamma(uint32(g.length))
		lists.Write(w, c.lists[i])
		context = g.end
	}
}

// A group is consecutive contexts that share a list.
type group struct {
	end    int // the context after its last
	length int
	counts [countedTokens]uint32
	cost   int64
	joined int64 // the cost of this group and the next as one
}

type grouping struct {
	groups []group
	cost   int64
}

// group joins neighbouring contexts, the most alike first, for as long as that saves more table than it costs in codewords.
func (c *coder) group() grouping {
	groups := make([]group, contexts)
	for _, e := range c.entries {
		g := &groups[e.context()]
		g.length++
		g.counts[countPrecision.Token(e.number())%countedTokens]++
	}
	for i := range groups {
		groups[i].end = i + 1
	}
	groups = slices.DeleteFunc(groups, func(g group) bool { return g.length == 0 })
	groups[len(groups)-1].end = contexts
	for i := range groups {
		groups[i].cost = costOf(&groups[i].counts)
	}
	price := func(i int) {
		if i >= 0 && i+1 < len(groups) {
			both := join(&groups[i], &groups[i+1])
			groups[i].joined = costOf(&both.counts)
		}
	}
	for i := range groups {
		price(i)
	}
	for i := bestToJoin(groups); i >= 0; i = bestToJoin(groups) {
		groups[i] = join(&groups[i], &groups[i+1])
		groups = slices.Delete(groups, i+1, i+2)
		price(i - 1)
		price(i)
	}
	result := grouping{groups: groups}
	for i := range groups {
		result.cost += groups[i].cost
	}
	return result
}

func costOf(counts *[countedTokens]uint32) int64 {
	used := counts[:]
	for used[len(used)-1] == 0 {
		used = used[:len(used)-1]
	}
	return countPrecision.Cost(used) + groupCost
}

func join(a, b *group) group {
	both := group{end: b.end, length: a.length + b.length, cost: a.joined}
	for i := range both.counts {
		both.counts[i] = a.counts[i] + b.counts[i]
	}
	return both
}

// bestToJoin returns the group that gains most by joining the next, or −1 if none gains.
func bestToJoin(groups []group) int {
	best, most := -1, int64(0)
	for i := range len(groups) - 1 {
		if gain := groups[i].cost + groups[i+1].cost - groups[i].joined; gain > most {
			best, most = i, gain
		}
	}
	return best
}
