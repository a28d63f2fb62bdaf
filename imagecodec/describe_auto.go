package imagecodec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// PredictorUse counts the blocks of a tile that take one predictor.
type PredictorUse struct {
	// Formula is for people to read: "MED", or a weighted sum of the neighbours
	// by compass direction, such as "(40W + 32N - 8NW) / 64".
	Formula string
	Blocks  int
}

// ContextUse describes the Huffman code of one context of a tile.
type ContextUse struct {
	Context           int // 0 is perfect quiet; it rises with the neighbours' residuals
	Pixels            int
	Symbols           int  // that have a codeword
	Shortest, Longest int  // codeword, in bits
	Runs              bool // zero residuals are coded as runs
}

func (info *TileInfo) describeAuto(kind auto.Kind, bytesPerSample int, payload []byte) error {
	size := raster.Plane{Width: info.Bounds.Dx(), Height: info.Bounds.Dy(), BytesPerSample: bytesPerSample}
	summary, err := auto.Describe(kind, size, payload)
	if err != nil {
		return err
	}
	info.Kind, info.TableBytes, info.MappedLevels = kind.String(), summary.TableBytes, summary.Levels
	for _, p := range summary.Predictors {
		use := PredictorUse{Formula: "MED", Blocks: p.Blocks}
		if !p.Median {
			use.Formula = weightedSum(p.Weights[:])
		}
		info.Predictors = append(info.Predictors, use)
	}
	for _, c := range summary.Contexts {
		info.Contexts = append(info.Contexts, ContextUse{c.Context, c.Pixels, c.Symbols, c.Shortest, c.Longest, c.Runs})
	}
	return nil
}

// weightedSum puts the heaviest neighbours first, so that a formula can be cut short.
func weightedSum(weights []int16) string {
	neighbours := [...]string{"N", "W", "NW", "NE", "WW", "NN", "NNE", "NNW", "NEE", "NWW", "NNEE", "NNWW"}
	type term struct {
		weight    int
		neighbour string
	}
	var terms []term
	for i, weight := range weights {
		if weight != 0 {
			terms = append(terms, term{int(weight), neighbours[i]})
		}
	}
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(max(b.weight, -b.weight), max(a.weight, -a.weight)) })
	parts := make([]string, len(terms))
	for i, t := range terms {
		parts[i] = fmt.Sprint(t.weight, t.neighbour)
	}
	return "(" + strings.ReplaceAll(strings.Join(parts, " + "), "+ -", "- ") + ") / 64"
}
