package study

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/internal/typed"
)

// The ways to deal out canonical codewords.
const (
	Deflate   = "deflate"    // the shortest start at zero
	FirstCode = "first-code" // the longest start at zero
)

// A LengthRow is what a canonical decoder keeps for one length.
type LengthRow struct {
	Length  int      `json:"length"`
	Count   int      `json:"count"`
	First   uint64   `json:"first"`
	Symbols []string `json:"symbols"`
}

func canonical(lengths []int, convention string) (huffman.Code, error) {
	if convention != FirstCode {
		return huffman.Canonical(lengths)
	}
	code, err := huffman.NewFirstCode(lengths)
	if err != nil {
		return nil, err
	}
	return code.Code(), nil
}

// codewordsFor replaces each entry's length by its canonical codeword, which is empty for a length of 0.
func codewordsFor(entries []typed.Entry, convention string) ([]LengthRow, error) {
	const longest = 64
	lengths := make([]int, len(entries))
	for i, entry := range entries {
		length, err := strconv.Atoi(entry.Value)
		if err != nil || length < 0 || length > longest {
			return nil, entry.Errorf("the length of %q is %q, not a whole number from 0 to %d", entry.Name, entry.Value, longest)
		}
		lengths[i] = length
	}
	rows := make([]LengthRow, slices.Max(lengths))
	if len(rows) == 0 {
		return nil, errors.New("all lengths are zero")
	}
	for i := range rows {
		rows[i] = LengthRow{Length: i + 1, Symbols: []string{}}
	}
	for i, length := range lengths {
		if length > 0 {
			rows[length-1].Count++
			rows[length-1].Symbols = append(rows[length-1].Symbols, entries[i].Name)
		}
	}
	if err := checkKraft(rows); err != nil {
		return nil, err
	}
	code, err := canonical(lengths, convention)
	if err != nil {
		return nil, err
	}
	for i := range entries {
		entries[i].Value = code[i].String()
	}
	// Lengths that no symbol has need their first value too, which the codewords do not show.
	for i := 1; i < len(rows); i++ {
		if k := len(rows) - i; convention == FirstCode {
			rows[k-1].First = (rows[k].First + uint64(rows[k].Count) + 1) / 2
		} else {
			rows[i].First = 2 * (rows[i-1].First + uint64(rows[i-1].Count))
		}
	}
	return rows, nil
}

func checkKraft(rows []LengthRow) error {
	var terms []string
	sum := new(big.Rat)
	for _, row := range rows {
		if places := new(big.Int).Lsh(big.NewInt(1), uint(row.Length)); row.Count > 0 {
			terms = append(terms, fmt.Sprintf("%d/%v", row.Count, places))
			sum.Add(sum, new(big.Rat).SetFrac(big.NewInt(int64(row.Count)), places))
		}
	}
	if sum.Cmp(big.NewRat(1, 1)) <= 0 {
		return nil
	}
	return fmt.Errorf("no prefix code has these lengths: a codeword of k bits takes 1/2^k of the tree, and the Kraft sum %s = %s is above 1",
		strings.Join(terms, " + "), sum.RatString())
}

// checkCodewords tidies the entries' codewords, and fails unless they are a prefix code.
func checkCodewords(entries []typed.Entry, arity int) (err error) {
	for i, entry := range entries {
		if entries[i].Value, err = typed.ParseDigits(entry.Value, arity); err != nil {
			return entry.Errorf("the codeword of %q: %v", entry.Name, err)
		}
		if entries[i].Value == "" {
			return entry.Errorf("the codeword of %q is empty", entry.Name)
		}
	}
	// In sorted order, a codeword comes just before those that it starts.
	sorted := slices.SortedStableFunc(slices.Values(entries), func(a, b typed.Entry) int { return cmp.Compare(a.Value, b.Value) })
	for i, long := range sorted[1:] {
		short := sorted[i]
		if short.Value == long.Value {
			return fmt.Errorf("the code is not prefix-free: %q and %q have the same codeword, %s", short.Name, long.Name, short.Value)
		}
		if strings.HasPrefix(long.Value, short.Value) {
			return fmt.Errorf("the code is not prefix-free: %s (%q) is a prefix of %s (%q), so after %[1]s a decoder cannot tell whether to stop or to read on",
				short.Value, short.Name, long.Value, long.Name)
		}
	}
	return nil
}

// givenCode has a row for each codeword, whether the source uses it or not. The entries are the alphabet's first symbols.
func givenCode(s *source, entries []typed.Entry, isCanonical bool) (*Code, error) {
	var symbols []uint16
	var codewords []string
	for symbol, entry := range entries {
		if entry.Value != "" {
			symbols, codewords = append(symbols, uint16(symbol)), append(codewords, entry.Value)
		}
	}
	t := s.contextTable(nil, symbols, make([]uint64, len(symbols)), nil)
	t.setCodewords(codewords)
	t.scale = s.scale
	for _, bin := range s.histogram {
		row, found := slices.BinarySearch(symbols, bin.Symbol)
		if !found {
			return nil, noCodeword{symbols: []uint16{bin.Symbol}}
		}
		t.Counts[row] = bin.Count
	}
	code := singleTableCode("Given code", s, t)
	if code.Canonical = isCanonical; isCanonical {
		code.Title = "Canonical code"
	}
	return code, nil
}
