package report

import (
	"errors"

	"github.com/imghuff/imghuff/internal/codetree"
	"github.com/imghuff/imghuff/internal/study"
)

// NewTree returns the tree of the analysis's main table. The name must be printable.
func NewTree(name string, a *study.Analysis) (*codetree.Tree, error) {
	t := a.MainTable()
	if t == nil {
		return nil, errors.New("the picture is too small to fill one context or block, so it has no code tree")
	}
	tree := &codetree.Tree{Title: name + ": " + tableTitle(a, t), Subtitle: subtitle(a), LeafName: rowName(a)}
	for _, row := range t.ByValue() {
		tree.Leaves = append(tree.Leaves, codetree.Leaf{Label: t.Label(row), Weight: t.Counts[row], Codeword: t.Codeword(row)})
	}
	if t.Escape != "" {
		tree.Leaves = append(tree.Leaves, codetree.Leaf{Label: "(new)", Codeword: t.Escape})
	}
	return tree, nil
}
