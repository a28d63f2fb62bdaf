package phrases

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
)

// readLists reads lists until they cover all contexts. Together they must have a number for each sample that is no hole.
func (c *coder) readLists(r *bitio.Reader) bool {
	rest := c.numbers
	for context, i := 0, uint8(0); context < contexts; i++ {
		more, length := r.ReadGamma(), r.ReadGamma()
		if more >= uint32(contexts-context) || length > uint32(len(rest)) || !lists.Read(r, rest[:length]) {
			return false
		}
		c.lists[i], rest = rest[:length], rest[length:]
		for range more + 1 {
			c.listOf[context] = i
			context++
		}
	}
	return len(rest) == 0
}

// next takes a number from a context's list. If that is used up, the number is too large for any value.
func (c *coder) next(context int) uint32 {
	list := &c.lists[c.listOf[context]]
	if len(*list) == 0 {
		return lists.Limit
	}
	number := (*list)[0]
	*list = (*list)[1:]
	return number
}
