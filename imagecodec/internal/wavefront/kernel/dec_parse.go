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
		codes := contexts
		if p.HasRuns {
			p.countDown(&codes)
		}
		flags := p.lookUp(&entries, &codes)
		if flags&longFlag != 0 {
			pos += p.takeLongCodes(&entries, (*stepWords)(in[pos:]))
		}
		res := &l.Res[j+Halo]
		p.readValues(res, &entries)
		pos += p.dropBits(&entries, (*stepWords)(in[pos:]))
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
	_, _, _ = p.States[0], entries[0], contexts[0] // check for nil once
	for n := range Lanes {
		table := FirstTable + contexts[streamLanes[n]%Lanes]
		entry := p.Tables[table][p.States[n]%(1<<CodeBits)]
		entries[n], flags = entry, flags|entry
	}
	return flags
}

// countDown moves the lanes that are within a run to noContext, and those just past one to the context after runs.
func (p *Parser) countDown(contexts *[Lanes]uint8) {
	for n, lane := range &streamLanes {
		context := contexts[lane%Lanes]
		if context >= RunContexts {
			continue
		}
		shift := 8 * context % 32
		countdown := uint8(p.Countdowns[n] >> shift)
		if countdown == 0 {
			continue
		}
		p.Countdowns[n] -= 1 << shift
		context += AfterRun
		if countdown > 1 {
			context = noContext
		}
		contexts[lane%Lanes] = context
	}
}

// takeLongCodes consumes the codewords of long entries and leaves their raw bits
// to be read. It returns how many bytes it took.
func (p *Parser) takeLongCodes(entries *[Lanes]Entry, in *stepWords) int {
	pos := uint(0)
	for n, entry := range entries {
		if entry&longFlag != 0 {
			p.States[n], pos = refill(p.States[n]>>entry.CodeBits(), in, pos)
			entries[n] = entry&^longFlag - Entry(entry.CodeBits())*(1<<24|1<<16)
		}
	}
	return int(pos)
}

// readValues sets each lane's residual, or its length of run.
func (p *Parser) readValues(res *Vec, entries *[Lanes]Entry) {
	_, _, _ = p.States[0], res[0], entries[0] // check for nil once
	for n := range Lanes {
		res[streamLanes[n]%Lanes] = entries[n].Value(p.States[n])
	}
}

// dropBits consumes the bits of the entries, and returns how many bytes it took.
func (p *Parser) dropBits(entries *[Lanes]Entry, in *stepWords) int {
	_, _, _ = p.States[0], entries[0], in[0] // check for nil once
	pos := uint(0)
	for n := range Lanes {
		p.States[n], pos = refill(p.States[n]>>entries[n].TotalBits(), in, pos)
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

// refill compiles to no branch, since whether a lane needs a word is unpredictable.
func refill(state uint32, in *stepWords, pos uint) (uint32, uint) {
	at := pos & (2*Lanes - 2)
	refilled, need := state<<16|uint32(uint16(in[at])|uint16(in[at+1])<<8), uint((uint64(state)-EmptyState)>>63)
	if state < EmptyState {
		state = refilled
	}
	return state, pos + 2*need
}
