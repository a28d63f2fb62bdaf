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
	// A handicap is what a kind must save over the wavefront, in thousandths, to
	// be worth decoding more slowly. SlowHandicap is for the phrases, halftone
	// and masked kinds, NoiseHandicap for the same on noise and flat content, and PlateauHandicap
	// for the pattern kind on more than two levels.
	Handicap, SlowHandicap, NoiseHandicap, PlateauHandicap int
	// HoleShare has holes masked where they seem to cost one part in so many. Zero means never.
	HoleShare int
	// PredictsPhrases lets the phrases coder try more than its plain model on a tile that is not small.
	PredictsPhrases bool
	// SearchesNeighbours has the halftone coder try neighbours out, rather than take the most alike.
	SearchesNeighbours bool

	// Wavefront is the plan for most tiles. SmallWavefront is for those of which a sample says too little.
	Wavefront, SmallWavefront Plan
	// TriesValueMap codes a wavefront tile with a value map and without, instead of estimating the gain.
	TriesValueMap bool

	// SeedsPredictors has [SeededPlan] used for mosaics and oversampled tiles.
	SeedsPredictors bool

	// PatternsPlateaus lets the pattern coder try any tile with flat areas, not just one that is nearly all flat.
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
	Seeds                 int // predictors that are fitted to a sample of the tile, and replace most of the bank
	FitRounds             int // of fitting the predictors to the tile; 0 keeps the fixed bank
}

// The wavefront's plans.
var (
	QuickPlan  = Plan{BlockSteps: 32, BandLines: 48, ScoredLines: 24, CountedLines: 5, MapSaving: 24}
	BankPlan   = Plan{BlockSteps: 8, BandLines: 12, ScoredLines: 1, CountedLines: 1, MapSaving: 10}
	SeededPlan = Plan{BlockSteps: 8, BandLines: 12, ScoredLines: 1, CountedLines: 1, MapSaving: 10, Seeds: 3}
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
		Handicap: 16, SlowHandicap: 100, NoiseHandicap: 100, PlateauHandicap: 700,
		Wavefront: QuickPlan, SmallWavefront: BankPlan,
		Packing: zstd.SpeedFastest,
	},
	Default: {
		TriesAllWhenSmall: true, Handicap: 16, SlowHandicap: 70, NoiseHandicap: 70, PlateauHandicap: 16,
		HoleShare:       80,
		PredictsPhrases: true, SearchesNeighbours: true, SeedsPredictors: true,
		Wavefront: BankPlan, SmallWavefront: BankPlan,
		PatternsPlateaus: true, Recall: ByGuess,
		FilterTrial: Band,
		Packing:     zstd.SpeedDefault,
	},
	Smallest: {
		EveryCore:         true,
		TriesAllWhenSmall: true, Exhaustive: true, SlowHandicap: 40, NoiseHandicap: 15, HoleShare: 200,
		PredictsPhrases: true, SearchesNeighbours: true,
		Wavefront: FittedPlan, SmallWavefront: FittedPlan, TriesValueMap: true,
		PatternsPlateaus: true, Recall: ByTrial,
		FilterTrial: Whole,
		Packing:     zstd.SpeedBetterCompression,
	},
}

// Of returns the choices of an effort from [Fastest] to [Smallest].
func Of(level int) *Choices { return &table[level] }
