package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/huffman/adaptive"
	"github.com/imghuff/imghuff/huffman/golomb"
	"github.com/imghuff/imghuff/huffman/tunstall"
)

// A tableCoder codes a message as a student would, by looking rows up in the tables that are shown.
type tableCoder struct {
	code         *Code
	order, block int
}

func (c *Code) lookUp(order, block int) tableCoder { return tableCoder{c, order, block} }

// after returns the table for what follows some symbols, or nil.
func (c tableCoder) after(symbols []uint16) *Table {
	previous := symbols[len(symbols)-c.order:]
	i, found := sort.Find(c.code.tables, func(i int) int { return slices.Compare(previous, c.code.table(i).previous) })
	if !found {
		return nil
	}
	return c.code.table(i)
}

func (c tableCoder) encode(symbols []uint16, limit int) (pieces []piece, err error) {
	for at := 0; at < len(symbols) && len(pieces) < limit; at += c.block {
		p := piece{symbols: symbols[at:min(at+c.block, len(symbols))]}
		if at >= c.order && len(p.symbols) == c.block { // the others are stored with the table
			t, row := c.find(symbols[:at], p.symbols)
			if t == nil {
				return nil, noCodeword{symbols[at-c.order : at], p.symbols}
			}
			p.codeword = t.Codeword(row)
		}
		pieces = append(pieces, p)
	}
	return pieces, nil
}

// noCodeword is the error for symbols that the code was not built for.
type noCodeword struct{ previous, symbols []uint16 }

func (e noCodeword) Error() string { return fmt.Sprint("no codeword for ", e.symbols) }

func (c tableCoder) decode(bits string, stored []uint16) (pieces []piece) {
	var message []uint16
	add := func(p piece) {
		pieces, message, bits = append(pieces, p), append(message, p.symbols...), bits[len(p.codeword):]
	}
	for i := range min(c.order, len(stored)) {
		add(piece{symbols: stored[i : i+1]})
	}
	books := map[string]codebook{}
	// A lone row takes no bits. More such pieces in a row than there are tables go round in a circle.
	for free := 0; len(message) >= c.order && (free <= c.code.tables || len(message) < len(stored)); {
		context := fmt.Sprint(message[len(message)-c.order:])
		if _, ok := books[context]; !ok {
			books[context] = newCodebook(c.after(message))
		}
		p := books[context].read(bits)
		if p.symbols == nil && p.codeword == "" || bits == "" && len(message)+len(p.symbols) > len(stored) {
			break
		}
		if free++; p.codeword != "" {
			free = 0
		}
		add(p)
	}
	if rest := len(stored) % c.block; bits != "" {
		add(piece{codeword: bits})
	} else if rest > 0 && len(message) == len(stored)-rest {
		add(piece{symbols: stored[len(message):]})
	}
	return pieces
}

// A codebook is the rows of a table in the order of their codewords.
type codebook struct {
	table     *Table
	rows      []int
	codewords []string // by row
	shortest  int
}

func newCodebook(t *Table) codebook {
	if t == nil {
		return codebook{}
	}
	b := codebook{table: t, rows: indexes(len(t.Counts)), shortest: slices.Min(t.Lengths)}
	for row := range t.Counts {
		b.codewords = append(b.codewords, t.Codeword(row))
	}
	slices.SortFunc(b.rows, func(i, j int) int { return cmp.Compare(b.codewords[i], b.codewords[j]) })
	return b
}

// read takes digits until they are a codeword, or the start of none.
func (b codebook) read(bits string) piece {
	for n := b.shortest; b.table != nil && n <= len(bits); n++ {
		i, found := slices.BinarySearchFunc(b.rows, bits[:n], func(row int, start string) int { return cmp.Compare(b.codewords[row], start) })
		if found {
			return piece{symbols: b.table.symbols(b.rows[i]), codeword: bits[:n]}
		}
		if i == len(b.rows) || !strings.HasPrefix(b.codewords[b.rows[i]], bits[:n]) {
			return piece{codeword: bits[:n]}
		}
	}
	return piece{codeword: bits}
}

