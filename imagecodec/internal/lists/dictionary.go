package lists

import (
	"math"
	"math/bits"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

const (
	extensionBits = 5
	maxExtensions = 1<<extensionBits - 1
	maxAdded      = 4096 // phrases, by all the extensions together
	maxRoot       = 1 << 12

	certain = 1 << 30
	// leastChance keeps codewords to 32 bits.
	leastChance = certain >> 20
)

// A dictionary is a tree of phrases with a Huffman code over its leaves. Only
// the tokens' weights are stored: both sides grow the same tree from them, as
// Tunstall does, by extending the likeliest phrase with every token.
//
// With S tokens in use, phrase g×S + s is the prefix of group g and then token s.
type dictionary struct {
	firsts   []uint32   // the least number of each token in use
	prefixes [][]uint32 // by group, as least numbers
	chances  []uint64   // by phrase; 0 for one that is extended
	groupOf  []uint8    // by phrase: the group that extends it, or 0
	lengths  []int
	words    []uint32 // first bit lowest

	indexOf []uint16 // by token, for the encoder
	table   decodeTable
}

var dictionaries reuse.Pool[dictionary]

// rootOf returns what is stored of a count. Chance moves every count's square root by about the same amount.
func rootOf(count uint32) int { return int(math.Sqrt(float64(count)) + 0.5) }

// grow builds the dictionary from the roots of consecutive tokens. It reports whether they are valid.
func (d *dictionary) grow(p Precision, firstToken uint32, roots []uint32, extensions int) bool {
	d.firsts, d.chances = d.firsts[:0], d.chances[:0]
	total := uint64(0)
	for i, root := range roots {
		if weight := uint64(root) * uint64(root); weight > 0 {
			d.firsts, d.chances = append(d.firsts, p.first(firstToken+uint32(i))), append(d.chances, weight)
			total += weight
		}
	}
	size := len(d.firsts)
	if size == 0 || extensions*size > maxAdded {
		return false
	}
	for i, weight := range d.chances {
		d.chances[i] = max(weight*certain/total, leastChance)
	}
	d.prefixes = append(d.prefixes[:0], nil)
	d.groupOf = reuse.Resized(d.groupOf, (1+extensions)*size)
	clear(d.groupOf)
	for range extensions {
		d.extend(d.likeliest())
	}
	for phrase, group := range d.groupOf {
		if group != 0 {
			d.chances[phrase] = 0
		}
	}
	return d.assignWords()
}

func (d *dictionary) likeliest() (best int) {
	most := uint64(0)
	for phrase, chance := range d.chances {
		if chance > most && d.groupOf[phrase] == 0 {
			best, most = phrase, chance
		}
	}
	return best
}

func (d *dictionary) extend(phrase int) {
	size := len(d.firsts)
	for _, chance := range d.chances[:size] {
		d.chances = append(d.chances, max(d.chances[phrase]*chance/certain, leastChance))
	}
	prefix := d.prefixes[phrase/size]
	d.groupOf[phrase] = uint8(len(d.prefixes))
	d.prefixes = append(d.prefixes, append(prefix[:len(prefix):len(prefix)], d.firsts[phrase%size]))
}

func (d *dictionary) assignWords() bool {
	d.lengths = huffman.Lengths(d.chances)
	words, err := huffman.Canonical(d.lengths)
	d.words = reuse.Resized(d.words, len(words))
	for phrase, word := range words {
		d.words[phrase] = bits.Reverse32(uint32(word.Value)) >> (32 - d.lengths[phrase])
	}
	return err == nil
}

// The change from one root to the next has as many raw bits as the change before suggests.
func rawBitsAfter(change uint32) uint { return uint(bits.Len32(change >> 2)) }

func writeRoots(w *bitio.Writer, roots []uint32) {
	last, raw := uint32(0), uint(0)
	for _, root := range roots {
		change := levels.Fold(int(root) - int(last))
		w.WriteGamma(change >> raw)
		w.Write(change&(1<<raw-1), raw)
		last, raw = root, rawBitsAfter(change)
	}
}

func readRoots(r *bitio.Reader, roots []uint32) bool {
	last, raw := 0, uint(0)
	for i := range roots {
		high := r.ReadGamma()
		change := high<<raw | r.Read(raw)
		last += levels.Unfold(change)
		if high > 2*maxRoot || last < 0 || last > maxRoot || r.Overrun() {
			return false
		}
		roots[i], raw = uint32(last), rawBitsAfter(change)
	}
	return true
}
