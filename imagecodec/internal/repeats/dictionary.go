package repeats

import (
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	maxEntries  = 255
	escapeBytes = 2
)

// A dictionary gives one-byte symbols to the commonest 16-bit residuals, however
// far apart they lie. Any symbol past its entries is an escape.
type dictionary struct {
	entries [256]uint16 // in rising order
	size    int

	counts   [1 << 16]uint32
	symbolOf [1 << 16]uint8
	ranking  []uint64
}

func (d *dictionary) fit(residuals []uint16) {
	clear(d.counts[:])
	for _, r := range residuals {
		d.counts[r]++
	}
	d.ranking = d.ranking[:0]
	for r, count := range &d.counts {
		if count > 1 {
			d.ranking = append(d.ranking, uint64(count)<<16|uint64(r))
		}
	}
	slices.Sort(d.ranking)
	d.size = min(len(d.ranking), maxEntries)
	for i, ranked := range d.ranking[len(d.ranking)-d.size:] {
		d.entries[i] = uint16(ranked)
	}
	slices.Sort(d.entries[:d.size])
	for r := range d.symbolOf {
		d.symbolOf[r] = maxEntries
	}
	for symbol, r := range d.entries[:d.size] {
		d.symbolOf[r] = uint8(symbol)
	}
}

func (d *dictionary) write(w *bitio.Writer) {
	w.Write(uint32(d.size), 8)
	next := uint32(0)
	for _, r := range d.entries[:d.size] {
		w.WriteGamma(uint32(r) - next)
		next = uint32(r) + 1
	}
}

func (d *dictionary) read(r *bitio.Reader) error {
	d.size = int(r.Read(8))
	next := uint64(0)
	for i := range d.size {
		next += uint64(r.ReadGamma())
		d.entries[i] = uint16(next)
		next++
	}
	if next > 1<<16 {
		return raster.FormatError("repeats tile has a damaged dictionary")
	}
	return nil
}

// encode stores the residuals' symbols, and appends to escaped those without one.
func (d *dictionary) encode(escaped, symbols []byte, residuals []uint16) []byte {
	symbols = symbols[:len(residuals)]
	for x, r := range residuals {
		symbol := d.symbolOf[r]
		symbols[x] = symbol
		if symbol == maxEntries {
			escaped = binary.BigEndian.AppendUint16(escaped, r)
		}
	}
	return escaped
}

// decode undoes encode. It returns the rest of escaped, or false if that ran out.
// On its own, its loop has the registers to itself.
//
//go:noinline
func (d *dictionary) decode(residuals []uint16, symbols, escaped []byte) ([]byte, bool) {
	residuals, size, taken := residuals[:len(symbols)], d.size, 0
	for x, symbol := range symbols {
		residuals[x] = d.entries[symbol]
		if int(symbol) >= size {
			if len(escaped)-taken < escapeBytes {
				return nil, false
			}
			residuals[x] = binary.BigEndian.Uint16(escaped[taken:])
			taken += escapeBytes
		}
	}
	return escaped[taken:], true
}
