package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/imghuff/imghuff/internal/codetree"
	"github.com/imghuff/imghuff/internal/study"
)

func (s *sheet) steps(a *study.Analysis) {
	t := a.MainTable()
	steps := a.Steps(t)
	if steps == nil {
		return
	}
	title, amount := tableTitle(a, t), counted(steps.Of, steps.Noun)
	if len(steps.List) < steps.Of {
		amount = fmt.Sprintf("the first %d of %s", len(steps.List), amount)
	}
	var rule, outcome string
	var describe func(*study.Analysis, study.Step) string
	switch steps.Noun {
	case "merge":
		rule, describe = fmt.Sprintf("Each step merges the %d lightest nodes, written as %s (%s).", a.Arity, rowName(a), weightName(t)), describeMerge
		if a.Code.Canonical {
			outcome = "The merges fix the lengths. The codewords are then dealt out in canonical order, so a file need store only lengths."
		}
	case "cut":
		rule, describe = "Each step cuts a list, heaviest first, where its two parts weigh most nearly the same.", describeCut
	case "expansion":
		rule, describe = "Each step replaces the likeliest word by all its extensions by one "+a.Noun()+".", describeExpansion
		outcome = fmt.Sprintf("The dictionary ends with %s.", counted(len(t.Counts), "word"))
	default:
		title = "Adaptive Huffman code"
		rule, describe = "Each step shows the bits sent, with a literal in brackets, and then the tree with its counts.", describeUpdate
	}
	s.heading("%s, step by step: %s", title, amount)
	if len(steps.List) == 0 {
		s.paragraph("There is no %s to make.", steps.Noun)
		return
	}
	s.paragraph("%s", rule)
	numberWidth := len(fmt.Sprint(len(steps.List)))
	for _, step := range steps.List {
		s.hanging(fmt.Sprintf("%sstep %*d: ", indent, numberWidth, step.Step), describe(a, step))
		s.adaptiveTree(step.Tree)
	}
	if outcome != "" {
		s.paragraph("%s", outcome)
	}
}

func weightName(t *study.Table) string {
	if t.HasCounts() {
		return "count"
	}
	return "weight"
}

func describeMerge(a *study.Analysis, step study.Step) string {
	var parts []string
	for _, node := range step.Merges {
		name := cmp.Or(node.Word, "dummy")
		if node.Step > 0 {
			name = fmt.Sprintf("#%d", node.Step)
		} else if node.Word != "" && a.Code.Unit != "" {
			name = "[" + name + "]"
		}
		parts = append(parts, fmt.Sprintf("%s (%s)", name, weight(node.Weight)))
	}
	return fmt.Sprintf("%s -> #%d (%s)", strings.Join(parts, " + "), step.Step, weight(step.Weight))
}

func describeCut(_ *study.Analysis, step study.Step) string {
	const longestList = 12
	var sides, prefixes []string
	for _, part := range step.Parts {
		words := strings.Join(part.Words, " ")
		if len(part.Words) > longestList {
			words = fmt.Sprintf("%s and %d more", strings.Join(part.Words[:3], " "), len(part.Words)-3)
		}
		sides, prefixes = append(sides, fmt.Sprintf("%s (%s)", words, weight(part.Weight))), append(prefixes, part.Prefix)
	}
	return strings.Join(sides, " | ") + " -> " + strings.Join(prefixes, " | ")
}

func describeExpansion(_ *study.Analysis, step study.Step) string {
	return fmt.Sprintf("expand [%s] (%s) -> %d words", step.Word, weight(step.Weight), step.Words)
}

func describeUpdate(a *study.Analysis, step study.Step) string {
	word := step.Word
	if a.Order > 0 {
		word += " after " + step.Context
	}
	return word + " -> " + bracketed(study.Piece{Bits: step.Bits, Literal: step.Literal})
}

func (s *sheet) adaptiveTree(leaves []study.Leaf) {
	if leaves == nil {
		return
	}
	tree := &codetree.Tree{}
	for _, leaf := range leaves {
		if leaf.Word != study.NewLeaf {
			leaf.Word += ":"
		}
		tree.Leaves = append(tree.Leaves, codetree.Leaf{Label: leaf.Word, Weight: leaf.Weight, Codeword: leaf.Codeword})
	}
	for _, line := range tree.Lines() {
		fmt.Fprintln(s, indent+indent+line)
	}
}
