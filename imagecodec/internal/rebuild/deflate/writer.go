package deflate

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

const (
	// lookahead is the input that every parser needs beyond a token's start to decide as if it had all.
	lookahead = sampleSize + zlibMargin
	maxTokens = 1 << 19 // in a block
	// tailSize is how many of a stream's last bytes may have their matches spelled
	// out. There, gzip also compares what its buffer held before.
	tailSize = zlibMargin + 2
	// checkInterval is how many bytes are parsed between looks at the expected tokens.
	checkInterval = 512
	noFlush       = -1
)

var errUnexpected = errors.New("the stream has other matches")

// A block is the one being gathered.
type block struct {
	kind  int
	size  int // bytes if stored; else tokens, or -1 for all that are left
	start int
	last  bool
}

// A Writer compresses by recorded choices.
type Writer struct {
	window
	blockWriter
	progress
}

// progress is the part of a Writer that starts afresh with each stream.
type progress struct {
	Settings
	dst             io.Writer
	blocks, flushes choice.RunReader
	tail            *choice.Reader // nil if the parser goes on to the end

	zlib     zlibParser
	lib      libdeflateParser
	origin   int   // before which nothing may be referred to
	flushAt  int64 // index of the next flush
	block    block
	finished bool
	expected []token // from the open block's first token on
	checked  int
}

var writers reuse.Pool[Writer]

// NewWriter takes all that is left of the choices. Faults in them show in c, or later as errors.
func NewWriter(dst io.Writer, c *choice.Reader) *Writer {
	w := writers.Get()
	w.reset(readSettings(c))
	w.dst, w.flushes, w.blocks = dst, choice.RunReader{Reader: choice.NewReader(c.Bytes())}, choice.RunReader{Reader: c}
	if c.Flag() {
		w.tail = choice.NewReader(c.Bytes())
	}
	c.Require(w.heedsFlushes() || !w.flushes.More() && w.tail == nil)
	w.nextFlush()
	c.Require(w.nextBlock(firstIndex) == nil)
	return w
}

func (w *Writer) reset(s Settings) {
	w.progress = progress{Settings: s}
	w.pos, w.filled, w.usedHeads, w.tokens = firstIndex, firstIndex, 0, w.tokens[:0]
	w.out, w.pending, w.count = w.out[:0], 0, 0
	switch s.parser {
	case standard, filtered:
		w.startZlib()
	case libdeflate:
		w.startLibdeflate()
	}
	if w.forget(); s.parser == libdeflate { // it files the first place under hash 0
		w.link(w.pos, 0)
		w.heads[shortHeads] = int32(w.pos)
	}
}

// forget empties the chains. zlib never refers to the first place, whose index means none to it.
func (w *Writer) forget() {
	clear(w.heads[:w.usedHeads])
	w.origin, w.inserted = w.pos, w.pos+1
}

// Expect makes the Writer fail at the first token that differs from the outline's, without waiting for the block's end.
func (w *Writer) Expect(o *Outline) { w.expected = o.firstTokens }

// Release hands the Writer's memory on. It must not be used again.
func (w *Writer) Release() {
	w.progress = progress{}
	writers.Put(w)
}

func (w *Writer) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		n += w.fill(p[n:])
		err = w.compress(false)
	}
	return n, err
}

func (w *Writer) fill(p []byte) int {
	if w.filled == bufferSize {
		w.slide()
	}
	n := copy(w.data[w.filled:bufferSize], p)
	w.filled += n
	return n
}

func (w *Writer) slide() {
	w.slideData()
	w.origin, w.block.start = max(w.origin-slideSize, 0), w.block.start-slideSize
	if w.flushAt != noFlush {
		w.flushAt -= slideSize
	}
}

// Close writes the last blocks.
func (w *Writer) Close() error {
	if err := w.compress(true); err != nil {
		return err
	}
	if !w.finished || w.flushAt != noFlush || w.tail != nil && w.tail.Finish() != nil {
		return choice.ErrMisfit
	}
	return w.flushes.Finish()
}

func (w *Writer) nextFlush() {
	w.flushAt = noFlush
	if gap, ok := w.flushes.Next(1, math.MaxInt32); ok {
		w.flushAt = int64(w.pos) + int64(gap)
	}
}

