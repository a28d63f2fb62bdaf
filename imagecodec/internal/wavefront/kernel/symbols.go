package kernel

import "math/bits"

// A symbol is a token and the context that it is coded in: token<<ContextBits | context.
const (
	ContextBits = 5
	Contexts    = 1 << ContextBits
	// RunContexts is how many of the quietest contexts may code runs of zeros.
	RunContexts = 4
	// ActivityContexts is how many contexts a pixel can have.
	ActivityContexts = 27
	// AfterRun is added to a context for the first symbol after one of its runs.
	AfterRun = Contexts - RunContexts

	// ValueTokens stand for residuals. The RunTokens that follow stand for run lengths.
	ValueTokens = 64
	RunTokens   = 32
	// NoToken marks a step that spends no bits: within a run, or outside the tile.
	NoToken = 127
	Symbols = (NoToken + 1) * Contexts

	// MaxRun is the longest run. Flat areas consist of it, so it has run token 0 to itself.
	MaxRun = 255

	outside = NoToken<<ContextBits | ActivityContexts
)

// Token returns the token of a value: the value itself below 16, and above that
// one of four for each octave.
func Token(v uint16) int {
	if v < 16 {
		return int(v)
	}
	n := bits.Len16(v)
	return 4*n - 8 + int(v>>(n-3))
}

// TokenRange returns a token's least value and the number of raw bits that follow it.
func TokenRange(token int) (base uint32, rawBits uint) {
	if token < 16 {
		return uint32(token), 0
	}
	rawBits = uint(token/4 - 2)
	return uint32(4+token%4) << rawBits, rawBits
}
