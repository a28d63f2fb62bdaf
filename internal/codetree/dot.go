package codetree

import (
	"fmt"
	"io"
	"strings"
)

// dotEscaper also covers the ampersand, as Graphviz reads entities in labels.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)

// WriteDOT writes the tree in the language of Graphviz.
func (t *Tree) WriteDOT(w io.Writer) error {
	var dot strings.Builder
	fmt.Fprintf(&dot, "digraph code {\n\tlabel=\"%s\\n%s\";\n", dotEscaper.Replace(t.Title), dotEscaper.Replace(t.Subtitle))
	dot.WriteString("\tlabelloc=t;\n\tordering=out;\n")
	t.root().Walk(func(n *Node) {
		weight := t.FormatWeight(n.Weight)
		if weight != "" {
			weight = t.weightName() + " " + weight + `\n`
		}
		switch {
		case n.Children != nil:
			fmt.Fprintf(&dot, "\tn%s [label=\"%s\"];\n", n.Path, t.inner(n))
		case n.IsFolded():
			fmt.Fprintf(&dot, "\tn%s [shape=box, style=dashed, label=\"%s\\n%s%s\"];\n", n.Path, dotEscaper.Replace(n.Label()), weight, n.Codeword())
		default:
			fmt.Fprintf(&dot, "\tn%s [shape=box, label=\"%s\\n%s%s\"];\n", n.Path, dotEscaper.Replace(t.LeafName+" "+n.Label()), weight, n.Codeword())
		}
		for _, child := range n.Children {
			fmt.Fprintf(&dot, "\tn%s -> n%s [label=\"%s\"];\n", n.Path, child.Path, child.Digit())
		}
	})
	dot.WriteString("}\n")
	_, err := io.WriteString(w, dot.String())
	return err
}
