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
		pos      int
	)
	for j, w := range weights {
		if j == Halo {
			fillRightHaloPortable(l, steps)
		}
		stepContexts(l, j, &contexts)
		if p.lookUp(&entries, &contexts, &l.Active, j)&longFlag != 0 {
			pos = p.takeLongCodes(&entries, in, pos)
		}
		pos = p.takeValues(&l.Res[j+Halo], &entries, &contexts, in, pos)
		reconstructStep(l, w, j)
	}
	return pos
}

// lookUp finds each lane's entry and returns the union of their flags.
func (p *Parser) lookUp(entries *[Lanes]Entry, contexts *[Lanes]uint8, active *Vec, j int) (flags Entry) {
	runContexts := uint8(0)
	if p.HasRuns {
		runContexts = RunContexts
	}
	for n, lane := range &streamLanes {
		context := contexts[lane%Lanes]
		table := FirstTable + context%Contexts
		if j >= int(active[lane%Lanes]) {
			table = 0
		} else if context < runContexts {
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

// takeLongCodes consumes the codewords of long entries and leaves their raw bits to be read.
func (p *Parser) takeLongCodes(entries *[Lanes]Entry, in []byte, pos int) int {
	for n, entry := range entries {
		if entry&longFlag != 0 {
			p.States[n], pos = refill(p.States[n]>>entry.CodeBits(), in, pos)
			entries[n] = entry&^longFlag - Entry(entry.CodeBits())*(1<<24|1<<16)
		}
	}
	return pos
}

func (p *Parser) takeValues(res *Vec, entries *[Lanes]Entry, contexts *[Lanes]uint8, in []byte, pos int) int {
	for n, entry := range entries {
		lane, state := streamLanes[n]%Lanes, p.States[n]
		value := entry.Value(state)
		if entry&RunFlag != 0 {
			p.Countdowns[n] += uint32(value) << (8 * contexts[lane])
			value = 0
		}
		res[lane] = value
		p.States[n], pos = refill(state>>entry.TotalBits(), in, pos)
	}
	return pos
}

// refill has no branch, since whether a lane needs a word is unpredictable.
func refill(state uint32, in []byte, pos int) (uint32, int) {
	need := uint32(int32(state>>16-1) >> 31)
	word := uint32(in[pos+1])<<8 | uint32(in[pos])
	return state<<(16&need) | word&need, pos + int(2&need)
}
