package kernel

// FirstTable is the place of context 0 among a parser's tables. It lets a
// kernel pick a table by the low five bits of an activity's half octaves, with no
// subtraction (see [QuietHalfOctaves]). It also leaves table 0 empty, for the
// lanes that must read nothing: those outside the tile, or within a run.
const FirstTable = QuietHalfOctaves % Contexts

// A Parser turns the word stream into samples.
type Parser struct {
	// Tables has the table of context c at FirstTable+c. Those before it stay empty.
	Tables [FirstTable + Contexts][1 << CodeBits]Entry
	States States
	// Countdowns holds a byte for each run context: one more than the zeros
	// that are left of the current run, or zero outside a run.
	Countdowns [Lanes]uint32
	// HasRuns must be set if any entry has RunFlag.
	HasRuns bool
}

// Table returns a context's table, which the next CodeBits bits of a state index.
func (p *Parser) Table(context int) *[1 << CodeBits]Entry { return &p.Tables[FirstTable+context] }

// MinSteps is the least width of a strip. Its first pixels must be known before
// the last ones of the strip to its left are due.
const MinSteps = 8

// DecodeLine sets l.Res and l.Pix, given the weights of each step, which must be
// all far or all near. It fills the halos, and returns how many bytes it took
// from in, which must hold at least StreamRoom(len(weights)).
func (p *Parser) DecodeLine(l *Line, weights []*Weights, in []byte) int {
	steps := len(weights)
	if steps < MinSteps || len(in) < StreamRoom(steps) {
		panic("kernel: no room to decode a line")
	}
	FillLeftHalo(l, steps)
	return active.decodeLine(p, l, weights, in, steps, p.HasRuns, weights[0].far)
}

func decodeLinePortable(p *Parser, l *Line, weights []*Weights, in []byte, steps int, _, _ bool) int {
	var (
		contexts [Lanes]uint8
		entries  [Lanes]Entry
		ending   laneList
		pos      int
	)
	ending.endingBefore(l, steps)
	for j, w := range weights {
		if j == Halo {
			fillRightHaloPortable(l, steps)
		}
		stepContexts(l, j, &contexts)
		for _, lane := range ending.all() {
			if j >= int(l.Active[lane%Lanes]) {
				contexts[lane%Lanes] = noContext
			}
		}
		flags := p.lookUp(&entries, &contexts)
		if flags&longFlag != 0 {
			pos += p.takeLongCodes(&entries, (*stepWords)(in[pos:]))
		}
		res := &l.Res[j+Halo]
		pos += p.takeValues(res, &entries, (*stepWords)(in[pos:]))
		if flags&RunFlag != 0 {
			p.startRuns(res, &entries, &contexts)
		}
		reconstructStep(l, w, j, &ending)
	}
	return pos
}

// noContext leads to the empty table 0, as tables are counted in a byte.
const noContext = 1<<8 - FirstTable

// stepWords holds a word for every lane.
type stepWords = [2 * Lanes]byte

// lookUp finds each lane's entry and returns the union of their flags.
func (p *Parser) lookUp(entries *[Lanes]Entry, contexts *[Lanes]uint8) (flags Entry) {
	runContexts := uint8(0)
	if p.HasRuns {
		runContexts = RunContexts
	}
	_, _ = entries[0], contexts[0] // check for nil once
	for n := range Lanes {
		context := contexts[streamLanes[n]%Lanes]
		table := FirstTable + context
		if context < runContexts {
			table = p.countDown(n, context)
		}
		entry := p.Tables[table][p.States[n]%(1<<CodeBits)]
		entries[n], flags = entry, flags|entry
	}
	return flags
}

// countDown returns the table for a lane in a run context: the empty one within a run.
func (p *Parser) countDown(n int, context uint8) (table uint8) {
	shift := 8 * context % 32
	countdown := uint8(p.Countdowns[n] >> shift)
	if countdown == 0 {
		return FirstTable + context
	}
	p.Countdowns[n] -= 1 << shift
	if countdown > 1 {
		return 0
	}
	return FirstTable + AfterRun + context
}

// takeLongCodes consumes the codewords of long entries and leaves their raw bits
// to be read. It returns how many bytes it took.
func (p *Parser) takeLongCodes(entries *[Lanes]Entry, in *stepWords) int {
	pos := uint32(0)
	for n, entry := range entries {
		if entry&longFlag != 0 {
			p.States[n], pos = refill(p.States[n]>>entry.CodeBits(), in, pos)
			entries[n] = entry&^longFlag - Entry(entry.CodeBits())*(1<<24|1<<16)
		}
	}
	return int(pos)
}

// takeValues reads each lane's residual or length of run, and returns how many bytes it took.
func (p *Parser) takeValues(res *Vec, entries *[Lanes]Entry, in *stepWords) int {
	_, _, _, _ = p.States[0], res[0], entries[0], in[0] // check for nil once
	pos := uint32(0)
	for n := range Lanes {
		entry, state := entries[n], p.States[n]
		res[streamLanes[n]%Lanes] = entry.Value(state)
		p.States[n], pos = refill(state>>entry.TotalBits(), in, pos)
	}
	return int(pos)
}

// startRuns moves the lengths of runs from res to the countdowns.
func (p *Parser) startRuns(res *Vec, entries *[Lanes]Entry, contexts *[Lanes]uint8) {
	for n, lane := range &streamLanes {
		// Masks, since a branch here would often be mispredicted.
		length := res[lane%Lanes] & -uint16(entries[n]&RunFlag/RunFlag)
		p.Countdowns[n] += uint32(length) << (8 * contexts[lane%Lanes] % 32)
		res[lane%Lanes] -= length
	}
}

// refill has no branch, since whether a lane needs a word is unpredictable.
func refill(state uint32, in *stepWords, pos uint32) (uint32, uint32) {
	at := pos & (2*Lanes - 2)
	need, word := uint32(int32(state>>16-1)>>31), uint32(in[at])|uint32(in[at+1])<<8
	return state ^ (state^(state<<16|word))&need, pos + 2&need
}
