// Package halftone codes tiles of two levels that a screen or a dither made.
//
// There a sample is best told by those one period away, so the encoder chooses
// the neighbours that make up a context. What each context has shown so far
// tells which level is likely and how likely. That sorts the sample into a
// class, whose list says only whether the likely level came.
package halftone

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	reach         = 31 // of a neighbour, to either side and upwards
	acrossBits    = 6
	upBits        = 5
	countBits     = 4
	maxNeighbours = 1 << countBits
	classes       = 16
)

// A neighbour lies so far to the right of a sample, and so far above it.
type neighbour struct{ across, up int }

// A coder is the scratch memory for one tile.
type coder struct {
	levels        levels.Set
	width, height int
	ranks         []uint8 // with a margin of zeros on three sides
	neighbours    []neighbour

	fine, coarse []estimate // by all neighbours, and by the first half of them
	surprises    [classes][]uint32
	numbers      []uint32 // the decoder's memory for all of them
}

var coders reuse.Pool[coder]

func (c *coder) start(tile raster.Plane) {
	c.width, c.height = tile.Width, tile.Height
	c.ranks = zeroed(c.ranks, c.index(0, c.height)+reach)
}

// Rows share the margin between them.
func (c *coder) index(x, y int) int         { return (y+reach)*(c.width+reach) + reach + x }
func (c *coder) distanceTo(n neighbour) int { return n.up*(c.width+reach) - n.across }
func (c *coder) row(y int) []uint8          { return c.ranks[c.index(0, y):][:c.width] }

// Encode appends the tile's payload to dst. It appends nothing unless the tile has two levels and a period.
func Encode(dst []byte, tile raster.Plane, level int) []byte {
	c := coders.Get()
	defer coders.Put(c)
	if c.levels.Collect(tile); len(c.levels.Values) != 2 {
		return dst
	}
	c.start(tile)
	for y := range c.height {
		levels.Map(&c.levels, c.row(y), tile.Row(y))
	}
	if !c.chooseNeighbours(effort.Of(level)) {
		return dst
	}
	return c.encode(dst)
}

func (c *coder) encode(dst []byte) []byte {
	w := bitio.NewWriter(dst)
	c.levels.Write(&w)
	w.Write(uint32(len(c.neighbours)-1), countBits)
	for _, n := range c.neighbours {
		w.Write(uint32(n.across+reach), acrossBits)
		w.Write(uint32(n.up), upBits)
	}
	for class := range c.surprises {
		c.surprises[class] = c.surprises[class][:0]
	}
	c.walk(func(class, likely, rank uint8) uint8 {
		c.surprises[class] = append(c.surprises[class], uint32(likely^rank))
		return rank
	})
	for _, list := range c.surprises {
		w.WriteGamma(uint32(len(list)))
		lists.Write(&w, list)
	}
	return w.Finish()
}

// Decode fills the tile from a payload. It writes to the tile's own samples only.
func Decode(tile raster.Plane, payload []byte) error {
	const errDamaged = raster.FormatError("halftone tile is damaged")
	c := coders.Get()
	defer coders.Put(c)
	c.start(tile)
	r := bitio.NewReader(payload)
	if err := c.levels.Read(&r, tile.BytesPerSample); err != nil {
		return err
	}
	left, ok := c.readModel(&r)
	if !ok || len(c.levels.Values) != 2 || r.Overrun() || len(r.Rest()) > 0 {
		return errDamaged
	}
	c.walk(func(class, likely, _ uint8) uint8 {
		list := &left[class]
		if len(*list) == 0 {
			ok = false
			return 0
		}
		rank := likely ^ uint8((*list)[0])
		*list = (*list)[1:]
		return rank
	})
	if !ok {
		return errDamaged
	}
	for y := range c.height {
		levels.Unmap(&c.levels, tile.Row(y), c.row(y))
	}
	return nil
}

func (c *coder) readModel(r *bitio.Reader) (surprises [classes][]uint32, ok bool) {
	c.neighbours = c.neighbours[:0]
	for range r.Read(countBits) + 1 {
		n := neighbour{int(r.Read(acrossBits)) - reach, int(r.Read(upBits))}
		if n.across > reach || n.up == 0 && n.across >= 0 {
			return surprises, false
		}
		c.neighbours = append(c.neighbours, n)
	}
	c.numbers = zeroed(c.numbers, c.width*c.height)
	rest := c.numbers
	for class := range surprises {
		length := r.ReadGamma()
		if length > uint32(len(rest)) || !lists.Read(r, rest[:length]) {
			return surprises, false
		}
		surprises[class], rest = rest[:length], rest[length:]
	}
	return surprises, len(rest) == 0 && slices.Max(c.numbers) <= 1
}

// walk passes over the tile in raster order. Code is told what is expected of each sample, and returns its rank.
func (c *coder) walk(code func(class, likely, rank uint8) uint8) {
	coarseBits := len(c.neighbours) / 2
	c.fine, c.coarse = zeroed(c.fine, 1<<len(c.neighbours)), zeroed(c.coarse, 1<<coarseBits)
	contexts := make([]uint16, c.width)
	var inRow [][2]int // the distance and the bit of each neighbour that is not yet known when a row begins
	for y := range c.height {
		start := c.index(0, y)
		clear(contexts)
		inRow = inRow[:0]
		for bit, n := range c.neighbours {
			if n.up == 0 {
				inRow = append(inRow, [2]int{c.distanceTo(n), bit})
				continue
			}
			for x, rank := range c.ranks[start-c.distanceTo(n):][:len(contexts)] {
				contexts[x] |= uint16(rank) << (bit & 15)
			}
		}
		for x, context := range contexts {
			for _, n := range inRow {
				context |= uint16(c.ranks[start+x-n[0]]) << (n[1] & 15)
			}
			fine, coarse := &c.fine[context], &c.coarse[int(context)&(len(c.coarse)-1)]
			if fine.age == 0 {
				*fine = estimate{coarse.bias, 1}
			}
			rank := code(fine.class(), fine.likely(), c.ranks[start+x])
			c.ranks[start+x] = rank
			fine.learn(rank)
			coarse.learn(rank)
		}
	}
}

// An estimate is what one context has shown so far.
type estimate struct {
	bias int32 // from −certain for always rank 0 to +certain for always rank 1
	age  uint8
}

const (
	certainBits = 15
	certain     = 1<<certainBits - 1
)

// rates makes the bias about the mean of the ranks while they are few, and then a moving mean.
var rates = func() (table [256]int32) {
	for age := range table {
		table[age] = (2 << 14) / int32(2*age+3)
	}
	return table
}()

func (e *estimate) likely() uint8 { return uint8(uint32(^e.bias) >> 31) }

// class has two steps for each halving of the doubt.
func (e *estimate) class() uint8 {
	const twoToAnOctave lists.Precision = 1
	return uint8(twoToAnOctave.Token(uint32(certain-max(e.bias, -e.bias)) >> 7))
}

func (e *estimate) learn(rank uint8) {
	target := int32(rank)*2*certain - certain
	e.bias += (target - e.bias) * rates[e.age] / (1 << 14)
	e.age += min(^e.age, 1)
}

// zeroed returns n zeros, in buf's memory if it is large enough.
func zeroed[T any](buf []T, n int) []T { return append(buf[:0], make([]T, n)...) }
