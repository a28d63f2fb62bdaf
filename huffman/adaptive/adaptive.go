// Package adaptive is one-pass Huffman coding by the algorithm of Faller,
// Gallager and Knuth (FGK). There is no table: encoder and decoder start from
// an empty tree and update it in place after each symbol.
//
// A symbol's first occurrence is sent as an escape codeword and a literal. An
// order above 0 keeps a tree for each context of that many earlier symbols;
// zeros stand in for the symbols before the first.
package adaptive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/huffman/internal/bitstream"
	"github.com/imghuff/imghuff/huffman/internal/intern"
)

// MaxOrder is the most symbols that a context can have.
const MaxOrder = intern.MaxSymbols

var errRepeatedLiteral = errors.New("the coded data introduces a symbol twice")

// Encode codes the symbols, each of which must fit in literalBits, 1 to 16.
func Encode(symbols []uint16, order, literalBits int) (huffman.Bits, error) {
	m, err := newModel(len(symbols), order)
	if err := cmp.Or(err, checkLiteralBits(literalBits)); err != nil {
		return huffman.Bits{}, err
	}
	var w bitstream.Writer
	for _, symbol := range symbols {
		position := m.current.find(symbol)
		word := m.current.codeword(position)
		w.WriteLong(word.Value, word.Len)
		if position == m.current.escape() {
			if symbol>>literalBits != 0 {
				return huffman.Bits{}, fmt.Errorf("adaptive: symbol %d does not fit in %d bits", symbol, literalBits)
			}
			w.Write(uint32(symbol), literalBits)
		}
		m.update(symbol, position)
	}
	return huffman.Bits(w.Finish()), nil
}

// Decode fills dst, which must have the message's length, from the result of
// [Encode] with the same order and literalBits. Any input is safe: time and
// memory follow len(dst).
func Decode(dst []uint16, data []byte, order, literalBits int) error {
	m, err := newModel(len(dst), order)
	if err := cmp.Or(err, checkLiteralBits(literalBits)); err != nil {
		return err
	}
	r := bitstream.NewReader(data)
	for i := range dst {
		t := m.current
		position := t.read(r)
		isNew := position == t.escape()
		if isNew {
			dst[i] = uint16(r.Read(literalBits))
		} else {
			dst[i] = t.nodes[position].symbol
		}
		if r.Overrun() {
			return bitstream.ErrShort
		}
		if isNew && t.find(dst[i]) != position {
			return errRepeatedLiteral
		}
		m.update(dst[i], position)
	}
	return r.Close()
}

func checkLiteralBits(literalBits int) error {
	if literalBits < 1 || literalBits > 16 {
		return fmt.Errorf("adaptive: literals of %d bits are outside 1 to 16", literalBits)
	}
	return nil
}

// A Context is a run of symbols with the code for what follows it.
type Context struct {
	Previous []uint16         // oldest first
	Symbols  []uint16         // those that have followed, in increasing order
	Counts   []uint64         // of each of Symbols
	Code     huffman.Code     // for each of Symbols
	Escape   huffman.Codeword // for any other symbol
}

// Contexts returns the codes that [Encode] has reached after the last symbol,
// sorted by context.
func Contexts(symbols []uint16, order int) ([]Context, error) {
	m, err := newModel(len(symbols), order)
	if err != nil {
		return nil, err
	}
	for _, symbol := range symbols {
		m.update(symbol, m.current.find(symbol))
	}
	contexts := make([]Context, 0, len(m.contexts.Keys))
	for context, key := range m.contexts.Keys {
		if t := m.tree(context); len(t.nodes) > 0 {
			contexts = append(contexts, describe(t, intern.Unpack(key, order)))
		}
	}
	slices.SortFunc(contexts, func(a, b Context) int { return slices.Compare(a.Previous, b.Previous) })
	return contexts, nil
}

// Follow runs the coder one symbol at a time, to show its work. It gives next
// the code that is in force, and counts the symbol that next returns, until
// next reports that there is none.
func Follow(order int, next func(Context) (symbol uint16, ok bool)) error {
	m, err := newModel(0, order)
	if err != nil {
		return err
	}
	for {
		symbol, ok := next(describe(m.current, intern.Unpack(m.key, order)))
		if !ok {
			return nil
		}
		m.update(symbol, m.current.find(symbol))
	}
}

func describe(t *tree, previous []uint16) Context {
	c := Context{Previous: previous, Escape: t.codeword(t.escape())}
	for _, n := range t.nodes {
		if n.child == symbolLeaf {
			c.Symbols = append(c.Symbols, n.symbol)
		}
	}
	slices.Sort(c.Symbols)
	for _, symbol := range c.Symbols {
		position := t.find(symbol)
		c.Counts = append(c.Counts, uint64(t.nodes[position].weight))
		c.Code = append(c.Code, t.codeword(position))
	}
	return c
}
