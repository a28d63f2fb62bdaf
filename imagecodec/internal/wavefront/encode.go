package wavefront

import (
	"math"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

type encoder struct {
	emitter kernel.Emitter
	counts  symbolCounts
	canvas
	valueMap    valueMap
	runContexts int
	words       []byte
}

var encoders reuse.Pool[encoder]

// neverMap is a saving that no map reaches.
const neverMap = 17 << 8

// fewPixels is the size below which a sample says too little about a tile.
const fewPixels = 1 << 16

// Encode appends the tile's payload to dst. The level of effort is 1, 2 or 3.
func Encode(dst []byte, tile raster.Plane, level int) []byte {
	e := encoders.Get()
	defer encoders.Put(e)
	choices := effort.Of(level)
	p := choices.Wavefront
	if tile.Width*tile.Height < fewPixels {
		p = choices.SmallWavefront
	}
	if choices.TriesValueMap {
		return e.encodeByTrial(dst, tile, p)
	}
	return e.encode(dst, tile, p)
}

// encodeByTrial uses the fixed bank to settle whether a value map pays, then
// fits predictors, and keeps the smallest of all.
func (e *encoder) encodeByTrial(dst []byte, tile raster.Plane, final effort.Plan) []byte {
	start, size := len(dst), math.MaxInt
	improves := func(p effort.Plan) bool {
		held := len(dst)
		dst = e.encode(dst, tile, p)
		if len(dst)-held >= size {
			dst = dst[:held]
			return false
		}
		dst, size = append(dst[:start], dst[held:]...), len(dst)-held
		return true
	}
	trial := effort.BankPlan
	for _, trial.MapSaving = range []int{neverMap, 0} {
		if improves(trial) {
			final.MapSaving = trial.MapSaving
		}
	}
	improves(final)
	return dst
}

func (e *encoder) encode(dst []byte, tile raster.Plane, p effort.Plan) []byte {
	e.predictors = appendBank(e.predictors[:0])
	if p.Seeds > 0 || p.FitRounds > 0 {
		e.tokeniseFitted(tile, p)
	} else {
		e.tokeniseByBands(tile, p)
	}
	e.dropUnusedPredictors()
	e.countSymbols(p.CountedLines)
	words := e.emit(e.buildCodes(p.CountedLines > 1) * p.CountedLines)

	w := bitio.NewWriter(dst)
	e.write(&w, &e.emitter.States)
	return append(w.Finish(), words...)
}

func (e *encoder) lineSymbols(r int) []kernel.Vec { return e.symbols[r*e.steps:][:e.steps] }
func (e *encoder) lineValues(r int) []kernel.Vec  { return e.res[(r+2)*e.pitch()+kernel.Halo:] }

// tokeniseFitted adapts the predictors to the whole tile before it turns that into symbols.
func (e *encoder) tokeniseFitted(tile raster.Plane, p effort.Plan) {
	e.load(tile, &e.valueMap, p)
	if p.Seeds > 0 {
		e.seed(p.Seeds)
	}
	e.choose(p.ScoredLines)
	e.fit(p.FitRounds)
	e.tokenise(0, e.lines)
}

// tokeniseByBands is done with the samples of each band while they are in the cache.
func (e *encoder) tokeniseByBands(tile raster.Plane, p effort.Plan) {
	e.prepare(tile, &e.valueMap, p, p.BandLines)
	for first := 0; first < e.lines; first += e.bandLines {
		end := min(first+e.bandLines, e.lines)
		e.loadLines(tile, &e.valueMap, first, end)
		e.chooseBand(first, p.ScoredLines)
		e.tokenise(first, end)
	}
}

func (e *encoder) tokenise(first, end int) {
	for r := first; r < end; r++ {
		kernel.Tokenise(e.predictLine(r), e.lineSymbols(r))
	}
}

// countSymbols turns zeros into runs where that pays, and counts the symbols of one line in so many.
func (e *encoder) countSymbols(countedLines int) {
	e.runContexts = e.chooseRunContexts()
	if e.runContexts > 0 {
		kernel.MarkRuns(e.symbols, new(kernel.RunCounts), e.runContexts)
	}
	e.counts.reset()
	var following kernel.RunCounts
	for r := e.lines - 1; r >= 0; r-- {
		if e.runContexts > 0 {
			kernel.MeasureRuns(e.lineSymbols(r), e.lineValues(r), &following)
		}
		if r%countedLines == 0 {
			first, end := e.lanesIn(r)
			e.counts.add(e.lineSymbols(r), first, end)
		}
	}
}

// chooseRunContexts returns how many of the quiet contexts should code runs.
// Runs slow the decoder a little, so they must save something to be worth it.
func (e *encoder) chooseRunContexts() int {
	const stride, worthwhile = 37, 40 // one step in 37 is sampled; runs must save a 40th of a bit a pixel
	e.counts.reset()
	sampled := 0
	for step := 0; step < len(e.symbols); step += stride {
		e.counts.add(e.symbols[step:step+1], 0, e.lanes)
		sampled += kernel.Lanes
	}
	contexts, saving := 0, 0
	for context := range kernel.RunContexts {
		counts := e.counts.of(context, e.valueTokens())
		total := int(counts.total())
		// A codeword wastes about (2p−1)² bits on a symbol of probability p above a half.
		if excess := 2*int(counts[0]) - total; excess > 0 {
			contexts, saving = context+1, saving+int(int64(excess)*int64(excess)/int64(total))
		}
	}
	if saving*worthwhile < sampled {
		return 0
	}
	return contexts
}

// buildCodes makes the code of each context and returns the bits that the counted symbols take.
func (e *encoder) buildCodes(sampled bool) (totalBits int) {
	for context := range e.codes {
		var unseen escapes
		if sampled {
			unseen = e.escapesFor(context)
		}
		c, counts := &e.codes[context], e.counts.of(context, e.valueTokens())
		c.build(&counts, unseen)
		if c.size == 0 {
			continue
		}
		values, runs := counts.used()
		if sampled {
			values, runs = counts[:e.valueTokens()], counts[firstRunSymbol:]
		}
		totalBits += c.fillEncodeTable(e.emitter.Table[context:], kernel.Contexts, values, runs)
	}
	return totalBits
}

// greatestValue bounds the folded residuals, as predictions stay within the range of the samples.
func (e *encoder) greatestValue() uint16 { return uint16(min(2*int(e.high-e.low), math.MaxUint16)) }
func (e *encoder) valueTokens() int      { return kernel.Token(e.greatestValue()) + 1 }

// escapesFor returns what a context must be able to code whatever a sample showed.
func (e *encoder) escapesFor(context int) escapes {
	hasRuns := allowsRuns(context) && context%kernel.RunContexts < e.runContexts
	if !hasRuns && context >= kernel.ActivityContexts {
		return escapes{}
	}
	return escapes{valueBits: uint(max(1, bits.Len16(e.greatestValue()))), runs: hasRuns}
}

// emit returns the words. The buffer grows if they take more than expected.
func (e *encoder) emit(expectedBits int) []byte {
	room := kernel.StreamRoom(e.steps)
	e.words = reuse.Resized(e.words, expectedBits/8+expectedBits/128+room)
	e.emitter.States = emptyStates
	start := len(e.words)
	for r := e.lines - 1; r >= 0; r-- {
		if start < room {
			more := len(e.words)
			e.words, start = append(make([]byte, more, 2*more), e.words...), start+more
		}
		start = e.emitter.Emit(e.words[:start], e.lineSymbols(r), e.lineValues(r))
	}
	return e.words[start:]
}
