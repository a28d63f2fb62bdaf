package kernel

import "unsafe"

// knownAnswer is the digest of what correct kernels make of the exam below.
const knownAnswer = 0x51c09c1857346ac2

// activate makes the candidate the active kernels if it passes an exam. A
// processor or an emulator that gets an instruction wrong would otherwise write
// files that nothing can decode.
func activate(candidate kernels) bool {
	active = candidate
	passed := passesExam()
	if !passed {
		active = portable
	}
	return passed
}

func passesExam() (passed bool) {
	// A wrong kernel can return a position that is out of range.
	defer func() { _ = recover() }()
	return new(exam).answer() == knownAnswer
}

const examSteps = MinSteps

// An exam runs every form of every kernel once, on a short line of noise. Its
// time goes mostly to touching fresh pages, so all that it needs is in one piece.
type exam struct {
	rows            [6][examSteps + 2*Halo]Vec
	symbols, values [examSteps]Vec
	stream          [examSteps*Lanes*4 + 16]byte
	scores          Scores
	predictors      [3]Predictor
	weights         Weights
	line            Line
	parser          Parser
	stepWeights     [examSteps]*Weights
	counts          [2]RunCounts
	starts          [Lanes]uint32
	choices         [Lanes]uint8
	seed, digest    uint64
}

func (e *exam) answer() uint64 {
	e.prepare()
	e.examineRows()
	for _, far := range []bool{false, true} {
		e.examinePrediction(far)
	}
	// The parser's tables are the larger, and lend their memory to the emitter.
	e.examineEmitter((*Emitter)(unsafe.Pointer(&e.parser)))
	e.examineParser(&e.parser)
	return e.digest
}

// This fails to compile if an Emitter outgrows a Parser.
const _ = unsafe.Sizeof(Parser{}) - unsafe.Sizeof(Emitter{})

func (e *exam) random() uint32 {
	e.seed = e.seed*6364136223846793005 + 1442695040888963407
	return uint32(e.seed >> 32)
}

func (e *exam) note(v uint64) {
	e.digest = (e.digest ^ v) * 0x9E3779B97F4A7C15
	e.digest ^= e.digest >> 32
}

func (e *exam) noteVecs(vecs []Vec) {
	for j := range vecs {
		for v := vecs[j][:]; len(v) >= 4; v = v[4:] {
			e.note(uint64(v[0]) | uint64(v[1])<<16 | uint64(v[2])<<32 | uint64(v[3])<<48)
		}
	}
}

func noteEach[T uint8 | uint32](e *exam, values []T) {
	for _, v := range values {
		e.note(uint64(v))
	}
}

// prepare makes lanes from loud to silent, so that contexts of all kinds occur.
func (e *exam) prepare() {
	for row := range e.rows {
		for j := range e.rows[row] {
			for lane := range Lanes {
				e.rows[row][j][lane] = uint16(e.random() >> (16 + lane*2/3))
			}
		}
	}
	l := &e.line
	l.Pix, l.PixAbove, l.PixAbove2 = e.rows[0][:], e.rows[1][:], e.rows[2][:]
	l.Res, l.ResAbove, l.ResAbove2 = e.rows[3][:], e.rows[4][:], e.rows[5][:]
	l.Active, l.Low, l.High = Splat(examSteps), Splat(Bias+5000), Splat(5000)
	l.Active[9], l.Top[3], l.AnyTop = examSteps/2, 0xFFFF, true
}

func (e *exam) setWeights(far bool) {
	taps := NearTaps
	if far {
		taps = Taps
	}
	for k := range e.predictors {
		p := Predictor{1 << WeightBits}
		for tap := 1; tap < taps; tap++ {
			p[tap] = int16(e.random()%64) - 24
			p[0] -= p[tap]
		}
		e.predictors[k] = p
	}
	choices := &e.choices
	for lane := range choices {
		choices[lane] = uint8(e.random() % uint32(len(e.predictors)))
	}
	e.weights.Set(e.predictors[:], far, choices[:], 1)
}

