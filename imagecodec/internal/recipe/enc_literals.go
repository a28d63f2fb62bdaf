package recipe

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"slices"
)

const (
	// minKnown is the fewest bytes that an operation says more briefly than a literal.
	minKnown = 12
	// minProgression is the fewest numbers in one.
	minProgression = 6
	// searchBudget bounds the bytes that are looked through for one literal.
	searchBudget = 1 << 28
)

// A shorthand is an operation that stands for a stretch of a literal.
type shorthand struct {
	start, length int
	op            []byte
}

func (w *Writer) literals(r *io.SectionReader) { w.literalsFrom(r, 0) }

// literalsFrom writes r from an offset on. What the pages say already is not stored again.
func (w *Writer) literalsFrom(r *io.SectionReader, offset int64) {
	if offset == r.Size() {
		return
	}
	piece := int64(maxOperand)
	for _, m := range w.metadata {
		if m != nil {
			piece = max(piece, 2*metadataSize(m)) // so that few quotations are cut in two
		}
	}
	for ; offset < r.Size() && w.err == nil; offset += piece {
		data, done := w.read(r, offset, min(piece, r.Size()-offset)), 0
		for _, s := range w.shorthands(data) {
			if s.start >= done && w.spend(int64(s.length)) {
				w.literal(data[done:s.start])
				w.op(s.op[0], s.op[1:])
				done = s.start + s.length
			}
		}
		w.literal(data[done:])
	}
}

func (w *Writer) literal(data []byte) {
	for piece := range slices.Chunk(data, maxOperand) {
		w.op(opLiteral, piece, uint64(len(piece)))
	}
}

// shorthands returns the candidates in order, and the longer first of two that start together.
func (w *Writer) shorthands(data []byte) []shorthand {
	if w.metadata[firstPage] == nil || len(data) < minKnown {
		return nil
	}
	s := search{data: data, budget: searchBudget}
	s.quotations(&w.known)
	s.extentTables(&w.known)
	if len(data) < maxOperand { // longer stretches are other data, not tables
		s.progressions()
	}
	slices.SortStableFunc(s.found, func(a, b shorthand) int { return cmp.Or(a.start-b.start, b.length-a.length) })
	return s.found
}

type search struct {
	data   []byte
	budget int
	found  []shorthand
}

func (s *search) worthTrying(length int) bool {
	return length >= minKnown && length <= len(s.data) && s.budget > 0
}

// try looks for the bytes that an operation makes.
func (s *search) try(made []byte, op byte, operands ...uint64) bool {
	s.budget -= len(s.data)
	start := bytes.Index(s.data, made)
	if start >= 0 {
		s.found = append(s.found, shorthand{start, len(made), appendOp(nil, op, operands...)})
	}
	return start >= 0
}

type entryForm struct{ skip, swap int }

// tiffWordSizes has, for each TIFF type, the bytes that a little-endian file reverses.
var tiffWordSizes = [...]int{3: 2, 4: 4, 5: 4, 8: 2, 9: 4, 10: 4, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8}

// entryForms returns the ways in which a file can have an entry: as it is, or without the two
// bytes of a TIFF tag's type, in either byte order. Another word size could match
// round numbers a few bytes off, and so spoil the next quotation.
func entryForms(entry []byte) []entryForm {
	if len(entry) > 2 && entry[0] == 0 && int(entry[1]) < len(tiffWordSizes) && tiffWordSizes[entry[1]] > 0 {
		return []entryForm{{0, 1}, {2, 1}, {2, tiffWordSizes[entry[1]]}}
	}
	return []entryForm{{0, 1}, {2, 1}}
}

func (s *search) quotations(k *known) {
	for page, m := range k.metadata {
		if m == nil || slices.Index(k.metadata[:], m) < page {
			continue
		}
		for item := range len(m.Entries) + 1 {
			entry := quotable(m, item)
			for _, form := range entryForms(entry) {
				length := len(entry) - form.skip
				if s.worthTrying(length) && length%form.swap == 0 &&
					s.try(swapped(entry[form.skip:], form.swap), opQuote, uint64(page), uint64(item), uint64(form.skip), uint64(form.swap)) {
					break
				}
			}
		}
	}
}

func (s *search) extentTables(k *known) {
	for column := range 2 {
		for _, form := range [...]numberForm{4 + littleEndian, 4, 2 + littleEndian, 2, 8 + littleEndian, 8} {
			if s.worthTrying(len(k.extents)*form.width()) && s.try(k.extentTable(column, form), opExtents, uint64(column), uint64(form)) {
				break
			}
		}
	}
}

func (s *search) progressions() {
	for _, form := range [...]numberForm{4 + littleEndian, 4, 8 + littleEndian, 8} {
		width := form.width()
		for start := 0; start+minProgression*width <= len(s.data); start++ {
			first := form.at(s.data, start)
			step := form.at(s.data, start+width) - first
			count := 2
			for step != 0 && start+(count+1)*width <= len(s.data) && form.at(s.data, start+count*width) == first+uint64(count)*step {
				count++
			}
			if count >= minProgression {
				s.found = append(s.found, shorthand{start, count * width, appendOp(nil, opProgression, uint64(form), uint64(count), first, step)})
				start += count*width - 1
			}
		}
	}
}

// at reads a number of four or eight bytes.
func (f numberForm) at(data []byte, offset int) uint64 {
	switch f {
	case 4 + littleEndian:
		return uint64(binary.LittleEndian.Uint32(data[offset:]))
	case 4:
		return uint64(binary.BigEndian.Uint32(data[offset:]))
	case 8 + littleEndian:
		return binary.LittleEndian.Uint64(data[offset:])
	}
	return binary.BigEndian.Uint64(data[offset:])
}
