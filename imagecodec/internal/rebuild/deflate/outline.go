package deflate

import (
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

// keptTokens is how many of a stream's first tokens are kept to refute a guess early.
const keptTokens = 1 << 16

// An Outline is what unpacking a stream showed of its writer.
type Outline struct {
	Size int64 // unpacked

	blocks, flushes choice.Runs
	flushed         bool
	lastFlush       int64
	pendingFlush    int64 // counts only if more data follows
	fullestBlock    int   // in tokens
	firstTokens     []token
	shortest        int // match
	farthest        int
	recent          [128]placedMatch // a ring
	matches         uint
	tail            []byte
}

type placedMatch struct {
	token
	position int64
}

// Reset prepares for a stream, and keeps the memory.
func (o *Outline) Reset() {
	if o.firstTokens == nil {
		o.firstTokens = make([]token, 0, keptTokens)
	}
	*o = Outline{firstTokens: o.firstTokens[:0], shortest: maxMatch}
}

func (o *Outline) addToken(t token) {
	if len(o.firstTokens) < cap(o.firstTokens) {
		o.firstTokens = append(o.firstTokens, t)
	}
}

func (o *Outline) addMatch(t token, position int64) {
	o.addToken(t)
	o.shortest, o.farthest = min(o.shortest, t.length()), max(o.farthest, t.distance())
	o.recent[o.matches%uint(len(o.recent))] = placedMatch{t, position}
	o.matches++
}

// addBlock notes a block that ends at the given position.
func (o *Outline) addBlock(kind, size int, last bool, end int64) {
	if o.blocks.Size() > choice.MaxSize {
		return
	}
	if gap := o.pendingFlush - o.lastFlush; size > 0 && gap > 0 && gap <= math.MaxInt32 {
		o.flushes.Add(int(gap))
		o.flushed, o.lastFlush = true, o.pendingFlush
	}
	if size == 0 {
		o.pendingFlush = end
		o.blocks.Break()
	}
	if kind != stored {
		if o.fullestBlock = max(o.fullestBlock, size); last {
			size = -1
		}
	}
	o.blocks.Add((size+1)*blockTypes + kind)
}

func (o *Outline) finish(size int64) {
	o.Size = size
	ring := uint(len(o.recent))
	for i := o.matches - min(o.matches, ring); i != o.matches; i++ {
		if m := o.recent[i%ring]; size-m.position <= tailSize {
			o.tail = choice.Append(o.tail, int(size-m.position), m.length(), m.distance())
		}
	}
}

// A Plan is the part of an Outline that goes into the choices.
type Plan struct{ blocks, flushes, tail []byte }

// Plan returns the stream's blocks, flushes and last matches.
func (o *Outline) Plan() Plan { return Plan{o.blocks.AppendTo(nil), o.flushes.AppendTo(nil), o.tail} }

// Size returns about how many bytes of choices the plan takes.
func (p Plan) Size() int { return len(p.blocks) + len(p.flushes) + len(p.tail) }

// AppendChoices appends what NewWriter reads. With spellTail, the last matches are not left to the parser.
func (p Plan) AppendChoices(dst []byte, s Settings, spellTail bool) []byte {
	if !s.heedsFlushes() {
		p.flushes, spellTail = nil, false
	}
	dst = choice.Append(choice.AppendBytes(s.appendTo(dst), p.flushes), choice.Flag(spellTail))
	if spellTail {
		dst = choice.AppendBytes(dst, p.tail)
	}
	return append(dst, p.blocks...)
}
