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
	t.root().walk(func(n *node) {
		switch {
		case n.children != nil:
			fmt.Fprintf(&dot, "\tn%s [label=\"%d\"];\n", n.path, n.weight)
		case n.isFolded():
			fmt.Fprintf(&dot, "\tn%s [shape=box, style=dashed, label=\"%s\\ncount %d\\n%s\"];\n", n.path, dotEscaper.Replace(n.label()), n.weight, n.codeword())
		default:
			fmt.Fprintf(&dot, "\tn%s [shape=box, label=\"%s\\ncount %d\\n%s\"];\n", n.path, dotEscaper.Replace(t.LeafName+" "+n.label()), n.weight, n.codeword())
		}
		for _, child := range n.children {
			fmt.Fprintf(&dot, "\tn%s -> n%s [label=\"%s\"];\n", n.path, child.path, child.digit())
		}
	})
	dot.WriteString("}\n")
	_, err := io.WriteString(w, dot.String())
	return err
}
