package deflate

const (
	// zlibMargin is the part of its window that zlib keeps for looking ahead.
	zlibMargin = maxMatch + minMatch + 1
	// zlibTooFar is the distance beyond which the lazy levels drop a match of three bytes.
	zlibTooFar = 4096
	// longestFiltered is the longest match that the filtered strategy drops.
	longestFiltered = 5
	firstLazyLevel  = 4
)

type zlibLevel struct {
	good  int // a match this long is challenged with a quarter of the depth
	lazy  int // one this long is not challenged; at the greedy levels, the inside of a longer one is not inserted
	nice  int
	depth int
}

var zlibLevels = [...]zlibLevel{
	1: {4, 4, 8, 4}, 2: {4, 5, 16, 8}, 3: {4, 6, 32, 32},
	4: {4, 4, 16, 16}, 5: {8, 16, 32, 32}, 6: {8, 16, 128, 128},
	7: {8, 32, 128, 256}, 8: {32, 128, 258, 1024}, 9: {32, 258, 258, 4096},
}

type zlibParser struct {
	zlibLevel
	hashShift, hashMask uint32
	reach               int
	tooShort            int
	held                token // the match at pos, if it has already beaten the one before
}

func (w *Writer) startZlib() {
	hashBits := w.memLevel + 7
	w.zlib = zlibParser{
		zlibLevel: zlibLevels[w.level], hashShift: uint32(hashBits+2) / 3, hashMask: 1<<hashBits - 1,
		reach: 1<<w.windowBits - zlibMargin, tooShort: minMatch - 1,
	}
	if w.parser == filtered {
		w.zlib.tooShort = longestFiltered
	}
	w.usedHeads = 1 << hashBits
}

// findZlib inserts all places up to pos, and returns a match there that is longer than best.
func (w *Writer) findZlib(pos, best, depth int) token {
	if pos+minMatch > w.end {
		return noMatch
	}
	z := &w.zlib
	shift, distance := z.hashShift&31, windowSize
	for i := w.inserted; i <= pos; i++ {
		v := w.load32(i)
		distance = w.link(i, uint16(((v&0xff<<shift^v>>8&0xff)<<shift^v>>16&0xff)&z.hashMask))
	}
	if w.inserted = pos + 1; distance > z.reach {
		return noMatch
	}
	return w.longest(pos, distance, z.reach, depth, best, z.nice)
}

func (w *Writer) parseGreedy(stop, budget int) {
	z := &w.zlib
	for w.pos < stop && len(w.tokens) < budget {
		t := w.findZlib(w.pos, minMatch-1, z.depth)
		if w.add(t); t != noMatch && (t.length() > z.lazy || w.pos+minMatch > w.end) {
			w.inserted = min(w.pos, w.end-minMatch+1)
		}
	}
}

func (w *Writer) parseLazy(stop, budget int) {
	z := &w.zlib
	for w.pos < stop && len(w.tokens) < budget {
		t := z.held
		if z.held = noMatch; t == noMatch {
			t = w.findZlib(w.pos, z.tooShort, z.depth)
			if t == noMatch || t.length() == minMatch && t.distance() > zlibTooFar {
				w.addLiteral()
				continue
			}
		}
		if t.length() < z.lazy {
			depth := z.depth
			if t.length() >= z.good {
				depth /= 4
			}
			if z.held = w.findZlib(w.pos+1, t.length(), depth); z.held != noMatch {
				t = noMatch
			}
		}
		w.add(t)
	}
}

func (w *Writer) parseRuns(stop, budget int) {
	for w.pos < stop && len(w.tokens) < budget {
		if n := w.commonLength(w.pos-1, w.pos, min(w.end-w.pos, maxMatch)); n >= minMatch && w.pos != w.origin {
			w.add(match(n, 1))
		} else {
			w.addLiteral()
		}
	}
}

func (w *Writer) parseLiterals(stop, budget int) {
	for w.pos < stop && len(w.tokens) < budget {
		w.addLiteral()
	}
}
