package kernel

import "encoding/binary"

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
		var flags Entry
		for n := Lanes - 1; n >= 0; n-- {
			entry := e.Table[symbols[j][StreamLane(n)]%Symbols]
			bits, count := entry.Bits(values[j][StreamLane(n)]), entry.TotalBits()
			if entry&longFlag != 0 {
				bits, count = bits>>entry.CodeBits(), count-entry.CodeBits()
			}
			pos = push(&e.States[n], out, pos, bits, count)
			entries[n], flags = entry, flags|entry
		}
		for n := Lanes - 1; n >= 0 && flags&longFlag != 0; n-- {
			if entry := entries[n]; entry&longFlag != 0 {
				pos = push(&e.States[n], out, pos, entry.codeword(), entry.CodeBits())
			}
		}
	}
	return pos
}

// push adds at most 16 bits to a state, moving a word to the stream first if they would not fit.
func push(state *uint32, out []byte, pos int, bits uint32, count uint) int {
	binary.LittleEndian.PutUint16(out[pos-2:], uint16(*state))
	full := uint(-(uint64(*state) << count >> 32) >> 63)
	*state = *state>>(16*full)<<count | bits
	return pos - 2*int(full)
}
