package specdecoder

import "slices"

// A grid is a rectangle of numbers, at first all 0.
type grid struct {
	width, height int
	cells         []int
}

func newGrid(width, height int) grid { return grid{width, height, make([]int, width*height)} }

func (g grid) inside(x, y int) bool { return x >= 0 && x < g.width && y >= 0 && y < g.height }
func (g grid) set(x, y, v int)      { g.cells[y*g.width+x] = v }

// at gives 0 outside the grid.
func (g grid) at(x, y int) int {
	if !g.inside(x, y) {
		return 0
	}
	return g.cells[y*g.width+x]
}

// rasterOrder yields each x and y.
func (g grid) rasterOrder(yield func(x, y int) bool) {
	for i := range g.cells {
		if !yield(i%g.width, i/g.width) {
			return
		}
	}
}

type tile struct {
	grid
	sampleBits int // 8 or 16, or more in a mapped tile
}

func (t tile) fits(sample int) bool { return sample >= 0 && sample < 1<<t.sampleBits }

const (
	phrasesCoder = 5 + iota
	halftoneCoder
	maskedCoder
	fieldsCoder
	enlargedCoder
	mappedCoder
)

func decodeTile(coder int, t tile, payload []byte) {
	require(coder <= mappedCoder, "not a tile of the default coder")
	[]func(tile, []byte){
		decodeConstant, decodeStored, decodeWavefront, decodePattern, decodeRepeats,
		decodePhrases, decodeHalftone, decodeMasked, decodeFields, decodeEnlarged, decodeMapped,
	}[coder](t, payload)
}

// storedBits is the page's S.
func (p *page) storedBits() int {
	s := 8
	for s < p.bits {
		s *= 2
	}
	return s
}

type tileSource func(number int) (coder int, payload []byte)

func (p *page) readPlanes(source tileSource) {
	parts := max(p.storedBits()/16, 1)
	coded := p.readCodedPlanes(parts*(p.colourPlanes()+len(p.extras)), source)
	for ; len(coded) > 0; coded = coded[parts:] {
		p.planes = append(p.planes, joinWideSamples(coded[:parts]))
	}
	if p.transformed {
		p.undoColourTransform()
	}
	for _, plane := range p.planes {
		for i, sample := range plane {
			plane[i] = p.undoUnsigned(sample)
		}
	}
	require(p.palette == nil || slices.Max(p.planes[0]) < uint64(len(p.palette)), "index beyond the palette")
}

func (p *page) readCodedPlanes(count int, source tileSource) []grid {
	require(min(p.tileWidth, p.tileHeight) >= 1 && max(p.tileWidth, p.tileHeight) <= 1<<15 &&
		p.tileWidth*p.tileHeight <= 1<<21, "tile size")
	coded := make([]grid, count)
	for i := range coded {
		coded[i] = newGrid(p.width, p.height)
	}
	number := 0
	for top := 0; top < p.height; top += p.tileHeight {
		for left := 0; left < p.width; left += p.tileWidth {
			var whole []uint64 // from a mapped first part
			for i, plane := range coded {
				t := tile{newGrid(min(p.tileWidth, p.width-left), min(p.tileHeight, p.height-top)), min(p.storedBits(), 16)}
				coder, payload := source(number)
				whole = p.decodePart(t, i, whole, coder, payload)
				for x, y := range t.rasterOrder {
					plane.set(left+x, top+y, t.at(x, y))
				}
				number++
			}
		}
	}
	return coded
}

// decodePart decodes a cell of a coded plane. It returns the whole samples, if its plane's first part is mapped.
func (p *page) decodePart(t tile, codedPlane int, whole []uint64, coder int, payload []byte) []uint64 {
	parts := max(p.storedBits()/16, 1)
	switch first := codedPlane%parts == 0; {
	case first && parts > 1 && coder == mappedCoder:
		whole = readMapped(tile{t.grid, p.storedBits()}, payload)
	case first || whole == nil:
		decodeTile(coder, t, payload)
		return nil
	default:
		require(coder == mappedCoder && len(payload) == 0, "later part of a mapped tile")
	}
	for i, sample := range whole {
		t.cells[i] = int(sample >> (16 * (parts - 1 - codedPlane%parts)) & 0xFFFF)
	}
	return whole
}

func joinWideSamples(parts []grid) []uint64 {
	plane := make([]uint64, len(parts[0].cells))
	for _, part := range parts {
		for i, v := range part.cells {
			plane[i] = plane[i]<<16 | uint64(v)
		}
	}
	return plane
}

func (p *page) undoColourTransform() {
	require(p.model == rgbModel && p.sampleType != floatType && p.bits <= 16, "colour transform of such samples")
	modulus := uint64(1) << p.storedBits()
	h := modulus / 2
	red, green, blue := p.planes[0], p.planes[1], p.planes[2]
	for i := range green {
		red[i] = (red[i] + green[i] - h) % modulus
		blue[i] = (blue[i] + (red[i]+green[i])/2 - h) % modulus
	}
}

var signedOffsets = map[int]uint64{8: 0x80, 16: 0x8000, 32: 0x80008000, 64: 0x8000800080008000}

func (p *page) undoUnsigned(sample uint64) uint64 {
	top := uint64(1) << (p.storedBits() - 1)
	all := top | (top - 1)
	switch {
	case p.sampleType == signedType:
		return (sample - signedOffsets[p.storedBits()]) & all
	case p.sampleType == floatType && sample&top != 0:
		return sample ^ top
	case p.sampleType == floatType:
		return sample ^ all
	}
	return sample
}
