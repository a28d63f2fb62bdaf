package specdecoder

import "slices"

// A phrasesTile's cells hold values until all are known.
type phrasesTile struct {
	tile
	holes grid
	high  int
	r     *bitReader
	lists [128]*[]int // by context
}

func decodePhrases(t tile, payload []byte) { decodePhrasesAround(t, payload, grid{}) }

func decodePhrasesAround(t tile, payload []byte, holes grid) {
	r := &bitReader{payload: payload}
	var levels levelList
	if r.flag() {
		for _, level := range readRisingList(r, t) {
			levels = append(levels, int(level))
		}
	} else {
		low, high := r.gamma(), r.gamma()
		require(t.fits(low+high), "range does not fit")
		for v := range high + 1 {
			levels = append(levels, low+v)
		}
	}
	p := phrasesTile{tile: t, holes: holes, high: len(levels) - 1, r: r}
	model := r.bits(2)
	require(model < 3, "phrases model")
	[]func(){p.readPlain, p.readPredicted, p.readRecent}[model]()
	require(len(r.padding()) == 0, "bytes after the last list")
	levels.replaceRanks(t)
}

func (p *phrasesTile) isHole(x, y int) bool { return p.holes.at(x, y) == 1 }

func (p *phrasesTile) numbers() (n int) {
	for x, y := range p.rasterOrder {
		n += iverson(!p.isHole(x, y))
	}
	return n
}

func takeFirst(list *[]int) (number int) {
	require(len(*list) > 0, "list is used up")
	number, *list = (*list)[0], (*list)[1:]
	return number
}

func (p *phrasesTile) readPlain() {
	list := readList(p.r, p.numbers())
	for x, y := range p.rasterOrder {
		if !p.isHole(x, y) {
			p.set(x, y, takeFirst(&list))
		}
	}
}

func (p *phrasesTile) readGroups() {
	left := p.numbers()
	for context := 0; context < 128; {
		end, length := context+p.r.gamma()+1, p.r.gamma()
		require(end <= 128 && length <= left, "group too large")
		list := readList(p.r, length)
		for left -= length; context < end; context++ {
			p.lists[context] = &list
		}
	}
	require(left == 0, "too few numbers")
}

func (p *phrasesTile) readRecent() {
	ground := p.r.gamma()
	require(p.high < 2048 && ground <= p.high, "recent model's values")
	p.readGroups()
	queue := []int{ground}
	for v := range p.high + 1 {
		if v != ground {
			queue = append(queue, v)
		}
	}
	for x, y := range p.rasterOrder {
		var near []int
		context, place := 0, 0
		for _, d := range [][2]int{{-1, 0}, {-1, -1}, {0, -1}, {1, -1}, {-2, 0}, {0, -2}} {
			if v := p.at(x+d[0], y+d[1]); p.inside(x+d[0], y+d[1]) && v != ground {
				near, context = append(near, v), context+1
			} else {
				near = append(near, ground)
			}
		}
		if near[0] != ground && slices.Min(near[:4]) == slices.Max(near[:4]) {
			context = 7
		}
		if !p.isHole(x, y) {
			place = takeFirst(p.lists[context])
		}
		require(place <= p.high, "place beyond the queue")
		if p.set(x, y, queue[place]); place > 0 {
			queue = slices.Insert(slices.Delete(queue, place, place+1), 1, p.at(x, y))
		}
	}
}
