package deflate

import "math/bits"

const (
	hashFactor = 0x1e35a7bd
	shortHeads = 1 << 16 // where the table for three bytes starts in heads
	// libdeflateMargin is how many bytes must be left for a search.
	libdeflateMargin = 5
	// sampleSize is how many bytes at a block's start set its shortest match.
	sampleSize  = 4096
	firstReview = 10000
)

type libdeflateLevel struct {
	depth, nice int
	patience    int // how many later places may challenge a match
}

var libdeflateLevels = [...]libdeflateLevel{
	1: {2, 32, 0}, 2: {6, 10, 0}, 3: {12, 14, 0}, 4: {16, 30, 0},
	5: {16, 30, 1}, 6: {35, 65, 1}, 7: {100, 130, 1}, 8: {300, 258, 2}, 9: {600, 258, 2},
}

type libdeflateParser struct {
	libdeflateLevel
	hashShift uint32
	shortest  int // match that is taken; 0 at the start of a block
	review    int // bytes into the block at which shortest is set anew
}

func (w *Writer) startLibdeflate() {
	w.lib = libdeflateParser{libdeflateLevel: libdeflateLevels[w.level], hashShift: 16}
	if w.level == 1 {
		w.lib.hashShift++
	}
	w.usedHeads = len(w.heads)
}

// insertLibdeflate inserts all places up to pos, and returns the distances to the last ones that start like pos.
func (w *Writer) insertLibdeflate(pos int) (three, four int) {
	three, four = windowSize, windowSize
	for i := w.inserted; i <= pos; i++ {
		v := w.load32(i)
		head := &w.heads[shortHeads+v&0xffffff*hashFactor>>17]
		three, *head = i-int(*head), int32(i)
		four = w.link(i, uint16(v*hashFactor>>(w.lib.hashShift&31)))
	}
	w.inserted = max(w.inserted, pos+1)
	return three, four
}

func (w *Writer) findLibdeflate(pos, best, depth int) token {
	if pos+libdeflateMargin > w.end {
		return noMatch
	}
	three, four := w.insertLibdeflate(pos)
	if best <= minMatch && three >= windowSize && w.level > 1 {
		return noMatch
	}
	if four < windowSize {
		if t := w.longest(pos, four, windowSize, depth, max(best, minMatch), w.lib.nice); t != noMatch {
			return t
		}
	}
	if best < minMatch && (w.load32(pos-three)^w.load32(pos))<<8 == 0 {
		return match(minMatch, three)
	}
	return noMatch
}

// setShortest sets the shortest match by the number of different literals: the fewer, the cheaper they are.
func (p *libdeflateParser) setShortest(counts *[256]int, rare int) {
	used := 0
	for _, count := range counts {
		if count > rare {
			used++
		}
	}
	p.shortest = minMatch
	for _, threshold := range [...]int{80, 45, 16, 10, 8, 6} {
		if used < threshold {
			p.shortest++
		}
	}
	switch {
	case p.depth < 10:
		p.shortest = min(p.shortest, 5)
	case p.depth < 16:
		p.shortest = min(p.shortest, 7)
	}
}

func (w *Writer) sampleBlock() {
	p, sample := &w.lib, w.data[w.pos:min(w.pos+sampleSize, w.end)]
	var counts [256]int
	for _, b := range sample {
		counts[b]++
	}
	p.setShortest(&counts, 0)
	switch p.review = firstReview; {
	case w.level == 1:
		p.shortest = minMatch + 1
	case w.spareShort && len(sample) < 512:
		p.shortest = minMatch
	}
}

func (w *Writer) reviewBlock(size int) {
	var counts [256]int
	total := 0
	for _, t := range w.tokens {
		if t.isLiteral() {
			counts[byte(t)]++
			total++
		}
	}
	w.lib.setShortest(&counts, total>>10)
	w.lib.review += size
}

func (w *Writer) parseLibdeflate(stop, budget int) {
	p := &w.lib
	if w.block.kind == stored { // its tokens would not change the chains
		w.pos = stop
		w.insertLibdeflate(min(stop-1, w.end-libdeflateMargin))
		return
	}
	if p.shortest == 0 {
		w.sampleBlock()
	}
	tooFar := 4096 << min(p.patience, 1)
	for w.pos < stop && len(w.tokens) < budget {
		if size := w.pos - w.block.start; p.patience > 0 && size >= p.review {
			w.reviewBlock(size)
		}
		t := w.findLibdeflate(w.pos, p.shortest-1, p.depth)
		if t == noMatch || t.length() == minMatch && t.distance() > tooFar {
			w.addLiteral()
			continue
		}
		for ahead := 1; ahead <= p.patience && t.length() < p.nice; ahead++ {
			rival := w.findLibdeflate(w.pos+ahead, t.length()-1, p.depth>>ahead)
			if rival != noMatch && worth(rival)-worth(t) > 4*ahead-2 {
				for ; ahead > 0; ahead-- {
					w.addLiteral()
				}
				t = rival
			}
		}
		w.add(t)
	}
}

func worth(t token) int { return 4*t.length() - bits.Len(uint(t.distance())) }
