package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/internal/study"
)

var kindMeanings = map[string]string{
	"wavefront": "each block of pixels picks a predictor, and each residual gets the Huffman code of its context",
	"pattern":   "pixels are coded by the pattern of their neighbours",
	"repeats":   "exact repeats are copied from earlier in the tile",
	"phrases":   "each Huffman codeword stands for several pixels, or for a run of them",
	"halftone":  "pixels are coded by those one period of the screen away",
	"masked":    "the places of one value, such as a mark for no data, are coded apart from the rest",
	"fields":    "the columns and rows of each phase of a mosaic are put side by side, and then coded",
	"enlarged":  "repeated columns and rows are left out, and the rest is coded",
	"mapped":    "the wide values in use are listed, and each pixel is coded as its place in the list",
	"constant":  "all pixels have one value",
	"stored":    "no coding would be smaller than the samples",
}

func (s *sheet) auto(auto *study.Auto) {
	s.heading("Tile kinds")
	g := &grid{columns: []column{{title: "kind", text: true}, {title: "tiles"}, {title: "pixels"}, {title: "bytes"}, {title: "bits/pixel"}}}
	var meanings []string
	for _, k := range auto.Kinds {
		g.add(k.Kind, fmt.Sprint(k.Tiles), fmt.Sprint(k.Pixels), fmt.Sprint(k.Bytes), fixed(8*float64(k.Bytes)/float64(k.Pixels)))
		meanings = append(meanings, k.Kind+": "+kindMeanings[k.Kind]+".")
	}
	if auto.MappedTiles > 0 {
		meanings = append(meanings, "value map: the values in use are first renumbered 0, 1, 2 and so on, in "+counted(auto.MappedTiles, "tile")+".")
	}
	s.grid(g)
	s.notes(meanings)
	if len(auto.Predictors) > 0 {
		s.predictors(auto.Predictors)
		s.autoContexts(auto.Contexts)
	}
}

func (s *sheet) predictors(predictors []study.AutoPredictor) {
	shown, words := s.shown(len(predictors), contextRows, "predictor")
	s.heading("Prediction: %s", words)
	blocks := 0
	for _, p := range predictors {
		blocks += p.Blocks
	}
	g := &grid{columns: []column{{title: "blocks"}, {title: "share"}, {title: "formula", text: true, elastic: true}}}
	for _, p := range predictors[:shown] {
		g.add(fmt.Sprint(p.Blocks), percent(p.Blocks, blocks), p.Formula)
	}
	s.grid(g)
	s.paragraph("N is the pixel above and W the one to the left. Weights are in 64ths.")
}

func (s *sheet) autoContexts(contexts []study.AutoContext) {
	shown, words := s.shown(len(contexts), tableRows, "context")
	s.heading("Contexts, quiet to busy: %s", words)
	pixels := 0
	for _, c := range contexts {
		pixels += c.Pixels
	}
	contexts = slices.SortedStableFunc(slices.Values(contexts), func(a, b study.AutoContext) int { return cmp.Compare(b.Pixels, a.Pixels) })[:shown]
	slices.SortFunc(contexts, func(a, b study.AutoContext) int { return cmp.Compare(a.Context, b.Context) })
	g := &grid{columns: []column{
		{title: "context"}, {title: "pixels"}, {title: "share", optional: true}, {title: "symbols"}, {title: "code bits"}, {title: "runs", text: true},
	}}
	for _, c := range contexts {
		runs := "no"
		if c.Runs {
			runs = "yes"
		}
		g.add(fmt.Sprint(c.Context), fmt.Sprint(c.Pixels), percent(c.Pixels, pixels), fmt.Sprint(c.Symbols), fmt.Sprintf("%d to %d", c.Shortest, c.Longest), runs)
	}
	s.grid(g)
}