func (e *exam) examineRows() {
	const samples = Lanes - 3 // the last chunk overlaps the first
	for bytesPerSample := 1; bytesPerSample <= 2; bytesPerSample++ {
		Narrow(e.stream[:], e.line.Pix[bytesPerSample][:samples], bytesPerSample)
		low, high := Widen(e.values[bytesPerSample][:samples], e.stream[:], bytesPerSample)
		e.note(uint64(low)<<16 | uint64(high))
	}
	e.noteVecs(e.values[1:3])

	// A ring is large, so the transposes get strips that lie close together, in reverse.
	starts := &e.starts
	for lane := range starts {
		starts[lane] = uint32((Lanes - 1 - lane) * examSteps)
	}
	strips := unsafe.Slice(&e.values[0][0], examSteps*Lanes)
	active.storeLine(e.line.Pix[:examSteps], strips, starts)
	active.loadLine(e.symbols[:], strips, starts)
	e.noteVecs(e.values[:])
	e.noteVecs(e.symbols[:])
}

func (e *exam) examinePrediction(far bool) {
	l := &e.line
	e.setWeights(far)
	Score(l, e.predictors[1:], far, &e.scores, 0, 2)
	for k := range e.predictors {
		noteEach(e, e.scores[k][:])
	}
	Residuals(l, &e.weights, 0, examSteps)
	FillLeftHalo(l, examSteps)
	FillRightHalo(l, examSteps)
	e.noteVecs(l.Res)
	e.noteVecs(l.PixAbove)
}

func (e *exam) examineEmitter(emitter *Emitter) {
	Tokenise(&e.line, e.symbols[:])
	copy(e.values[:], e.line.Res[Halo:])
	MarkRuns(e.symbols[:], &e.counts[0], RunContexts)
	MeasureRuns(e.symbols[:], e.values[:], &e.counts[1])
	e.noteVecs(e.symbols[:])
	e.noteVecs(e.values[:])

	for j := range e.symbols {
		// Only the last steps have entries of over 16 bits.
		for lane, symbol := range &e.symbols[j] {
			codeBits, rawBits := uint(symbol%CodeBits+1), uint(8+j/(examSteps-2)*(lane%8))
			e.symbols[j][lane], e.values[j][lane] = uint16(j*Lanes+lane), e.values[j][lane]&(1<<rawBits-1)
			emitter.Table[j*Lanes+lane] = EncodingEntry(uint16(e.random()%(1<<codeBits)), 0, codeBits, rawBits)
		}
	}
	e.scramble(&emitter.States)
	start := emitter.Emit(e.stream[:], e.symbols[:], e.values[:])
	noteEach(e, e.stream[start:])
	noteEach(e, emitter.States[:])
	for i := range e.stream {
		e.stream[i] = byte(e.random())
	}
}

func (e *exam) scramble(states *States) {
	for n := range states {
		states[n] = e.random()>>(n%16) | EmptyState
	}
}

func (e *exam) examineParser(p *Parser) {
	weights := &e.stepWeights
	for j := range weights {
		weights[j] = &e.weights
	}
	clear(p.Tables[:FirstTable])
	first := p.Table(0)
	for i := range first {
		first[i] = DecodingEntry(e.random()%3, uint(i%CodeBits+1), uint(i%3/2))
		if i%32 == 31 {
			first[i] = DecodingEntry(0, CodeBits, 9) // a long one
		}
	}
	for context := 1; context < Contexts; context++ {
		table := p.Table(context)
		copy(table[copy(table[:], first[context:]):], first[:])
	}
	e.scramble(&p.States)
	for _, p.HasRuns = range []bool{false, true} {
		for i := 0; p.HasRuns && i < RunContexts<<CodeBits; i += 2 {
			p.Table(i >> CodeBits)[uint8(i)] = DecodingEntry(1, 2, 1) | RunFlag
		}
		for _, far := range []bool{false, true} {
			e.setWeights(far)
			e.note(uint64(p.DecodeLine(&e.line, weights[:], e.stream[:])))
			e.noteVecs(e.line.Pix)
			e.noteVecs(e.line.Res)
		}
	}
	noteEach(e, p.States[:])
}
