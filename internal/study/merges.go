package study

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/internal/typed"
)

// MaxArity is the most digits that a code can be shown with.
const MaxArity = len(typed.Digits)

// The rules for equal weights in Huffman's algorithm.
const (
	MinVariance = "min-variance" // leaves and older nodes are merged first
	MaxVariance = "max-variance" // the newest node is merged first
)

func checkArity(arity int) error {
	if arity < 2 || arity > MaxArity {
		return fmt.Errorf("an arity of %d is outside 2 to %d", arity, MaxArity)
	}
	return nil
}

// fromMerges replaces each table's code by the one that Huffman's algorithm
// gives, with no limit on its lengths.
func (c *Code) fromMerges(arity int, settings Settings) error {
	tables := make([]*Table, c.tables)
	for i := range tables {
		t := c.table(i)
		codewords, _ := paths(mergeOrder(t.Counts, arity, settings.Ties), len(t.Counts))
		t.setCodewords(codewords)
		if tables[i] = t; arity == 2 {
			code, err := canonical(t.Lengths, settings.Convention)
			if err != nil {
				return err
			}
			t.setCode(code)
		}
	}
	c.table, c.lengthLimit, c.Canonical = func(i int) *Table { return tables[i] }, 0, arity == 2
	if arity > 2 {
		c.Title, c.bound = fmt.Sprintf("%s in base %d", c.Title, arity), &digitBound
	}
	return nil
}

func (t *Table) setCodewords(codewords []string) {
	t.Lengths, t.Codeword = make([]int, len(codewords)), func(row int) string { return codewords[row] }
	for row, codeword := range codewords {
		t.Lengths[row] = len(codeword)
	}
}

// mergeOrder returns the inner nodes of Huffman's tree in the order they are
// made: none for a lone value, which needs no digits. The arity must be valid.
func mergeOrder(counts []uint64, arity int, ties string) []*huffman.Node {
	if len(counts) < 2 {
		return nil
	}
	tree, err := huffman.NewTree(counts, arity)
	if err != nil {
		panic(err)
	}
	if ties != MaxVariance {
		return tree.Merges
	}
	// Merge the same leaves again, with each new node ahead of its equals in the queue.
	var queue, merged []*huffman.Node
	for _, parent := range tree.Merges {
		queue = append(queue, slices.DeleteFunc(parent.Children, func(n *huffman.Node) bool { return n.Symbol == huffman.Inner })...)
	}
	for len(queue) > 1 {
		parent := &huffman.Node{Symbol: huffman.Inner, Children: slices.Clone(queue[:arity])}
		for _, child := range parent.Children {
			parent.Weight += child.Weight
		}
		at, _ := slices.BinarySearchFunc(queue[arity:], parent.Weight, func(n *huffman.Node, weight uint64) int { return cmp.Compare(n.Weight, weight) })
		queue, merged = slices.Insert(queue[arity:], at, parent), append(merged, parent)
	}
	return merged
}

// paths returns the digits that lead from the root to each row and to each inner node.
func paths(merged []*huffman.Node, rows int) (leaves []string, inner map[*huffman.Node]string) {
	leaves, inner = make([]string, rows), map[*huffman.Node]string{}
	for _, parent := range slices.Backward(merged) {
		for digit, child := range parent.Children {
			path := inner[parent] + typed.Digits[digit:digit+1]
			if child.Symbol >= 0 {
				leaves[child.Symbol] = path
			} else {
				inner[child] = path
			}
		}
	}
	return leaves, inner
}
