package deflate

import "math/bits"

// Compress appends a Deflate stream of src, which may refer to the dictionary as if it came just before.
func Compress(dst, src, dictionary []byte) []byte {
	dictionary = dictionary[max(len(dictionary)-windowSize, 0):]
	w := writers.Get()
	defer w.Release()
	// A small table is quicker to clear.
	w.reset(Settings{parser: standard, level: 6, memLevel: min(max(bits.Len(uint(len(src)+len(dictionary)))-7, 3), 8), windowBits: 15})
	w.inserted = w.pos
	w.pos += w.fill(dictionary)
	for last := false; !last; {
		if w.filled > bufferSize-maxStored {
			w.slide()
		}
		start := w.pos
		src = src[w.fill(src[:min(len(src), maxStored)]):]
		w.end, w.tokens, last = w.filled, w.tokens[:0], len(src) == 0
		w.parseLazy(w.end, maxTokens)
		w.putShortest(w.data[start:w.end], last)
	}
	w.align()
	dst = append(dst, w.out...)
	if cap(w.out) > bufferSize {
		w.out = nil
	}
	return dst
}

// putShortest writes the tokens, which stand for data, in the type of block that takes the fewest bytes.
func (w *Writer) putShortest(data []byte, last bool) {
	const storedOverhead, fewTokens = 5, 48
	size, pending, count := len(w.out), w.pending, w.count
	undo := func() { w.out, w.pending, w.count = w.out[:size], pending, count }
	w.putFixed(w.tokens, last)
	if fixedEnd := len(w.out); len(w.tokens) > fewTokens {
		undo()
		if w.putDynamic(w.tokens, last, w.Settings); len(w.out) > fixedEnd {
			undo()
			w.putFixed(w.tokens, last)
		}
	}
	if len(w.out)-size > len(data)+storedOverhead {
		undo()
		w.putStored(data, last)
	}
}
