package packbits

// A Rule says what becomes of a pair of equal bytes, which is where writers differ. The numbers are stored in files.
type Rule int

// The rules.
const (
	PairsBetweenSingles Rule = iota // a pair joins a literal only if a single byte follows, as in libtiff
	PairsInLiterals                 // a pair does not end a literal
	PairsAreRuns
	PairsAreLiteral
	Rules // how many there are
)

// Lookahead is how many bytes Header looks at.
const Lookahead = Longest + 4

// Header returns the header of the first packet for data, which is not empty, for a writer whose packets are at most so long.
func (r Rule) Header(data []byte, longest int) byte {
	limit := min(len(data), longest)
	n := 1
	for n < limit && data[n] == data[0] {
		n++
	}
	if n > 2 || n == 2 && r != PairsAreLiteral {
		return byte(1 - n)
	}
	pairAt := func(i int) bool { return i+1 < len(data) && data[i] == data[i+1] }
	for ; n < limit; n++ {
		if !pairAt(n) {
			continue
		}
		if pairAt(n+1) || r == PairsAreRuns || r == PairsBetweenSingles && (n+2 > longest || n+2 == len(data) || pairAt(n+2)) {
			break
		}
	}
	return byte(n - 1)
}
