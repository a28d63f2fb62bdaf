package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// A list of numbers (levels, weights, predictor choices) is coded like one lane
// of residuals in a run context: with one code in general and another after a run.

// nextNumber returns the token and value that begin a list, and how many numbers they cover.
func nextNumber(numbers []uint16) (token int, value uint16, n int) {
	if numbers[0] != 0 {
		return kernel.Token(numbers[0]), numbers[0], 1
	}
	for n = 1; n < min(len(numbers), kernel.MaxRun) && numbers[n] == 0; {
		n++
	}
	return firstRunSymbol + kernel.Token(uint16(n%kernel.MaxRun)), uint16(n), n
}

func writeNumbers(w *bitio.Writer, numbers []uint16) {
	var counts [2]tokenCounts
	afterRun := 0
	for rest := numbers; len(rest) > 0; {
		token, _, n := nextNumber(rest)
		counts[afterRun][token]++
		afterRun, rest = token/firstRunSymbol, rest[n:]
	}
	var tables [2]tokenEntries
	for i := range tables {
		var c code
		c.build(&counts[i], escapes{})
		c.write(w, true)
		values, runs := counts[i].used()
		c.fillEncodeTable(tables[i][:], 1, values, runs)
	}
	afterRun = 0
	for rest := numbers; len(rest) > 0; {
		token, value, n := nextNumber(rest)
		entry := tables[afterRun][token]
		w.Write(entry.Bits(value), entry.TotalBits())
		afterRun, rest = token/firstRunSymbol, rest[n:]
	}
}

// readNumbers fills numbers, and reports whether the list is valid.
func readNumbers(r *bitio.Reader, numbers []uint16) bool {
	var tables [2][1 << kernel.CodeBits]kernel.Entry
	for i := range tables {
		var c code
		if !c.read(r, true) {
			return false
		}
		c.fillDecodeTable(&tables[i])
	}
	clear(numbers)
	i, afterRun := 0, uint32(0)
	for i < len(numbers) {
		next := uint32(r.Peek())
		entry := tables[afterRun&1][next%(1<<kernel.CodeBits)]
		r.Skip(entry.TotalBits())
		value := entry.Value(next)
		// Masks, since a branch here would be mispredicted half of the time.
		afterRun = uint32(entry&kernel.RunFlag) / uint32(kernel.RunFlag)
		runMask := -uint16(afterRun)
		numbers[i] = value &^ runMask
		i += max(1, int(value&runMask))
	}
	return i == len(numbers) && !r.Overrun()
}
