package auto

import (
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/halftone"
	"github.com/imghuff/imghuff/imagecodec/internal/pattern"
	"github.com/imghuff/imghuff/imagecodec/internal/phrases"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/internal/repeats"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// Below smallTile pixels, probes say little and trials cost little.
	smallTile = 64 * 64
	// Below this width or height the wavefront would leave most lanes idle.
	narrowWidth, narrowHeight = 24, 16
	// wavefrontOverhead is about the bytes of its tables and states, whatever the tile.
	wavefrontOverhead = 200
	// rivalOverhead is the same for the other kinds.
	rivalOverhead = 80

	// Rates are in 256ths of a bit a pixel.
	bit = probe.Bit
	// Below sparseRate a tile of two levels is print or a mask, and needs no second opinion.
	sparseRate = bit / 2
	// Below exactRate a tile of many levels was computed, and may well repeat.
	exactRate = bit / 2
	// From halftoneRate on, a tile of two levels may be a halftone.
	halftoneRate = bit / 16
	// The wavefront's whole bits and short averages cost noise about a sixth of a
	// bit, which matters below dimRate. Counts near zero lose more, up to darkRate.
	dimRate, darkRate = 3 * bit / 2, 3 * bit
	// From brightRate on, no fitted phrases model gains enough on a large tile.
	brightRate = 4 * bit
	// In a payload below shortPayload times the wavefront's overhead, the overhead matters.
	shortPayload = 100

	// What a kind may gain, in percent, from the whole tile over a sample.
	learnsNothing, learnsSome, learnsMuch = 0, 10, 20
)

var contests reuse.Pool[contest]

// Encode appends the tile's payload to dst. The level of effort is 1, 2 or 3.
func Encode(dst []byte, tile raster.Plane, level int) (Kind, []byte) {
	return encodeBelow(dst, tile, nil, level, Mapped)
}

func encodeBelow(dst []byte, tile raster.Plane, holes []byte, level int, limit Kind) (Kind, []byte) {
	if isConstant(tile) {
		return Constant, append(dst, tile.Pix[:tile.BytesPerSample]...)
	}
	c := contests.Get()
	defer contests.Put(c)
	c.Choices, c.level, c.tile, c.pixels, c.limit = effort.Of(level), level, tile, tile.Width*tile.Height, limit
	c.buf, c.start, c.size, c.score, c.holes, c.yardstick = dst, len(dst), unbeaten, unbeaten, holes, 0
	c.run()
	if c.sample != nil {
		c.sample.release()
	}
	dst, c.buf, c.tile, c.sample, c.holes = c.buf, nil, raster.Plane{}, nil, nil
	return c.kind, dst
}

// ScratchBytesPerPixel returns about how much memory Encode needs for the tile, beside the payload.
func ScratchBytesPerPixel(tile raster.Plane) int {
	const forWavefront, forRival = 7, 18
	if tile.BytesPerSample > 2 {
		return forWavefront + forRival
	}
	var texture probe.Texture
	texture.Measure(tile)
	if probe.Classify(tile).Content != probe.Tone || texture.Noisy() || texture.Dark() || repeats.OnLattice(tile) || repeats.HasCopies(tile, false) {
		return forWavefront + forRival
	}
	return forWavefront
}

func (c *contest) run() {
	c.survey = probe.Classify(c.tile)
	if c.enterEnlarged() {
		return
	}
	c.texture.Measure(c.tile)
	switch {
	case c.narrow() || c.pixels < smallTile && c.TriesAllWhenSmall:
		c.enterAll()
	case c.holes != nil && !c.survey.Scattered:
		c.enterForFilled()
	case c.survey.Content == probe.TwoLevel:
		c.enterForTwoLevels()
	case c.survey.Content == probe.Tone:
		c.enterForTone()
	default:
		c.enterForPlateaus()
	}
	if storedMayWin(c.tile, c.score) {
		c.enter(Stored, encodeStored)
	}
}

