package lists

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

func writePhrases(w *bitio.Writer, numbers []uint32, h histogram) {
	d := dictionaries.Get()
	defer dictionaries.Put(d)
	first := slices.IndexFunc(h.counts, func(count uint32) bool { return count > 0 })
	roots, used := make([]uint32, len(h.counts)-first), 0
	d.indexOf = reuse.Resized(d.indexOf, len(h.counts))
	for i, count := range h.counts[first:] {
		roots[i], d.indexOf[first+i] = uint32(rootOf(count)), uint16(used)
		used += int(min(count, 1))
	}
	extensions := extensionsFor(len(numbers), int(slices.Max(h.counts)), used)
	w.Write(uint32(h.Precision), precisionBits)
	w.Write(uint32(extensions), extensionBits)
	w.WriteGamma(uint32(first))
	w.WriteGamma(uint32(len(roots) - 1))
	writeRoots(w, roots)
	if used > 1 {
		d.grow(h.Precision, uint32(first), roots, extensions)
		d.writeWords(w, numbers, h.Precision)
	}
	if len(h.counts) > 2<<h.Precision {
		for _, v := range numbers {
			raw := h.rawBits(v)
			w.Write(v&(1<<raw-1), raw)
		}
	}
}

// extensionsFor weighs what phrases save against the time that a larger dictionary takes to build.
func extensionsFor(numbers, commonest, tokens int) int {
	const rareShare, leastPhrases, numbersPerPhrase = 8, 64, 16
	if tokens == 1 || commonest*rareShare < numbers {
		return 0
	}
	affordable := min(leastPhrases+numbers/numbersPerPhrase, maxAdded)
	return min(affordable/tokens, maxExtensions, numbers/numbersPerPhrase)
}

func (d *dictionary) writeWords(w *bitio.Writer, numbers []uint32, p Precision) {
	size, start := len(d.firsts), 0 // start is the first phrase of the current group
	for _, v := range numbers {
		phrase := start + int(d.indexOf[p.Token(v)])
		if start = int(d.groupOf[phrase]) * size; start == 0 {
			w.Write(d.words[phrase], uint(d.lengths[phrase]))
		}
	}
	// Any ending will do for an unfinished phrase.
	for start != 0 {
		phrase := start
		if start = int(d.groupOf[phrase]) * size; start == 0 {
			w.Write(d.words[phrase], uint(d.lengths[phrase]))
		}
	}
}