type tunstallCoder struct {
	tableCoder
	dictionary *tunstall.Dictionary
}

func (c tunstallCoder) encode(symbols []uint16, limit int) (pieces []piece, err error) {
	if s := c.code.table(0).source; s.alphabet != nil {
		weights := s.weights()
		if i := slices.IndexFunc(symbols, func(symbol uint16) bool { return int(symbol) >= len(weights) || weights[symbol] == 0 }); i >= 0 {
			return nil, noCodeword{symbols: symbols[i : i+1]}
		}
	}
	words, err := c.dictionary.Parse(symbols)
	for _, word := range words[:min(len(words), limit)] {
		pieces = append(pieces, piece{symbols: c.dictionary.Word(word), codeword: c.dictionary.Codeword(word).String()})
	}
	return pieces, err
}

// A golombCoder is the parameter m. It needs no table, and takes any number.
type golombCoder int

func (m golombCoder) encode(symbols []uint16, limit int) (pieces []piece, _ error) {
	for i, n := range symbols[:min(len(symbols), limit)] {
		pieces = append(pieces, piece{symbols: symbols[i : i+1], codeword: golomb.Codeword(n, int(m)).String()})
	}
	return pieces, nil
}

func (m golombCoder) decode(bits string, _ []uint16) (pieces []piece) {
	for bits != "" {
		// Among the numbers of one quotient, codewords are in increasing order.
		first := (len(bits) - len(strings.TrimLeft(bits, "1"))) * int(m)
		codeword := func(i int) string { return golomb.Codeword(uint16(first+i), int(m)).String() }
		i := sort.Search(max(min(int(m), math.MaxUint16+1-first), 0), func(i int) bool { return codeword(i) > bits }) - 1
		if i < 0 || !strings.HasPrefix(bits, codeword(i)) {
			return append(pieces, piece{codeword: bits})
		}
		pieces, bits = append(pieces, piece{symbols: []uint16{uint16(first + i)}, codeword: codeword(i)}), bits[len(codeword(i)):]
	}
	return pieces
}

type adaptiveCoder struct {
	source *source
	order  int
}

func (c adaptiveCoder) encode(symbols []uint16, limit int) (pieces []piece, err error) {
	err = adaptive.Follow(c.order, func(code adaptive.Context) (uint16, bool) {
		at := len(pieces)
		if at == min(len(symbols), limit) {
			return 0, false
		}
		p := piece{symbols[at : at+1], code.Escape.String(), fmt.Sprintf("%0*b", c.source.symbolBits, symbols[at])}
		if row, seen := slices.BinarySearch(code.Symbols, symbols[at]); seen {
			p.codeword, p.literal = code.Code[row].String(), ""
		}
		pieces = append(pieces, p)
		return symbols[at], true
	})
	return pieces, err
}

func (c adaptiveCoder) decode(bits string, _ []uint16) (pieces []piece) {
	// The code was built with this order, so it is valid.
	_ = adaptive.Follow(c.order, func(code adaptive.Context) (uint16, bool) {
		p, ok := c.read(code, bits)
		if !ok {
			return 0, false
		}
		pieces, bits = append(pieces, p), bits[len(p.codeword)+len(p.literal):]
		return p.symbols[0], true
	})
	if bits != "" {
		pieces = append(pieces, piece{codeword: bits})
	}
	return pieces
}

func (c adaptiveCoder) read(code adaptive.Context, bits string) (p piece, ok bool) {
	for row, codeword := range code.Code {
		if text := codeword.String(); strings.HasPrefix(bits, text) {
			return piece{symbols: code.Symbols[row : row+1], codeword: text}, true
		}
	}
	rest, isNew := strings.CutPrefix(bits, code.Escape.String())
	if !isNew || len(rest) < c.source.symbolBits {
		return p, false
	}
	literal := rest[:c.source.symbolBits]
	symbol, err := strconv.ParseUint(literal, 2, 16)
	ok = err == nil && int(symbol) < c.source.alphabet.Len() && !slices.Contains(code.Symbols, uint16(symbol))
	return piece{[]uint16{uint16(symbol)}, code.Escape.String(), literal}, ok
}