// rate returns that of the best payload so far.
func (c *contest) rate() int { return int(min(int64(c.size), 1<<30) * 8 * bit / int64(c.pixels)) }

// enterEnlarged reports whether that settles the contest.
func (c *contest) enterEnlarged() bool {
	e := &c.enlargement
	if c.limit <= Enlarged || !e.find(c.tile) {
		return false
	}
	// In flat content, some rows and columns are repeated by chance.
	bothWays := oftenRepeated(e.columns, c.tile.Width) && oftenRepeated(e.rows, c.tile.Height)
	if c.survey.Content == probe.Tone || c.survey.Content == probe.Plateaus && bothWays || c.tile.Width < narrowWidth || e.scaled() {
		c.enter(Enlarged, e.encode)
	}
	return e.scaled() && !c.Exhaustive
}

func (c *contest) enterAll() {
	if c.Exhaustive || !c.narrow() && c.pixels >= smallTile/2 {
		c.enter(Wavefront, wavefront.Encode)
	}
	c.enter(Phrases, c.phrasesIn(phrases.Plain))
	c.enter(Phrases, c.phrasesIn(phrases.Predicted))
	c.auditionPattern()
	if c.narrow() {
		c.enterAt(Repeats, repeats.Encode, effort.Smallest) // a band of it would say too little
	} else {
		c.enter(Repeats, repeats.Encode)
	}
	if c.survey.Scattered || c.Exhaustive {
		c.enter(Phrases, c.phrasesIn(phrases.Recent))
	}
	c.enter(Halftone, halftone.Encode)
	c.enterPeriodic()
	c.enterMasked()
}

func (c *contest) enterForTwoLevels() {
	c.enter(Pattern, pattern.Encode)
	if c.rate() >= halftoneRate && c.survey.Busy {
		c.enter(Halftone, halftone.Encode)
	}
	if c.Exhaustive || repeats.HasCopies(c.tile, false) && c.FilterTrial != effort.Nothing {
		c.enter(Repeats, repeats.Encode)
	}
	// The probe may have missed further levels, or the two may be noise.
	if c.Exhaustive || c.rate() >= sparseRate && c.kind != Halftone || c.survey.Scattered {
		c.measureYardstick(min(c.level, effort.Default))
		c.enterPhrases()
		c.finishWavefront()
	} else {
		c.enterPlain()
	}
}

func (c *contest) enterForPlateaus() {
	c.measureYardstick(min(c.level, effort.Default))
	if c.PatternsPlateaus || c.survey.Content == probe.Regions {
		c.auditionPattern()
	}
	switch {
	case c.Exhaustive || repeats.HasCopies(c.tile, false):
		c.enter(Repeats, repeats.Encode)
	case !c.PatternsPlateaus && c.kind != Pattern || c.rate() < exactRate && c.kind == Wavefront:
		c.audition(Repeats, repeats.Encode, learnsMuch)
	}
	c.finishWavefront()
	if c.texture.Periodic() {
		c.enterPeriodic()
	}
	if c.kind == Pattern && !c.survey.Scattered && !c.Exhaustive {
		if c.survey.Content == probe.Regions {
			c.enterPlain()
		}
		return
	}
	c.enterMasked()
	c.enterPhrases()
	// Specks that are far from their ground are unrelated values, not noise.
	if _, excess := c.texture.Hole(); c.PredictsPhrases && c.survey.Scattered && excess > 0 || c.Exhaustive {
		c.audition(Phrases, c.phrasesIn(phrases.Recent), learnsSome)
	}
}

// auditionPattern also settles whether the recall model is worth its slower decoding, where the pattern coder would guess.
func (c *contest) auditionPattern() {
	level, learning := c.level, learnsMuch
	trial := c.try(pattern.Encode, level)
	switch {
	case c.Recall == effort.Never:
		learning = learnsNothing
	case c.Recall == effort.ByGuess && trial == 0 && c.pixels < smallTile:
		level = effort.Smallest
	case c.Recall == effort.ByGuess:
		if plain := c.try(pattern.Encode, effort.Fastest); plain < trial {
			level, trial, learning = effort.Fastest, plain, learnsNothing
		}
	}
	if c.promises(Pattern, trial, learning) {
		c.enterAt(Pattern, pattern.Encode, level)
	}
}

