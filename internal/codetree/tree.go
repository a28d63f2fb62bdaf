// Package codetree draws the tree of a prefix code, as SVG or for Graphviz.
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
}

// Limits beyond which branches are folded, so that a drawing fits a page.
const (
	maxRows  = 48
	maxDepth = 24
)

// A node stands for all the leaves whose codewords start with its path.
type node struct {
	path     string
	leaves   []Leaf // in the order of their codewords
	weight   uint64
	children []*node // nil for a leaf or a folded branch
}

func newNode(path string, leaves []Leaf) *node {
	n := &node{path: path, leaves: leaves}
	for _, leaf := range leaves {
		n.weight += leaf.Weight
	}
	return n
}

func (n *node) isLeaf() bool   { return n.leaves[0].Codeword == n.path }
func (n *node) isFolded() bool { return n.children == nil && !n.isLeaf() }

// digit labels the edge that leads to the node.
func (n *node) digit() string { return n.path[len(n.path)-1:] }

// label and codeword describe a node without children.
func (n *node) label() string {
	if len(n.leaves) > 1 {
		return fmt.Sprintf("%d folded", len(n.leaves))
	}
	return n.leaves[0].Label
}

func (n *node) codeword() string {
	if n.isFolded() {
		return n.path + "…"
	}
	return n.path
}

func (n *node) unfold() {
	depth := len(n.path)
	for rest := n.leaves; len(rest) > 0; {
		path := rest[0].Codeword[:depth+1]
		end := slices.IndexFunc(rest, func(leaf Leaf) bool { return leaf.Codeword[depth] != path[depth] })
		if end < 0 {
			end = len(rest)
		}
		n.children, rest = append(n.children, newNode(path, rest[:end])), rest[end:]
	}
}

// reveal unfolds the way to a codeword, and returns how many rows that adds.
func (n *node) reveal(codeword string) (rows int) {
	for !n.isLeaf() && len(n.path) < maxDepth {
		if n.children == nil {
			n.unfold()
			rows += len(n.children) - 1
		}
		n = n.children[slices.IndexFunc(n.children, func(child *node) bool { return strings.HasPrefix(codeword, child.path) })]
	}
	return rows
}

// root returns the tree, unfolded to as many of the heaviest leaves as fit.
func (t *Tree) root() *node {
	root := newNode("", slices.SortedFunc(slices.Values(t.Leaves), func(a, b Leaf) int { return cmp.Compare(a.Codeword, b.Codeword) }))
	rows := 1
	for _, leaf := range slices.SortedStableFunc(slices.Values(t.Leaves), func(a, b Leaf) int { return cmp.Compare(b.Weight, a.Weight) }) {
		if rows > maxRows {
			break
		}
		rows += root.reveal(leaf.Codeword)
	}
	return root
}

// walk visits the node and what is unfolded below it, parents first.
func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, child := range n.children {
		child.walk(visit)
	}
}
