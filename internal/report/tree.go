package report

import (
	"errors"
	"fmt"

	"github.com/imghuff/imghuff/internal/codetree"
	"github.com/imghuff/imghuff/internal/study"
)

// NewTree returns the tree of the analysis's main table or, with steps, the
// one that they built. The name must be printable.
func NewTree(name string, a *study.Analysis, withSteps bool) (*codetree.Tree, error) {
	t := a.MainTable()
	switch {
	case a.Code == nil:
		return nil, errors.New("these samples have no one code, so there is no tree to draw")
	case t == nil:
		return nil, fmt.Errorf("there are too few %ss to fill one context or block, so there is no code tree", a.Noun())
	}
	tree := &codetree.Tree{Title: name + ": " + tableTitle(a, t), Subtitle: subtitle(a), LeafName: rowName(a)}
	codeword := t.Codeword
	var steps *study.Steps
	if withSteps {
		steps = a.Steps(t)
	}
	switch {
	case steps != nil && steps.Paths != nil:
		tree.Title += fmt.Sprintf(", as the %ss built it", steps.Noun)
		tree.StepAt, codeword = steps.StepAt, func(row int) string { return steps.Paths[row] }
		if a.Code.Canonical {
			tree.Subtitle += ". The table's codewords are the canonical ones of these lengths."
		}
	case a.Code.Canonical && a.Coder != study.Given:
		tree.Title += ", canonical tree"
	}
	if !a.HasWeights() {
		tree.Weight = func(uint64) string { return "" }
	} else if !t.HasCounts() {
		tree.Weight = func(count uint64) string { return weight(t.Weight(count)) }
	}
	for _, row := range t.ByValue() {
		tree.Leaves = append(tree.Leaves, codetree.Leaf{Label: t.Label(row), Weight: t.Counts[row], Codeword: codeword(row)})
	}
	if t.Escape != "" {
		tree.Leaves = append(tree.Leaves, codetree.Leaf{Label: study.NewLeaf, Codeword: t.Escape})
	}
	return tree, nil
}
