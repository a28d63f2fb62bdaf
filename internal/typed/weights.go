package typed

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// Weights are typed numbers as whole multiples of one unit, so that equal sums tie exactly.
type Weights struct {
	Units []uint64
	// Scale is how many units make a typed 1. It is zero if the weights are plain counts.
	Scale float64
	Note  string // if they look like probabilities and do not sum to 1
}

// unitBits limits the sum of the units, which leaves room to multiply it by a length.
const unitBits = 48

var (
	decimal  = pattern(`^\+?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?$`)
	tidySign = strings.NewReplacer("−", "-", "⁄", "/")
)

// parseWeight reads 45, 0.45, 45% or 9/20.
func parseWeight(text string) (weight *big.Rat, ok bool) {
	text, isPercentage := strings.CutSuffix(tidySign.Replace(narrow(text)), "%")
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	var parts [2]big.Rat
	for i, part := range []string{top, bottom} {
		if part = strings.TrimSpace(part); !decimal().MatchString(part) {
			return nil, false
		}
		parts[i].SetString(part)
	}
	if parts[1].Sign() == 0 {
		return nil, false
	}
	if isPercentage {
		parts[1].Mul(&parts[1], big.NewRat(100, 1))
	}
	return new(big.Rat).Quo(&parts[0], &parts[1]), true
}

// ParseWeights reads counts, decimals, percentages and fractions.
func ParseWeights(entries []Entry) (*Weights, error) {
	var exact []*big.Rat
	sum, areCounts := new(big.Rat), true
	for _, entry := range entries {
		weight, ok := parseWeight(entry.Value)
		if !ok {
			return nil, entry.Errorf("the weight of %q is %q; write a number that is not negative, such as 45, 0.45, 45%% or 9/20", entry.Name, entry.Value)
		}
		exact, areCounts = append(exact, weight), areCounts && weight.IsInt() && !strings.HasSuffix(entry.Value, "%")
		sum.Add(sum, weight)
	}
	if sum.Sign() == 0 {
		return nil, errors.New("all weights are zero")
	}
	w := InUnits(exact)
	if areCounts && w.Scale == 1 {
		w.Scale = 0
	}
	if total, _ := sum.Float64(); !areCounts && sum.Cmp(big.NewRat(1, 1)) != 0 {
		w.Note = fmt.Sprintf("The weights sum to %.12g, not 1. Each probability is a weight divided by that sum.", total)
	}
	return w, nil
}

// InUnits scales weights to whole numbers. It rounds, though never down to
// zero, only if their common denominator is too large.
func InUnits(exact []*big.Rat) *Weights {
	sum, scale := new(big.Rat), big.NewRat(1, 1)
	for _, weight := range exact {
		sum.Add(sum, weight)
		scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(weight, scale).Denom()))
	}
	if finest := new(big.Rat).Quo(big.NewRat(1<<unitBits, 1), sum); scale.Cmp(finest) > 0 {
		scale = finest
	}
	w := &Weights{}
	w.Scale, _ = scale.Float64()
	for _, weight := range exact {
		units, _ := new(big.Rat).Mul(weight, scale).Float64()
		w.Units = append(w.Units, max(uint64(units+0.5), uint64(weight.Sign())))
	}
	return w
}
