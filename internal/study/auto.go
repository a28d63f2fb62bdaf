package study

import (
	"cmp"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
)

// Auto sums up, over all tiles, what the default coder does.
type Auto struct {
	Kinds       []TileKind      `json:"kinds"`
	MappedTiles int             `json:"value_mapped_tiles"`
	Predictors  []AutoPredictor `json:"predictors"` // most used first
	Contexts    []AutoContext   `json:"contexts"`   // quietest first
}

// A TileKind counts the tiles that are coded in one way.
type TileKind struct {
	Kind   string `json:"kind"`
	Tiles  int    `json:"tiles"`
	Pixels int    `json:"pixels"`
	Bytes  int64  `json:"bytes"`
}

// An AutoPredictor counts the blocks that take one predictor.
type AutoPredictor struct {
	Formula string `json:"formula"`
	Blocks  int    `json:"blocks"`
}

// An AutoContext describes the codes of one context. Symbols, Shortest and Longest are the extremes over the tiles.
type AutoContext struct {
	Context  int  `json:"context"`
	Pixels   int  `json:"pixels"`
	Symbols  int  `json:"symbols"`
	Shortest int  `json:"shortest_code"`
	Longest  int  `json:"longest_code"`
	Runs     bool `json:"runs"`
}

func (a *Analysis) summariseAuto() {
	a.Auto = &Auto{Predictors: []AutoPredictor{}, Contexts: []AutoContext{}}
	var codedBytes int64
	for _, tile := range a.File.tiles {
		a.Auto.add(tile)
		codedBytes += int64(tile.Bytes - max(tile.TableBytes, 0))
	}
	slices.SortStableFunc(a.Auto.Predictors, func(p, q AutoPredictor) int { return cmp.Compare(q.Blocks, p.Blocks) })
	slices.SortFunc(a.Auto.Contexts, func(c, d AutoContext) int { return cmp.Compare(c.Context, d.Context) })
	a.AverageLength = 8 * float64(codedBytes) / float64(a.Pixels)
	if a.File.Tiles > 1 {
		a.note("Each of the %d tiles has its own tables. They are summed up here; --tile N shows one.", a.File.Tiles)
	}
	if a.File.TableBytes == nil {
		a.note("Pattern and repeats tiles do not keep their tables apart, so the average length includes them.")
	}
}

func (s *Auto) add(tile imagecodec.TileInfo) {
	kind := entry(&s.Kinds, TileKind{Kind: tile.Kind}, func(k TileKind) bool { return k.Kind == tile.Kind })
	kind.Tiles++
	kind.Pixels += tile.Bounds.Dx() * tile.Bounds.Dy()
	kind.Bytes += int64(tile.Bytes)
	if tile.MappedLevels > 0 {
		s.MappedTiles++
	}
	for _, use := range tile.Predictors {
		if use.Blocks > 0 {
			entry(&s.Predictors, AutoPredictor{Formula: use.Formula}, func(p AutoPredictor) bool { return p.Formula == use.Formula }).Blocks += use.Blocks
		}
	}
	for _, use := range tile.Contexts {
		c := entry(&s.Contexts, AutoContext{Context: use.Context, Shortest: use.Shortest}, func(c AutoContext) bool { return c.Context == use.Context })
		c.Pixels, c.Symbols, c.Runs = c.Pixels+use.Pixels, max(c.Symbols, use.Symbols), c.Runs || use.Runs
		c.Shortest, c.Longest = min(c.Shortest, use.Shortest), max(c.Longest, use.Longest)
	}
}

// entry returns the element of a list that matches, after adding fresh if none does.
func entry[T any](list *[]T, fresh T, matches func(T) bool) *T {
	i := slices.IndexFunc(*list, matches)
	if i < 0 {
		i, *list = len(*list), append(*list, fresh)
	}
	return &(*list)[i]
}
