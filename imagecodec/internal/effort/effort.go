// Package effort holds every choice that depends on effort.
package effort

import "github.com/klauspost/compress/zstd"

// The efforts.
const (
	Fastest  = 1
	Default  = 2
	Smallest = 3
)

// Choices is what one effort spends time on.
type Choices struct {
	// EveryCore is for an effort so slow that it is worth the memory of a thread on each core.
	EveryCore bool

	// TriesAllWhenSmall has small tiles coded in every kind.
	TriesAllWhenSmall bool
	// Exhaustive tries a kind on weak evidence, and prefers none for its speed.
	Exhaustive bool
	// FindsLattices looks for residuals that take a few widely spaced values.
	FindsLattices bool

	// Wavefront is the plan for most tiles. SmallWavefront is for those of which a sample says too little.
	Wavefront, SmallWavefront Plan
	// TriesValueMap codes a wavefront tile with a value map and without, instead of estimating the gain.
	TriesValueMap bool

	// PatternsPlateaus lets the pattern coder try tiles of more than two levels.
	PatternsPlateaus bool
	// Recall says when the pattern coder uses its recall model.
	Recall Use

	// FilterTrial is how much of a tile the repeats coder tries its filters on.
	FilterTrial Extent

	// Packing is the level for metadata and recipes that are not small.
	Packing zstd.EncoderLevel
}

// A Plan is how the wavefront coder looks for its model of a tile.
type Plan struct {
	BlockSteps, BandLines int // the size of the blocks that each choose a predictor
	ScoredLines           int // predictors are compared on one line in so many
	CountedLines          int // codes are made from one line in so many
	MapSaving             int // the least that a value map must save, in 256ths of a bit a changing pixel
	FitRounds             int // of fitting the predictors to the tile; 0 keeps the fixed bank
}

// The wavefront's plans.
var (
	QuickPlan  = Plan{BlockSteps: 32, BandLines: 48, ScoredLines: 24, CountedLines: 5, MapSaving: 24}
	BankPlan   = Plan{BlockSteps: 8, BandLines: 12, ScoredLines: 1, CountedLines: 1, MapSaving: 10}
	FittedPlan = Plan{BlockSteps: 8, BandLines: 8, ScoredLines: 1, CountedLines: 1, FitRounds: 7}
)

// A Use says when a slow model is taken.
type Use uint8

// The uses.
const (
	Never   Use = iota
	ByGuess     // where it is likely to pay
	ByTrial     // where it does pay
)

// An Extent is a part of a tile.
type Extent uint8

// The extents.
const (
	Nothing Extent = iota
	Band
	Whole
)

var table = [...]Choices{
	Fastest: {
		Wavefront: QuickPlan, SmallWavefront: BankPlan,
		Packing: zstd.SpeedFastest,
	},
	Default: {
		TriesAllWhenSmall: true, FindsLattices: true,
		Wavefront: BankPlan, SmallWavefront: BankPlan,
		PatternsPlateaus: true, Recall: ByGuess,
		FilterTrial: Band,
		Packing:     zstd.SpeedDefault,
	},
	Smallest: {
		EveryCore:         true,
		TriesAllWhenSmall: true, Exhaustive: true, FindsLattices: true,
		Wavefront: FittedPlan, SmallWavefront: FittedPlan, TriesValueMap: true,
		PatternsPlateaus: true, Recall: ByTrial,
		FilterTrial: Whole,
		Packing:     zstd.SpeedBetterCompression,
	},
}

// Of returns the choices of an effort from [Fastest] to [Smallest].
func Of(level int) *Choices { return &table[level] }
