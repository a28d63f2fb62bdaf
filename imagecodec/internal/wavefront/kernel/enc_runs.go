package kernel

// RunCounts is the state that the run kernels carry from one line to the next:
// a count for each run context and lane. It starts at zero.
type RunCounts [RunContexts][Lanes]uint8

const runStart = ValueTokens // the token of a run whose length is not known yet

// MarkRuns finds the runs of zeros in the first n contexts. Lines go in order.
// A run's first zero becomes a run token and the others NoToken, and the symbol
// that follows a run moves to the context after runs.
func MarkRuns(symbols []Vec, counts *RunCounts, n int) {
	if len(symbols) == 0 || n < 0 || n > RunContexts {
		panic("kernel: wrong run contexts")
	}
	active.markRuns(symbols, counts, n)
}

func markRunsPortable(symbols []Vec, counts *RunCounts, n int) {
	for j := range symbols {
		for i, symbol := range &symbols[j] {
			context, token := symbol%Contexts, symbol>>ContextBits
			if int(context) >= n {
				continue
			}
			zeros := &counts[context][i]
			if token == 0 && *zeros > 0 && *zeros < MaxRun {
				*zeros++
				symbols[j][i] = NoToken<<ContextBits | context
				continue
			}
			if *zeros > 0 {
				context += AfterRun
			}
			*zeros = 0
			if token == 0 {
				token, *zeros = runStart, 1
			}
			symbols[j][i] = token<<ContextBits | context
		}
	}
}

// MeasureRuns completes what [MarkRuns] began. Lines go in reverse order. Each
// run token becomes that of the run's length, and the length replaces its value.
func MeasureRuns(symbols, values []Vec, counts *RunCounts) {
	if len(symbols) == 0 || len(values) < len(symbols) {
		panic("kernel: values do not match symbols")
	}
	active.measureRuns(symbols, values, counts)
}

func measureRunsPortable(symbols, values []Vec, counts *RunCounts) {
	for j := len(symbols) - 1; j >= 0; j-- {
		for i, symbol := range &symbols[j] {
			context, token := symbol%Contexts, symbol>>ContextBits
			following := &counts[context%RunContexts][i]
			switch {
			case token == NoToken && context < RunContexts:
				*following++
			case token == runStart:
				length := uint16(*following + 1)
				*following = 0
				values[j][i] |= length
				symbols[j][i] += uint16(Token(length%MaxRun) << ContextBits)
			}
		}
	}
}