func (w *Writer) nextBlock(start int) error {
	v, ok := w.blocks.Next(0, (maxTokens+2)*blockTypes-1)
	b := block{kind: v % blockTypes, size: v/blockTypes - 1, start: start, last: !w.blocks.More()}
	switch {
	case !ok, b.size == 0 && w.blocks.Repeats(), b.size < 0 && !b.last:
		return choice.ErrInvalid
	case b.kind == stored && (b.size < 0 || b.size > maxStored), b.kind != stored && start != w.pos:
		return choice.ErrMisfit
	}
	w.block, w.tokens, w.checked, w.lib.shortest = b, w.tokens[:0], 0, 0
	return nil
}

// compress goes as far as the input allows.
func (w *Writer) compress(atEnd bool) error {
	for !w.finished {
		if int64(w.pos) == w.flushAt {
			if w.nextFlush(); w.fullFlush {
				w.forget()
			}
		}
		stop, budget := w.filled-lookahead, maxTokens+1
		if w.end = w.filled; atEnd {
			stop = w.filled
		}
		if w.flushAt != noFlush && w.flushAt <= int64(w.filled) {
			w.end = int(w.flushAt)
			stop = min(stop, w.end)
		}
		b := &w.block
		var complete bool
		switch {
		case b.kind == stored:
			complete, stop, w.tokens = w.pos >= b.start+b.size, min(stop, b.start+b.size), w.tokens[:0]
		case b.size >= 0:
			complete, budget = len(w.tokens) >= b.size, b.size
		default:
			complete = atEnd && w.pos == w.filled
		}
		var err error
		switch {
		case len(w.tokens) > min(budget, maxTokens):
			err = choice.ErrMisfit
		case complete:
			err = w.putBlock()
		case w.pos >= stop:
			return nil
		default:
			err = w.advance(stop, budget, atEnd)
		}
		if err != nil {
			return err
		}
	}
	if w.filled > w.block.start {
		return choice.ErrMisfit
	}
	return nil
}

// advance adds at least one token.
func (w *Writer) advance(stop, budget int, atEnd bool) error {
	checking := w.block.kind != stored && w.checked < len(w.expected)
	if checking {
		stop = min(stop, w.pos+checkInterval)
	}
	switch tailStart := w.filled - tailSize; {
	case w.tail == nil || !atEnd:
		w.parse(stop, budget)
	case w.pos < tailStart:
		w.parse(min(stop, tailStart), budget)
	default:
		w.addFromTail()
	}
	if checking {
		n := min(len(w.tokens), len(w.expected))
		if !slices.Equal(w.tokens[w.checked:n], w.expected[w.checked:n]) {
			return errUnexpected
		}
		w.checked = n
	}
	return nil
}

func (w *Writer) parse(stop, budget int) {
	switch {
	case w.parser == libdeflate:
		w.parseLibdeflate(stop, budget)
	case w.parser == literalsOnly && w.block.kind == stored:
		w.pos = stop
	case w.parser == literalsOnly:
		w.parseLiterals(stop, budget)
	case w.parser == runsOnly:
		w.parseRuns(stop, budget)
	case w.level < firstLazyLevel:
		w.parseGreedy(stop, budget)
	default:
		w.parseLazy(stop, budget)
	}
}

// addFromTail adds the tail's next match if it starts here, or else a literal.
func (w *Writer) addFromTail() {
	t, left, ahead := noMatch, w.filled-w.pos, *w.tail
	if ahead.Int(0, tailSize) == left && w.end-w.pos >= minMatch {
		t = match(ahead.Int(minMatch, min(w.end-w.pos, maxMatch)), ahead.Int(1, windowSize))
		*w.tail = ahead
	}
	w.add(t)
}

func (w *Writer) putBlock() error {
	b, next := w.block, w.pos
	switch b.kind {
	case stored:
		next = b.start + b.size
		w.putStored(w.data[b.start:next], b.last)
	case fixed:
		w.putFixed(w.tokens, b.last)
	default:
		w.putDynamic(w.tokens, b.last, w.Settings)
	}
	if w.expected = w.expected[min(len(w.tokens), len(w.expected)):]; b.last {
		w.align()
		w.finished, w.block.start = true, next
	}
	_, err := w.dst.Write(w.out)
	if w.out = w.out[:0]; err != nil || b.last {
		return err
	}
	return w.nextBlock(next)
}
