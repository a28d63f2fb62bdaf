package wavefront

import (
	"bytes"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// The symbols of a code, in canonical order: value tokens, run tokens, and an
// escape for each that is followed by the whole value or length.
const (
	firstRunSymbol = kernel.ValueTokens
	valueEscape    = firstRunSymbol + kernel.RunTokens
	runEscape      = valueEscape + 1
	codeSymbols    = runEscape + 1
)

const (
	absent      = kernel.CodeBits + 1 // in place of a length
	firstLength = 4                   // what the first length of a list is a difference from
	maxGrain    = 13
	runBits     = 8
)

// A word is a symbol that has a codeword. A lone word has length zero.
type word struct{ symbol, length uint8 }

// A code is a complete canonical prefix code, or empty.
type code struct {
	// With a grain above zero the values below 8<<grain share eight tokens. Noisy
	// contexts gain nothing from finer ones, and could not fit them in CodeBits.
	grain      uint
	escapeBits uint
	words      [codeSymbols]word // by symbol
	size       int
}

func (c *code) add(symbol int, length uint8) {
	c.words[c.size] = word{uint8(symbol), length}
	c.size++
}

// meaning returns the least value or run length of a symbol, and its raw bits.
func (c *code) meaning(symbol int) (base uint32, rawBits uint) {
	switch {
	case symbol == valueEscape:
		return 0, c.escapeBits
	case symbol == runEscape:
		return 0, runBits
	case symbol == firstRunSymbol:
		return kernel.MaxRun, 0
	case symbol > firstRunSymbol:
		return kernel.TokenRange(symbol - firstRunSymbol)
	case c.grain == 0:
		return kernel.TokenRange(symbol)
	case symbol < 8:
		return uint32(symbol) << c.grain, c.grain
	}
	return kernel.TokenRange(symbol + c.tokensMerged())
}

// tokensMerged returns how many fewer value symbols there are than tokens.
func (c *code) tokensMerged() int {
	if c.grain == 0 {
		return 0
	}
	return 4*int(c.grain) + 4
}

// symbolOf returns the symbol that covers a value or run token, escapes aside.
func (c *code) symbolOf(token int) int {
	if c.grain == 0 || token >= firstRunSymbol {
		return token
	}
	if symbol := token - c.tokensMerged(); symbol >= 8 {
		return symbol
	}
	base, _ := kernel.TokenRange(token)
	return int(base >> c.grain)
}

func isRun(symbol int) bool { return symbol >= firstRunSymbol && symbol != valueEscape }

// firstCodewords returns the canonical codeword of the first word of each length.
func (c *code) firstCodewords() (next [kernel.CodeBits + 2]uint16) {
	for _, w := range c.words[:c.size] {
		next[w.length+1]++
	}
	for length := 1; length <= kernel.CodeBits; length++ {
		next[length] = (next[length-1] + next[length]) << 1
	}
	return next
}

// reversed puts a codeword's first bit lowest, where the decoder reads.
func reversed(codeword uint16, length uint8) uint16 { return bits.Reverse16(codeword) >> (16 - length) }

// fillDecodeTable sets the entry for every value of the next CodeBits bits, and
// reports whether the code has runs.
func (c *code) fillDecodeTable(table *[1 << kernel.CodeBits]kernel.Entry) (hasRuns bool) {
	// Words go in by length, and the table doubles between lengths.
	var byLength [kernel.CodeBits + 1][codeSymbols]uint8
	var counts [kernel.CodeBits + 1]uint8
	for _, w := range c.words[:c.size] {
		byLength[w.length][counts[w.length]] = w.symbol
		counts[w.length]++
	}
	table[0] = 0
	codeword := uint16(0)
	for length := range uint8(kernel.CodeBits + 1) {
		if length > 0 {
			copy(table[1<<(length-1):], table[:1<<(length-1)])
		}
		for _, symbol := range byLength[length][:counts[length]] {
			base, rawBits := c.meaning(int(symbol))
			entry := kernel.DecodingEntry(base, uint(length), rawBits)
			if isRun(int(symbol)) {
				entry, hasRuns = entry|kernel.RunFlag, true
			}
			table[reversed(codeword, length)] = entry
			codeword++
		}
		codeword <<= 1
	}
	return hasRuns
}

// tokenEntries holds the encoding entry of each value and run token.
type tokenEntries [valueEscape]kernel.Entry

// fillEncodeTable sets table[token×stride] for as many value and run tokens as
// there are counts, and returns the bits that the counts take.
func (c *code) fillEncodeTable(table []kernel.Entry, stride int, values, runs []uint32) (totalBits int) {
	var entries [codeSymbols]kernel.Entry
	var present [codeSymbols]bool
	next := c.firstCodewords()
	for _, w := range c.words[:c.size] {
		base, rawBits := c.meaning(int(w.symbol))
		entries[w.symbol] = kernel.EncodingEntry(reversed(next[w.length], w.length), base, uint(w.length), rawBits)
		present[w.symbol] = true
		next[w.length]++
	}
	fill := func(firstToken int, counts []uint32) {
		escape := entries[escapeFor(firstToken)]
		for i, count := range counts {
			symbol := c.symbolOf(firstToken + i)
			entry := entries[symbol]
			if !present[symbol] {
				entry = escape
			}
			table[(firstToken+i)*stride] = entry
			totalBits += int(count) * int(entry.TotalBits())
		}
	}
	fill(0, values)
	fill(firstRunSymbol, runs)
	return totalBits
}

func escapeFor(symbol int) int {
	if isRun(symbol) {
		return runEscape
	}
	return valueEscape
}

var allAbsent = [codeSymbols]uint8(bytes.Repeat([]byte{absent}, codeSymbols))

// write describes the code. Where runs are not allowed it has none.
func (c *code) write(w *bitio.Writer, runsAllowed bool) {
	w.WriteFlag(c.size > 0)
	if c.size == 0 {
		return
	}
	lengths, values, runs := allAbsent, 0, 0
	for _, word := range c.words[:c.size] {
		lengths[word.symbol] = word.length
		switch symbol := int(word.symbol); {
		case symbol < firstRunSymbol:
			values = symbol + 1
		case symbol < valueEscape:
			runs = symbol + 1 - firstRunSymbol
		}
	}
	w.WriteGamma(uint32(c.grain))
	writeLengths(w, lengths[:values])
	if runsAllowed {
		writeLengths(w, lengths[firstRunSymbol:][:runs])
	}
	w.Write(uint32(lengths[valueEscape]), 4)
	if lengths[valueEscape] != absent {
		w.Write(uint32(c.escapeBits-1), 4)
	}
	if runsAllowed {
		w.Write(uint32(lengths[runEscape]), 4)
	}
}

func writeLengths(w *bitio.Writer, lengths []uint8) {
	w.Write(uint32(len(lengths)), 7)
	previous := uint8(firstLength)
	for _, length := range lengths {
		// Lengths mostly grow, so a step up gets the shorter unary number.
		zeros := uint(fold(int16(previous) - int16(length)))
		w.Write(1<<zeros, zeros+1)
		previous = length
	}
}

// read undoes write, and reports whether the code is valid.
func (c *code) read(r *bitio.Reader, runsAllowed bool) bool {
	c.size = 0
	if !r.ReadFlag() {
		return true
	}
	c.grain = uint(r.ReadGamma())
	if c.grain > maxGrain {
		return false
	}
	if !c.readLengths(r, 0, kernel.ValueTokens-c.tokensMerged()) {
		return false
	}
	if runsAllowed && !c.readLengths(r, firstRunSymbol, kernel.RunTokens) {
		return false
	}
	length := r.Read(4)
	if length != absent {
		c.add(valueEscape, uint8(length))
		c.escapeBits = uint(r.Read(4)) + 1
	}
	if runsAllowed {
		length := r.Read(4)
		if length != absent {
			c.add(runEscape, uint8(length))
		}
	}
	return c.complete()
}

func (c *code) readLengths(r *bitio.Reader, firstSymbol, limit int) bool {
	count, length := int(r.Read(7)), int16(firstLength)
	if count > limit {
		return false
	}
	for i := range count {
		zeros := bits.TrailingZeros64(r.Peek())
		r.Skip(uint(zeros) + 1)
		length -= unfold(uint16(zeros))
		if length < 0 || length > absent {
			return false
		}
		if length != absent {
			c.add(firstSymbol+i, uint8(length))
		}
	}
	return true
}

func (c *code) complete() bool {
	space := 0
	for _, w := range c.words[:c.size] {
		if w.length > kernel.CodeBits {
			return false
		}
		space += 1 << (kernel.CodeBits - w.length)
	}
	return space == 1<<kernel.CodeBits
}

// fold maps 0, −1, 1, −2, … to 0, 1, 2, 3, …
func fold(v int16) uint16   { return uint16(v<<1 ^ v>>15) }
func unfold(u uint16) int16 { return int16(u>>1) ^ -int16(u&1) }
