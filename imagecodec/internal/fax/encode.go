package fax

// runsInterval is how often Group3TwoD codes a row by itself: the standard's K,
// at the value that is valid for every resolution.
const runsInterval = 2

// A Frame is what comes before a row in Group 3.
type Frame struct {
	EOL     bool // there is an end-of-line code
	Fill    int  // zero bits before it
	Aligned bool // it ends on a byte boundary; the Encoder adds the fill for that
	Runs    bool // the row does not refer to the last
}

// An Encoder writes strips or tiles. Its zero value is ready.
type Encoder struct {
	bitWriter
	codes          *codeSet
	form           Form
	width          int
	row, reference changes
}

// Append appends the code for the packed rows. With fill, end-of-line codes end on a byte boundary.
func (e *Encoder) Append(dst, rows []byte, form Form, width int, fill bool) []byte {
	e.Reset(form, width)
	for y, rowBytes := 0, (width+7)/8; len(rows) > 0; y, rows = y+1, rows[rowBytes:] {
		dst = e.AppendRow(dst, rows[:rowBytes], Frame{EOL: true, Aligned: fill, Runs: y%runsInterval == 0})
	}
	return e.AppendEnd(dst, form == Group4)
}

// Reset starts a strip or tile.
func (e *Encoder) Reset(form Form, width int) {
	e.bitWriter, e.codes, e.form, e.width, e.row = bitWriter{}, codes(), form, width, e.row[:0]
}

// AppendEnd appends the last bits, after an end-of-block code if asked.
func (e *Encoder) AppendEnd(dst []byte, marked bool) []byte {
	if e.out = dst; marked {
		e.put(endOfBlock)
	}
	e.pad(8, 0)
	return e.out
}

func (e *Encoder) putEOL(frame Frame) {
	for left := frame.Fill; left > 0; left -= 8 {
		e.put(codeword{0, uint8(min(left, 8))})
	}
	if frame.Aligned {
		e.pad(8, endOfLine.length)
	}
	e.put(endOfLine)
}

// AppendRow appends the whole bytes that a packed row adds to the code.
func (e *Encoder) AppendRow(dst, row []byte, frame Frame) []byte {
	e.out, e.row, e.reference = dst, e.reference.scan(row, e.width), e.row
	if frame.EOL && (e.form == Group3 || e.form == Group3TwoD) {
		e.putEOL(frame)
	}
	switch tagged := frame.EOL && e.form == Group3TwoD; {
	case e.form == Group4:
		e.putModes()
	case tagged && frame.Runs:
		e.put(codeword{1, 1})
		e.putRuns()
	case tagged:
		e.put(codeword{0, 1})
		e.putModes()
	default:
		e.putRuns()
	}
	switch e.form {
	case ByteAligned:
		e.pad(8, 0)
	case WordAligned:
		e.pad(16, 0)
	}
	return e.out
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
