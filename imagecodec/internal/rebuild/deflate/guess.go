package deflate

import (
	"iter"
	"math/bits"
)

// An Effort is what a stream's header says of its level. The numbers are those of a zlib header.
type Effort int

// The efforts.
const (
	Fastest Effort = iota
	Fast
	Default
	Best
)

// levelsFor lists the levels that zlib and libdeflate mark with each effort, likeliest first.
var levelsFor = [...]struct{ zlib, libdeflate []int }{
	Fastest: {[]int{1}, []int{1}},
	Fast:    {[]int{5, 4, 3, 2}, []int{5, 4, 3, 2}},
	Default: {[]int{6}, []int{7, 6}},
	Best:    {[]int{9, 7, 8}, []int{8, 9}},
}

// Hints are what a stream's header says. They only order the guesses.
type Hints struct {
	Effort     Effort
	WindowBits int // 0 if not stated
}

// A Guesser proposes settings for one stream after another. The zero value is ready.
type Guesser struct {
	last   Settings
	proven bool
	misses int // streams in a row that no guess fitted
}

// Guesses yields settings that may have made the stream, likeliest first. The
// caller stops at the one that is right, which comes first for the next stream.
func (g *Guesser) Guesses(o *Outline, hints Hints) iter.Seq[Settings] {
	// An unknown writer's strips do not each get the whole search.
	const patience, fewGuesses = 4, 8
	return func(yield func(Settings) bool) {
		if g.proven && !yield(g.last) {
			g.misses = 0
			return
		}
		guesses := o.guesses(hints)
		if g.misses >= patience {
			guesses = guesses[:min(len(guesses), fewGuesses)]
		}
		for _, s := range guesses {
			if (!g.proven || s != g.last) && !yield(s) {
				*g = Guesser{last: s, proven: true}
				return
			}
		}
		g.misses++
	}
}

func (o *Outline) guesses(hints Hints) (all []Settings) {
	seen := map[Settings]bool{}
	add := func(s Settings) {
		if !seen[s] {
			all, seen[s] = append(all, s), true
			if s.fullFlush = true; o.flushed && s.heedsFlushes() {
				all = append(all, s)
			}
		}
	}
	switch o.farthest {
	case 0:
		add(Settings{parser: literalsOnly})
	case 1:
		add(Settings{parser: runsOnly})
	}
	addZlib := func(levels, memLevels []int) {
		for _, windowBits := range o.windows(hints.WindowBits) {
			for _, memLevel := range memLevels {
				for _, level := range levels {
					s := Settings{parser: filtered, level: level, memLevel: memLevel, windowBits: windowBits}
					if o.shortest > longestFiltered && level >= firstLazyLevel {
						add(s)
					}
					s.parser = standard
					add(s)
				}
			}
		}
	}
	usual, rare := o.memLevels()
	efforts := []Effort{hints.Effort, Default, Best, Fastest, Fast}
	for _, effort := range efforts {
		addZlib(levelsFor[effort].zlib, usual)
		for variant := range 4 {
			for _, level := range levelsFor[effort].libdeflate {
				if !o.flushed {
					add(Settings{parser: libdeflate, level: level, neverEmpty: variant&2 != 0, spareShort: variant&1 != 0})
				}
			}
		}
		if effort == hints.Effort {
			addZlib(levelsFor[effort].zlib, rare)
		}
	}
	for _, effort := range efforts[1:] {
		addZlib(levelsFor[effort].zlib, rare)
	}
	return all
}

// memLevels goes by zlib's blocks, which are full at one token less than 64<<memLevel. gzip's hash is that of memLevel 8.
func (o *Outline) memLevels() (usual, rare []int) {
	least := max(bits.Len(uint(o.fullestBlock))-6, 1)
	if least <= 9 && o.fullestBlock == 64<<least-1 {
		return []int{least, 8}, []int{9}
	}
	for memLevel := 7; memLevel >= least; memLevel-- {
		rare = append(rare, memLevel)
	}
	if least == 9 {
		return []int{9, 8}, nil
	}
	return []int{8, 9}, rare
}

// windows leaves out those that cannot matter. libpng states a smaller window than it used.
func (o *Outline) windows(stated int) []int {
	least := max(bits.Len(uint(o.farthest+zlibMargin-1)), 9)
	likely := max(stated, least)
	switch {
	case likely >= 15 || o.Size <= 1<<likely-zlibMargin:
		return []int{15}
	case stated < least:
		return []int{15, likely}
	}
	return []int{likely, 15}
}
