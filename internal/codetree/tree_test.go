package codetree

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestFoldingKeepsTheHeaviestLeafAndEveryCount(t *testing.T) {
	var even, unary Tree
	for i := range 4096 {
		even.Leaves = append(even.Leaves, Leaf{fmt.Sprint(i), uint64(1 + i*77%4096), fmt.Sprintf("%012b", i)})
		unary.Leaves = append(unary.Leaves, Leaf{fmt.Sprint(i), uint64(4096 - i), strings.Repeat("1", i) + "0"})
	}
	for _, tree := range []Tree{even, unary} {
		var rows, leaves int
		var weight, heaviest uint64
		tree.root().Walk(func(n *Node) {
			if n.Children == nil {
				rows, leaves, weight = rows+1, leaves+len(n.leaves), weight+n.Weight
			}
			if n.isLeaf() {
				heaviest = max(heaviest, n.Weight)
			}
		})
		if rows > maxRows+maxDepth || leaves != 4096 || weight != 4096*4097/2 || heaviest != 4096 {
			t.Errorf("%d rows hold %d leaves of weight %d; the heaviest in view has %d", rows, leaves, weight, heaviest)
		}
	}
}

func smallTree() *Tree {
	return &Tree{Title: `<a href="x">&amp;\`, Subtitle: "b", LeafName: "intensity", Leaves: []Leaf{{"9", 4, "10"}, {"3", 7, "0"}, {"1", 2, "11"}}}
}

func TestDOT(t *testing.T) {
	const want = `digraph code {
	label="<a href=\"x\">&amp;amp;\\\nb";
	labelloc=t;
	ordering=out;
	n [label="13"];
	n -> n0 [label="0"];
	n -> n1 [label="1"];
	n0 [shape=box, label="intensity 3\ncount 7\n0"];
	n1 [label="6"];
	n1 -> n10 [label="0"];
	n1 -> n11 [label="1"];
	n10 [shape=box, label="intensity 9\ncount 4\n10"];
	n11 [shape=box, label="intensity 1\ncount 2\n11"];
}
`
	var got strings.Builder
	if err := smallTree().WriteDOT(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, got.String())
	}
}

func TestSVGKeepsTextInsideThePicture(t *testing.T) {
	tree := smallTree()
	tree.Subtitle = strings.Repeat("日本", 100)
	var file strings.Builder
	if err := tree.WriteSVG(&file); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Width  int `xml:"width,attr"`
		Height int `xml:"height,attr"`
		Texts  []struct {
			X    int    `xml:"x,attr"`
			Y    int    `xml:"y,attr"`
			Text string `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(file.String()), &svg); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, text := range svg.Texts {
		if texts = append(texts, text.Text); text.X+textWidth(text.Text) > svg.Width || text.Y > svg.Height {
			t.Errorf("%+v leaves a picture of %d×%d", text, svg.Width, svg.Height)
		}
	}
	if !slices.Contains(texts, tree.Title) || !slices.Contains(texts, "13") || !strings.Contains(strings.Join(texts, ""), tree.Subtitle) {
		t.Errorf("texts: %q", texts)
	}
}
