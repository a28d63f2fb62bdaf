package typed

import (
	"math/big"
	"strings"
)

// narrow replaces the full-width digits and signs of East Asian keyboards.
func narrow(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, text)
}

var (
	spacedThousands = pattern(`^\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`)
	commaThousands  = pattern(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointThousands  = pattern(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
)

// plainNumbers rewrites decimal commas and grouped thousands. In 1,234 the comma
// could be either, so some other number of the table has to show which.
func plainNumbers(entries []Entry, separator rune) error {
	var mark string // the decimal one
	var unclear *Entry
	for i := range entries {
		e := &entries[i]
		if spacedThousands().MatchString(e.Value) {
			e.Value = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "").Replace(e.Value)
		}
		commas, points := strings.Count(e.Value, ","), strings.Count(e.Value, ".")
		byComma, byPoint := commaThousands().MatchString(e.Value), pointThousands().MatchString(e.Value)
		var shown string
		switch {
		case commas+points == 0:
			continue
		case commas+points == 1 && (byComma || byPoint && separator == ';'):
			unclear = e
			continue
		case byComma || commas == 0 && points == 1:
			shown = "."
		case byPoint || commas == 1 && points == 0:
			shown = ","
		default:
			continue // it is no number, as the caller will find
		}
		if mark != "" && mark != shown {
			return e.Errorf("%s has another decimal mark than the numbers above it", e.Value)
		}
		mark = shown
	}
	if mark == "" && unclear != nil {
		return unclear.Errorf("%s could be a decimal or thousands; leave the mark out, or add a 0 to a decimal", unclear.Value)
	}
	for i, e := range entries {
		if mark == "," {
			entries[i].Value = strings.NewReplacer(".", "", ",", ".").Replace(e.Value)
		} else if commaThousands().MatchString(e.Value) {
			entries[i].Value = strings.ReplaceAll(e.Value, ",", "")
		}
	}
	return nil
}

// withoutTotal drops a last row that is named as the sum of the others, and is that to within rounding.
func withoutTotal(entries []Entry) []Entry {
	rest, last := entries[:len(entries)-1], entries[len(entries)-1]
	total, ok := parseWeight(last.Value)
	if !ok || !totalName().MatchString(last.Name) {
		return entries
	}
	gap := new(big.Rat).Set(total)
	for _, entry := range rest {
		if weight, ok := parseWeight(entry.Value); ok {
			gap.Sub(gap, weight)
		}
	}
	if gap.Mul(gap.Abs(gap), big.NewRat(20, 1)).Cmp(total) > 0 {
		return entries
	}
	return rest
}
