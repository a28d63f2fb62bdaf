package lists

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

const (
	quickBits = 9
	longest   = 32
)

// A decodeTable finds short codewords by their bits, and others by their place in the canonical order.
type decodeTable struct {
	quick   [1 << quickBits]entry
	inOrder []entry
	counts  [longest + 1]int // of codewords, by length
}

// An entry is a phrase. In quick, its length is 0 where the codeword is longer than quickBits.
type entry struct {
	last          uint32
	group, length uint8
}

func readPhrases(r *bitio.Reader, numbers []uint32) bool {
	p, extensions := Precision(r.Read(precisionBits)), int(r.Read(extensionBits))
	first, span := uint64(r.ReadGamma()), uint64(r.ReadGamma())
	last := first + span
	// Each root takes a bit, so a short payload cannot ask for much memory.
	if last >= maxTokens || last > uint64(p.Token(Limit-1)) || span > 8*uint64(len(r.Rest())+1) {
		return false
	}
	d := dictionaries.Get()
	defer dictionaries.Put(d)
	roots := make([]uint32, span+1)
	if !readRoots(r, roots) || !d.grow(p, uint32(first), roots, extensions) {
		return false
	}
	if len(d.firsts) == 1 {
		fill(numbers, d.firsts[0])
	} else {
		d.fillTable()
		d.readWords(r, numbers)
	}
	if last >= 2<<p {
		for i, v := range numbers {
			numbers[i] = v + r.Read(p.rawBits(v))
		}
	}
	return true
}

func (d *dictionary) fillTable() {
	t := &d.table
	*t = decodeTable{inOrder: reuse.Resized(t.inOrder, len(d.lengths))}
	for _, length := range d.lengths {
		t.counts[length]++
	}
	var next [longest + 1]int
	for length := 1; length < longest; length++ {
		next[length+1] = next[length] + t.counts[length]
	}
	for phrase, length := range d.lengths {
		if length == 0 {
			continue
		}
		e := entry{d.firsts[phrase%len(d.firsts)], uint8(phrase / len(d.firsts)), uint8(length)}
		t.inOrder[next[length]] = e
		next[length]++
		if length <= quickBits {
			for i := int(d.words[phrase]); i < len(t.quick); i += 1 << length {
				t.quick[i] = e
			}
		}
	}
}

func (d *dictionary) readWords(r *bitio.Reader, numbers []uint32) {
	for len(numbers) > 0 {
		next := r.Peek()
		e := d.table.quick[next%(1<<quickBits)]
		if e.length == 0 {
			e = d.table.find(uint32(next))
		}
		r.Skip(uint(e.length))
		if e.group != 0 {
			if numbers = numbers[copy(numbers, d.prefixes[e.group]):]; len(numbers) == 0 {
				return
			}
		}
		numbers[0], numbers = e.last, numbers[1:]
	}
}

// find passes over the codewords of each length in turn. The code is complete, so one of them matches.
func (t *decodeTable) find(next uint32) entry {
	rest, index := uint64(bits.Reverse32(next)), 0
	for length := 1; ; length++ {
		shift, count := uint(longest-length)&63, t.counts[length]
		if place := rest >> shift; place < uint64(count) {
			return t.inOrder[index+int(place)]
		}
		rest, index = rest-uint64(count)<<shift, index+count
	}
}
