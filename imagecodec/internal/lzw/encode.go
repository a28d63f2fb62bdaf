// Package lzw has the LZW of TIFF, which widens its codes one step earlier than
// compress/lzw does. x/image only reads it, and not with a full table.
package lzw

const (
	clearCode = 256
	endCode   = 257
	firstFree = 258
	minWidth  = 9
	maxWidth  = 12
	tableSize = 1 << maxWidth
	hashBits  = 14

	// Lifetime is the number of strings after which TIFF 6.0 clears the table.
	Lifetime = 4094 - firstFree

	ratioInterval = 10000 // bytes
)

// An Ending is what follows the last string.
type Ending int

// The endings.
const (
	EndCode       Ending = iota
	AbruptEndCode        // without the widening or clearing that the last string calls for
	NoEndCode
)

// A Style is what a writer may choose. The zero value follows TIFF 6.0.
type Style struct {
	Old          bool // low bits first and late widening, as in GIF and early libtiff
	NoFirstClear bool
	WatchRatio   bool // clear also when compression stops improving, as libtiff does
	Ending       Ending
	Lifetime     func() int // the strings until the next clear code; 0 for never
}

// growth follows the width of the codes.
type growth struct {
	strings int // since the last clear code
	width   uint8
	lag     int
}

func newGrowth(old bool) growth {
	if old {
		return growth{width: minWidth, lag: 1}
	}
	return growth{width: minWidth}
}

// count counts a string, and reports whether that made the codes wider.
func (g *growth) count() bool {
	g.strings++
	if firstFree+g.strings-g.lag != 1<<g.width || g.width == maxWidth {
		return false
	}
	g.width++
	return true
}

// An Encoder appends codes to Out.
type Encoder struct {
	Out []byte

	// table is a hash table of prefix<<20 | byte<<12 | code, with zero for none.
	table [1 << hashBits]uint32
	style Style
	growth
	lifetime int
	prefix   uint32 // the string so far; endCode before the first byte
	window   uint64
	bits     uint8

	read, written     int64 // bytes and bits since the last clear code
	checkpoint, ratio int64
}

// Start starts a stream.
func (e *Encoder) Start(dst []byte, style Style) {
	e.Out, e.style, e.growth, e.prefix, e.window, e.bits = dst, style, newGrowth(style.Old), endCode, 0, 0
	e.checkpoint = ratioInterval
	e.clear(!style.NoFirstClear)
}

// Add adds bytes to the stream.
func (e *Encoder) Add(src []byte) {
	if e.prefix == endCode && len(src) > 0 {
		e.prefix, src = uint32(src[0]), src[1:]
		e.read++
	}
	prefix, counted := e.prefix, 0
	for i, b := range src {
		key := prefix<<8 | uint32(b)
		slot := e.find(key)
		if *slot != 0 {
			prefix = *slot % tableSize
			continue
		}
		if next := firstFree + e.strings; next < tableSize {
			*slot = key<<maxWidth | uint32(next)
		}
		e.read, counted = e.read+int64(i+1-counted), i+1
		if e.putString(prefix) && e.style.WatchRatio && e.read >= e.checkpoint {
			e.checkRatio()
		}
		prefix = uint32(b)
	}
	e.prefix, e.read = prefix, e.read+int64(len(src)-counted)
}

// Finish ends the stream.
func (e *Encoder) Finish() {
	switch {
	case e.prefix == endCode:
	case e.style.Ending == EndCode:
		e.putString(e.prefix)
	default:
		e.put(e.prefix)
	}
	if e.style.Ending != NoEndCode {
		e.put(endCode)
	}
	e.width = -e.bits % 8
	e.put(0)
}

// find returns the slot that holds key, or the empty one where it belongs.
func (e *Encoder) find(key uint32) *uint32 {
	for i := key * 0x9e3779b1 >> (32 - hashBits); ; i++ {
		if slot := &e.table[i%(1<<hashBits)]; *slot == 0 || *slot>>maxWidth == key {
			return slot
		}
	}
}

// putString writes a code for which the reader will add one to its table.
// It returns false if that cleared the table or widened the codes.
func (e *Encoder) putString(code uint32) bool {
	e.put(code)
	widened := e.count()
	if e.strings == e.lifetime {
		e.clear(true)
		return false
	}
	e.strings = min(e.strings, MaxLifetime)
	return !widened
}

// MaxLifetime is the most strings between clear codes that are counted.
const MaxLifetime = 1 << 30

func (e *Encoder) checkRatio() {
	ratio := e.read << 8 / e.written
	if e.read >= 1<<23 {
		ratio = e.read / max(e.written>>8, 1)
	}
	if e.checkpoint = e.read + ratioInterval; ratio <= e.ratio {
		e.clear(true)
	} else {
		e.ratio = ratio
	}
}

func (e *Encoder) clear(announce bool) {
	e.read, e.written, e.ratio = 0, 0, 0
	if announce {
		e.put(clearCode)
	}
	clear(e.table[:])
	if e.growth, e.lifetime = newGrowth(e.style.Old), Lifetime; e.style.Lifetime != nil {
		e.lifetime = e.style.Lifetime()
	}
}

func (e *Encoder) put(code uint32) {
	e.written += int64(e.width)
	if e.style.Old {
		e.window |= uint64(code) << e.bits
		for e.bits += e.width; e.bits >= 8; e.bits -= 8 {
			e.Out, e.window = append(e.Out, byte(e.window)), e.window>>8
		}
		return
	}
	e.window, e.bits = e.window<<(e.width&63)|uint64(code), e.bits+e.width
	for e.bits >= 8 {
		e.bits -= 8
		e.Out = append(e.Out, byte(e.window>>(e.bits&63)))
	}
}
