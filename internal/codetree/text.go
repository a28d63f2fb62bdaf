package codetree

import (
	"strings"

	"github.com/rivo/uniseg"
)

// Lines draws the tree for a terminal, with the root at the left and a line for each leaf.
func (t *Tree) Lines() []string { return t.lines(t.root()) }

func (t *Tree) lines(n *Node) (lines []string) {
	weight := t.FormatWeight(n.Weight)
	if n.Children == nil {
		return []string{n.Label() + " " + weight}
	}
	blank := strings.Repeat(" ", uniseg.StringWidth(weight)+1)
	for i, child := range n.Children {
		fork, rail := blank+"├", blank+"│"
		if i == 0 {
			fork = weight + " ┬"
		} else if i == len(n.Children)-1 {
			fork, rail = blank+"└", blank+" "
		}
		lead := fork + child.Digit() + "─ "
		for _, line := range t.lines(child) {
			lines, lead = append(lines, lead+line), rail+"   "
		}
	}
	return lines
}
