package kernel

// An Emitter turns symbols into the word stream, last symbol first.
type Emitter struct {
	States States
	Table  [Symbols]Entry
}

// Emit codes a line backwards into the end of out, which must hold at least
// StreamRoom(len(symbols)) bytes. It returns where the new words begin; the
// bytes before them may be spoilt.
// Every value must lie in the range of its symbol's entry.
func (e *Emitter) Emit(out []byte, symbols, values []Vec) int {
	if len(symbols) == 0 || len(values) < len(symbols) || len(out) < StreamRoom(len(symbols)) {
		panic("kernel: no room to emit a line")
	}
	return active.emit(e, out, symbols, values)
}

func emitPortable(e *Emitter, out []byte, symbols, values []Vec) int {
	pos := len(out)
	for j := len(symbols) - 1; j >= 0; j-- {
		var entries [Lanes]Entry
		var fields [Lanes]field
		flags := e.lookUp(&entries, &fields, &symbols[j], &values[j])
		if flags&longFlag == 0 {
			pos -= e.push(&fields, out[:pos])
			continue
		}
		// The decoder takes the codewords of long entries first, so here they come last.
		var codewords [Lanes]field
		for n, entry := range &entries {
			if entry&longFlag != 0 {
				codewords[n] = field{entry.codeword(), uint32(entry.CodeBits())}
				fields[n] = field{fields[n].bits >> entry.CodeBits(), fields[n].count - codewords[n].count}
			}
		}
		pos -= e.push(&fields, out[:pos])
		pos -= e.push(&codewords, out[:pos])
	}
	return pos
}

// A field is some bits for one lane's state.
type field struct{ bits, count uint32 }

// lookUp sets each lane's entry and field in stream order, and returns the union of the entries' flags.
func (e *Emitter) lookUp(entries *[Lanes]Entry, fields *[Lanes]field, symbols, values *Vec) (flags Entry) {
	for n, lane := range &streamLanes {
		entry := e.Table[symbols[lane%Lanes]%Symbols]
		entries[n], fields[n] = entry, field{entry.Bits(values[lane%Lanes]), uint32(entry.TotalBits())}
		flags |= entry
	}
	return flags
}

// push adds a field of at most 16 bits to each state, moving a word to the end of
// out first if it would not fit. It returns how many bytes it wrote.
func (e *Emitter) push(fields *[Lanes]field, out []byte) int {
	words, written := (*stepWords)(out[len(out)-len(stepWords{}):]), uint32(0)
	for n := Lanes - 1; n >= 0; n-- {
		state, count := e.States[n], fields[n].count%32
		// The word is always stored, and counts only if the state is full.
		at := (2*Lanes - 2 - written) & (2*Lanes - 2)
		words[at], words[at+1] = byte(state), byte(state>>8)
		full := uint32(-(uint64(state) << count >> 32) >> 63)
		e.States[n] = state>>(16*full%32)<<count | fields[n].bits
		written += 2 * full
	}
	return int(written)
}
