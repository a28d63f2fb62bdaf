package study

import "github.com/imghuff/imghuff/huffman"

// A Step is one merge of Huffman's algorithm.
type Step struct {
	Step   int    `json:"step"`
	Merges []Node `json:"merges"`
	Weight uint64 `json:"weight"`
}

// A Node is a row of the table, the result of an earlier step or, if it is neither, a dummy.
type Node struct {
	Word   string `json:"word,omitempty"`
	Step   int    `json:"step,omitempty"`
	Weight uint64 `json:"weight"`
}

// Steps returns the merges that give a Huffman table its lengths.
func (t *Table) Steps(arity int) []Step {
	steps := []Step{}
	if len(t.Counts) < 2 {
		return steps
	}
	madeAt := map[*huffman.Node]int{}
	for i, parent := range mergeTree(t.Counts, arity).Merges {
		madeAt[parent] = i + 1
		step := Step{Step: i + 1, Weight: parent.Weight}
		for _, child := range parent.Children {
			node := Node{Step: madeAt[child], Weight: child.Weight}
			if child.Symbol >= 0 {
				node.Word = t.Label(child.Symbol)
			}
			step.Merges = append(step.Merges, node)
		}
		steps = append(steps, step)
	}
	return steps
}
