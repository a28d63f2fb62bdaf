package report

import (
	"fmt"
	"strings"

	"github.com/imghuff/imghuff/internal/study"
)

func (s *sheet) steps(a *study.Analysis) {
	t := a.MainTable()
	if t == nil {
		return
	}
	steps := t.Steps(a.Arity)
	s.heading("%s, step by step: %s", tableTitle(a, t), counted(len(steps), "merge"))
	if len(steps) == 0 {
		s.paragraph("One %s alone leaves nothing to merge.", rowName(a))
		return
	}
	s.paragraph("Each step merges the %d lightest nodes, written as %s (count).", a.Arity, rowName(a))
	numberWidth := len(fmt.Sprint(len(steps)))
	for _, step := range steps {
		var parts []string
		for _, node := range step.Merges {
			parts = append(parts, fmt.Sprintf("%s (%d)", nodeName(a, node), node.Weight))
		}
		lead := fmt.Sprintf("%sstep %*d: ", indent, numberWidth, step.Step)
		merge := fmt.Sprintf("%s -> #%d (%d)", strings.Join(parts, " + "), step.Step, step.Weight)
		hang := len(lead)
		for _, line := range wrap(merge, s.Width-hang) {
			fmt.Fprintf(s, "%-*s%s\n", hang, lead, line)
			lead = ""
		}
	}
	if a.Arity == 2 {
		s.paragraph("The merges fix the lengths. The codewords are then dealt out in canonical order, so a file need store only lengths.")
	}
}

func nodeName(a *study.Analysis, node study.Node) string {
	switch {
	case node.Step > 0:
		return fmt.Sprintf("#%d", node.Step)
	case node.Word == "":
		return "dummy"
	case a.Code.Unit != "":
		return "[" + node.Word + "]"
	}
	return node.Word
}
