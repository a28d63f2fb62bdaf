package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

// The run kernels work on bytes, so that a whole step fits in two registers.

func loadSymbols(step address) (tokens, contexts vector) {
	symbols := whole.load(step)
	return shrn(symbols, kernel.ContextBits), and(lowBytes(symbols), each8(kernel.Contexts-1))
}

// storeSymbols spoils the contexts.
func storeSymbols(step address, tokens, contexts vector) {
	sli(contexts, tokens, kernel.ContextBits)
	store(step, zip(contexts, ushr(tokens, 8-kernel.ContextBits)))
}

// runCounts is the parameter counts, a kernel.RunCounts, in registers.
type runCounts struct{ vector }

func loadCounts() runCounts {
	return runCounts{load(param("counts").at(0), 2*kernel.RunContexts).as(lanes8)}
}

func (c runCounts) save() { store(param("counts").at(0), c.vector) }

// pick returns each lane's count in its own context, or zero if that has none.
func (c runCounts) pick(contexts vector) vector {
	picked := and(c.half(0), isZero(contexts))
	for context := 1; context < kernel.RunContexts; context++ {
		bit(picked, c.half(context), cmeq(contexts, each8(uint8(context))))
	}
	return picked
}

// update replaces what pick returns.
func (c runCounts) update(contexts, counts vector) {
	for context := range kernel.RunContexts {
		bit(c.half(context), counts, cmeq(contexts, each8(uint8(context))))
	}
}

func markRuns() {
	function("markRunsNEON", func() {
		step, remaining := param("symbols_base"), param("symbols_len")
		n, counts := dup(param("n"), lanes8), loadCounts()
		repeat("step", func() branch {
			tokens, contexts := loadSymbols(step.at(0))
			enabled := cmhi(n, contexts)
			zero, owner := and(isZero(tokens), enabled), orr(contexts, isZero(enabled))
			count := counts.pick(owner)
			inRun := cmtst(count, count)
			continues := bic(and(zero, inRun), cmeq(count, each8(kernel.MaxRun)))
			counts.update(owner, sub(and(count, continues), zero)) // a mask is −1
			bit(tokens, each8(kernel.ValueTokens), zero)
			bit(tokens, each8(kernel.NoToken), continues)
			storeSymbols(step.at(0), tokens, add(contexts, and(bic(inRun, continues), each8(kernel.AfterRun))))
			step.advance(vecBytes)
			return countDown(remaining, 1)
		})
		counts.save()
		end()
	})
}

// backwards runs code for each step of the parameters symbols and values, from the last.
func backwards(code func(symbols, values address)) {
	remaining := param("symbols_len")
	symbols, values := stepsOn(param("symbols_base"), remaining), stepsOn(param("values_base"), remaining)
	repeat("step", func() branch {
		asm("SUB $%d, %v", vecBytes, symbols)
		asm("SUB $%d, %v", vecBytes, values)
		code(symbols.at(0), values.at(0))
		return countDown(remaining, 1)
	})
}

func measureRuns() {
	function("measureRunsNEON", func() {
		hoistConstants()
		counts := loadCounts()
		backwards(func(symbols, values address) {
			tokens, contexts := loadSymbols(symbols)
			owner := and(contexts, each8(kernel.RunContexts-1))
			count, starts := counts.pick(owner), cmeq(tokens, each8(kernel.ValueTokens))
			continues := and(cmeq(tokens, each8(kernel.NoToken)), cmeq(contexts, owner))
			counts.update(owner, bic(sub(count, continues), starts)) // a mask is −1
			length := and(sub(count, starts), starts)
			storeSymbols(symbols, add(tokens, tokenOf(bic(length, cmeq(length, each8(kernel.MaxRun))))), contexts)
			store(values, orr(ushll(length, 0), whole.load(values)))
		})
		counts.save()
		end()
	})
}
