package fax

// runsInterval is how often Group3TwoD codes a row by itself: the standard's K,
// at the value that is valid for every resolution.
const runsInterval = 2

// An Encoder writes strips or tiles. Its zero value is ready.
type Encoder struct {
	bitWriter
	codes          *codeSet
	width          int
	row, reference changes
}

// Append appends the code for the packed rows. With fill, end-of-line codes end on a byte boundary.
func (e *Encoder) Append(dst, rows []byte, form Form, width int, fill bool) []byte {
	e.bitWriter, e.codes, e.width, e.row = bitWriter{out: dst}, codes(), width, e.row[:0]
	for y, rowBytes := 0, (width+7)/8; len(rows) > 0; y, rows = y+1, rows[rowBytes:] {
		e.row, e.reference = e.reference.scan(rows[:rowBytes], width), e.row
		if form == Group3 || form == Group3TwoD {
			if fill {
				e.pad(8, endOfLine.length)
			}
			e.put(endOfLine)
		}
		e.putRow(form, y)
	}
	if form == Group4 {
		e.put(endOfBlock)
	}
	e.pad(8, 0)
	return e.out
}

func (e *Encoder) putRow(form Form, y int) {
	switch {
	case form == Group4:
		e.putModes()
	case form == Group3TwoD && y%runsInterval != 0:
		e.put(codeword{0, 1})
		e.putModes()
	case form == Group3TwoD:
		e.put(codeword{1, 1})
		e.putRuns()
	default:
		e.putRuns()
	}
	switch form {
	case ByteAligned:
		e.pad(8, 0)
	case WordAligned:
		e.pad(16, 0)
	}
}

func (e *Encoder) putRun(length, colour int) {
	words := e.codes.runs[colour].words
	for length >= makeUpStep {
		steps := min(length, longestRun) / makeUpStep
		e.put(words[makeUpStep-1+steps])
		length -= steps * makeUpStep
	}
	e.put(words[length])
}

func (e *Encoder) putRuns() {
	for i, x := 0, 0; x < e.width; i++ {
		end := e.row.at(i, e.width)
		e.putRun(end-x, i%2)
		x = end
	}
}

func (e *Encoder) putModes() {
	modes := e.codes.modes.words
	for a0, next, b1 := -1, 0, 0; a0 < e.width; {
		colour, a1 := next%2, e.row.at(next, e.width)
		b1 = e.reference.after(a0, colour, b1)
		shift, b2 := a1-e.reference.at(b1, e.width), e.reference.at(b1+1, e.width)
		switch {
		case b2 < a1:
			e.put(modes[modePass])
			a0 = b2
		case -maxShift <= shift && shift <= maxShift:
			e.put(modes[shift+maxShift])
			a0, next = a1, next+1
		default:
			a2 := e.row.at(next+1, e.width)
			e.put(modes[modeHorizontal])
			e.putRun(a1-max(a0, 0), colour)
			e.putRun(a2-a1, 1-colour)
			a0, next = a2, next+2
		}
	}
}