func (c *contest) enterForTone() {
	c.measureYardstick(c.level)
	if c.texture.Periodic() || c.Exhaustive {
		c.enterPeriodic()
	}
	switch {
	case repeats.HasCopies(c.tile, c.Exhaustive):
		// Copies can lie far apart, so only a trial on the whole tile shows what they are worth.
		c.enterAt(Repeats, repeats.Encode, effort.Smallest)
	case c.rate() < exactRate || c.size < 3*wavefrontOverhead || repeats.OnLattice(c.tile):
		c.enter(Repeats, repeats.Encode)
	}
	c.enterMasked()
	c.enterPhrases()
}

// enterForFilled is for a masked tile's rest, whose filled holes look like plateaus and copies to the probes.
func (c *contest) enterForFilled() {
	c.enterWavefront(c.level)
	if c.texture.Periodic() {
		c.enterPeriodic()
	}
	c.enterPhrases()
}

func (c *contest) measureYardstick(level int) {
	c.yardstick, c.yardstickLevel = c.enterWavefront(level), level
}

func (c *contest) enterWavefront(level int) int {
	if effort.Of(level).SeedsPredictors && (c.texture.Oversampled() || c.texture.Periodic()) {
		return c.enterAt(Wavefront, wavefront.EncodeSeeded, level)
	}
	return c.enterAt(Wavefront, wavefront.Encode, level)
}

// finishWavefront spends the full effort, unless that could not close the gap to a rival.
func (c *contest) finishWavefront() {
	if c.yardstickLevel < c.level && c.yardstick <= c.size+c.size/3 {
		c.enterWavefront(c.level)
	}
}

func (c *contest) enterPeriodic() {
	period := phrases.Period{Across: periodOf(c.tile, 1, 0), Down: periodOf(c.tile, 0, 1)}
	if period.Across*period.Down == 1 {
		return
	}
	c.enter(Fields, func(dst []byte, tile raster.Plane, level int) []byte { return encodeFields(dst, tile, period, level) })
	// The wavefront's taps reach across a period of two.
	if c.PredictsPhrases && max(period.Across, period.Down) > 2 || c.pixels < smallTile {
		c.enter(Phrases, phrases.Plan{Model: phrases.Predicted, Period: period, Holes: c.holes}.Encode)
	}
}

func (c *contest) enterMasked() {
	hole, excess := c.texture.Hole()
	if c.HoleShare > 0 && excess > 0 && excess*c.HoleShare > c.rate() {
		c.enter(Masked, func(dst []byte, tile raster.Plane, level int) []byte { return encodeMasked(dst, tile, hole, level) })
	}
}

func (c *contest) enterPhrases() {
	noisy := c.texture.Noisy()
	if noisy || c.survey.Scattered || c.Exhaustive {
		c.enterPlain()
	}
	dim, dark := c.rate() < dimRate, c.rate() < darkRate
	short := c.size < wavefrontOverhead*shortPayload
	if c.PredictsPhrases && (c.holes != nil || dim && noisy || dark && c.texture.Dark()) || c.Exhaustive && (c.rate() < brightRate || short) {
		c.audition(Phrases, c.phrasesIn(phrases.Predicted), learnsNothing)
	}
}

func (c *contest) enterPlain() {
	if c.handicapped(Phrases, phrases.EstimatePlain(c.tile, c.size)) < c.score {
		c.enter(Phrases, c.phrasesIn(phrases.Plain))
	}
}

func (c *contest) phrasesIn(model phrases.Model) encoder {
	return phrases.Plan{Model: model, Holes: c.holes}.Encode
}
