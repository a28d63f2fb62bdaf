// Package lists codes lists of unrelated numbers within about 1% of their
// entropy, however low that is.
//
// A Huffman code spends whole bits, so it wastes much on a likely symbol. Here
// a codeword stands for a phrase of several symbols, as in extended Huffman
// coding, and likely symbols make long phrases. Where one number is nearly all
// of a list, the list becomes two shorter ones: the runs of that number, and the others.
package lists

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
)

// Limit is above every number of a list.
const Limit = 1 << 24

// The forms of a list.
const (
	constantForm = iota
	phraseForm
	runForm

	formBits = 2
)

// From runPercent of one number on, its runs cost less than phrases.
const runPercent = 85

// Write appends a list, whose length the reader must know. It overwrites the numbers.
func Write(w *bitio.Writer, numbers []uint32) {
	if len(numbers) == 0 {
		return
	}
	h := newHistogram(numbers)
	common, count := h.commonest()
	switch {
	case count == len(numbers):
		w.Write(constantForm, formBits)
		w.WriteGamma(common)
	case count*100 >= len(numbers)*runPercent:
		w.Write(runForm, formBits)
		writeRuns(w, numbers, common, len(numbers)-count)
	default:
		w.Write(phraseForm, formBits)
		writePhrases(w, numbers, h.cheapest())
	}
}

func writeRuns(w *bitio.Writer, numbers []uint32, common uint32, otherCount int) {
	runs, others, next := make([]uint32, 0, otherCount), numbers[:0], 0
	for i, v := range numbers {
		if v != common {
			runs, others, next = append(runs, uint32(i-next)), append(others, v), i+1
		}
	}
	w.WriteGamma(common)
	w.WriteGamma(uint32(otherCount))
	Write(w, runs)
	Write(w, others)
}

// Read fills numbers, and reports whether the list is valid.
func Read(r *bitio.Reader, numbers []uint32) bool {
	if len(numbers) == 0 {
		return !r.Overrun()
	}
	switch r.Read(formBits) {
	case constantForm:
		return fill(numbers, r.ReadGamma()) && !r.Overrun()
	case phraseForm:
		return readPhrases(r, numbers) && !r.Overrun()
	case runForm:
		return readRuns(r, numbers)
	}
	return false
}

func fill(numbers []uint32, v uint32) bool {
	for i := range numbers {
		numbers[i] = v
	}
	return v < Limit
}

func readRuns(r *bitio.Reader, numbers []uint32) bool {
	common, otherCount := r.ReadGamma(), r.ReadGamma()
	// This bound makes the work of all the inner lists a small multiple of the outer one's.
	if otherCount > uint32(len(numbers)/4) {
		return false
	}
	runs, others := make([]uint32, otherCount), make([]uint32, otherCount)
	if !Read(r, runs) || !Read(r, others) || !fill(numbers, common) {
		return false
	}
	for i, run := range runs {
		if int(run) >= len(numbers) {
			return false
		}
		numbers[run], numbers = others[i], numbers[run+1:]
	}
	return true
}
