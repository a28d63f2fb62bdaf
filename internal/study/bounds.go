package study

import (
	"fmt"
	"slices"
)

// A bound is a proven limit on how far a code can lie above the entropy.
type bound struct {
	formula string
	excess  func(t *Table) float64 // in digits, for each codeword sent with the table
}

// gallagerExcess is Gallager's bound for a Huffman code, or Shannon's where that is lower.
func gallagerExcess(t *Table) float64 {
	return min(float64(slices.Max(t.Counts))/float64(t.Total())+0.086, 1)
}

func huffmanBound(order, block int) *bound {
	formula := "min(p_max + 0.086, 1)"
	if order > 0 {
		formula += ", averaged over the contexts"
	}
	if block > 1 {
		formula += fmt.Sprintf(" / %d", block)
	}
	return &bound{formula, gallagerExcess}
}

// adaptiveBound rests on Milidiú, Laber and Pessoa: apart from spelling out
// new symbols, FGK spends under two bits a symbol more than static Huffman.
func adaptiveBound(symbolBits int) *bound {
	return &bound{"Huffman's + 2 + the new values", func(t *Table) float64 {
		return gallagerExcess(t) + 2 + float64(len(t.Counts)*symbolBits)/float64(t.Total())
	}}
}

// shannonFanoBound is for Fano's method, which splits the sorted symbols as evenly as it can.
var shannonFanoBound = bound{"1 - p_min", func(t *Table) float64 {
	return 1 - float64(slices.Min(t.Counts))/float64(t.Total())
}}

var digitBound = bound{"one digit a codeword", func(*Table) float64 { return 1 }}
