// Package codetree draws the tree of a prefix code, as SVG, as text or for Graphviz.
package codetree

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Leaf is a codeword, with what it stands for and how often it is used.
type Leaf struct {
	Label    string
	Weight   uint64
	Codeword string // one character a digit
}

// A Tree is a prefix code with the text around it, which must be printable.
type Tree struct {
	Title, Subtitle string
	LeafName        string // what the labels are, such as "intensity"
	Leaves          []Leaf // at least one

	Rows int // if not zero, about how many leaves an SVG shows

	StepAt map[string]int // numbers inner nodes, by their paths
	// Weight words a weight. If it is nil, weights are counts.
	Weight func(uint64) string
}

// FormatWeight returns what a node shows of its weight, which may be nothing.
func (t *Tree) FormatWeight(weight uint64) string {
	if t.Weight == nil {
		return fmt.Sprint(weight)
	}
	return t.Weight(weight)
}

func (t *Tree) weightName() string {
	if t.Weight == nil {
		return "count"
	}
	return "weight"
}

// Legend explains a drawing of the root, whose nodes are called boxes or the like.
func (t *Tree) Legend(root *Node, boxes string) string {
	legend := fmt.Sprintf("%s hold %ss, and edges the digits of the codewords.", boxes, t.weightName())
	if t.FormatWeight(0) == "" {
		legend = "Edges hold the digits of the codewords."
	}
	if len(t.StepAt) > 0 {
		legend += " #N marks the node of step N."
	}
	folded := false
	root.Walk(func(n *Node) { folded = folded || n.IsFolded() })
	if folded {
		legend += " Dashed boxes are folded branches of rarer leaves."
	}
	return legend
}

// inner is what an inner node shows.
func (t *Tree) inner(n *Node) string {
	if step := t.StepAt[n.Path]; step > 0 && n.Children != nil {
		return fmt.Sprintf("#%d: %s", step, t.FormatWeight(n.Weight))
	}
	return t.FormatWeight(n.Weight)
}

// Limits beyond which branches are folded, so that a drawing fits a page.
const (
	maxRows  = 48
	maxDepth = 24
)

// A Node stands for all the leaves whose codewords start with its path.
type Node struct {
	Path     string
	leaves   []Leaf // in the order of their codewords
	Weight   uint64
	Children []*Node // nil for a leaf or a folded branch
}

func newNode(path string, leaves []Leaf) *Node {
	n := &Node{Path: path, leaves: leaves}
	for _, leaf := range leaves {
		n.Weight += leaf.Weight
	}
	return n
}

func (n *Node) isLeaf() bool { return n.leaves[0].Codeword == n.Path }

// IsFolded reports whether the node is a branch that is not shown.
func (n *Node) IsFolded() bool { return n.Children == nil && !n.isLeaf() }

// Digit labels the edge that leads to the node.
func (n *Node) Digit() string { return n.Path[len(n.Path)-1:] }

// Label describes a node without children.
func (n *Node) Label() string {
	if len(n.leaves) > 1 {
		return fmt.Sprintf("%d folded", len(n.leaves))
	}
	return n.leaves[0].Label
}

// Codeword returns the path to a node without children.
func (n *Node) Codeword() string {
	if n.IsFolded() {
		return n.Path + "…"
	}
	return n.Path
}

func (n *Node) unfold() {
	depth := len(n.Path)
	for rest := n.leaves; len(rest) > 0; {
		path := rest[0].Codeword[:depth+1]
		end := slices.IndexFunc(rest, func(leaf Leaf) bool { return leaf.Codeword[depth] != path[depth] })
		if end < 0 {
			end = len(rest)
		}
		n.Children, rest = append(n.Children, newNode(path, rest[:end])), rest[end:]
	}
}

// reveal unfolds the way to a codeword, and returns how many rows that adds.
func (n *Node) reveal(codeword string, depth int) (rows int) {
	for !n.isLeaf() && len(n.Path) < depth {
		if n.Children == nil {
			n.unfold()
			rows += len(n.Children) - 1
		}
		n = n.Children[slices.IndexFunc(n.Children, func(child *Node) bool { return strings.HasPrefix(codeword, child.Path) })]
	}
	return rows
}

func (t *Tree) root() *Node { return t.Unfold(cmp.Or(t.Rows, maxRows), maxDepth) }

// Unfold returns the root, unfolded to the heaviest leaves until about so many are in view.
func (t *Tree) Unfold(leaves, depth int) *Node {
	root := newNode("", slices.SortedFunc(slices.Values(t.Leaves), func(a, b Leaf) int { return cmp.Compare(a.Codeword, b.Codeword) }))
	rows := 1
	for _, leaf := range slices.SortedStableFunc(slices.Values(t.Leaves), func(a, b Leaf) int { return cmp.Compare(b.Weight, a.Weight) }) {
		if rows > leaves {
			break
		}
		rows += root.reveal(leaf.Codeword, depth)
	}
	return root
}

// Walk visits the node and what is unfolded below it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, child := range n.Children {
		child.Walk(visit)
	}
}
