package kernel

import (
	"encoding/binary"
	"math/rand/v2"
	"reflect"
	"testing"
)

// A trial runs one kernel on random input and returns all that it may have changed.
type trial func(s *source) []any

var trials = map[string]trial{
	"rows": func(s *source) []any {
		n, size := 1+s.IntN(70), 1+s.IntN(2)
		wide, narrow := random[uint16](s, n), random[byte](s, n*size)
		low, high := Widen(wide, random[byte](s, n*size), size)
		Narrow(narrow, random[uint16](s, n), size)
		return []any{wide, narrow, low, high}
	},
	"ring": func(s *source) []any {
		var ring Ring
		ring.Reset(1 + s.IntN(40))
		ring.samples = random[uint16](s, len(ring.samples))
		n := Halo + (ring.steps+TransposeSteps-1)&-TransposeSteps
		loaded := s.vecs(n)
		ring.Load(s.IntN(100), loaded)
		ring.Store(s.IntN(100), s.vecs(n))
		return []any{loaded, ring.samples}
	},
	"halos": func(s *source) []any {
		l, _, to := s.line()
		FillLeftHalo(l, to)
		FillRightHalo(l, to)
		return []any{l}
	},
	"residuals": func(s *source) []any {
		l, from, to := s.line()
		Residuals(l, s.weights(s.IntN(2) == 0), from, to)
		return []any{l}
	},
	"score": func(s *source) []any {
		l, from, to := s.line()
		scores := &guarded[Scores](s, 1)[0]
		Score(l, s.predictors(1+s.IntN(MaxPredictors-1)), s.IntN(2) == 0, scores, from, to)
		return []any{scores}
	},
	"tokenise": func(s *source) []any {
		l, _, to := s.line()
		symbols := s.vecs(to)
		Tokenise(l, symbols)
		return []any{symbols}
	},
	"runs": func(s *source) []any {
		n := 1 + s.IntN(1200)
		symbols, values, busy := guarded[Vec](s, n), guarded[Vec](s, n), 1+s.IntN(400)
		contexts := 1 + s.IntN(6)
		for j := range symbols {
			for i := range Lanes {
				symbols[j][i] = uint16(s.IntN(contexts))
				if s.IntN(busy) == 0 {
					values[j][i] = uint16(s.IntN(40))
					symbols[j][i] = uint16(Token(values[j][i])<<ContextBits | s.IntN(ActivityContexts))
				}
			}
		}
		var forward, backward RunCounts
		MarkRuns(symbols, &forward, s.IntN(RunContexts+1))
		MeasureRuns(symbols, values, &backward)
		return []any{symbols, values, forward, backward}
	},
	"emit": func(s *source) []any {
		e, n := &guarded[Emitter](s, 1)[0], 1+s.IntN(20)
		symbols, values, rawLimit := s.vecs(n), s.vecs(n), 1+s.IntN(17)
		for i := range e.Table {
			codeBits := uint(s.IntN(CodeBits + 1))
			e.Table[i] = EncodingEntry(uint16(s.IntN(1<<codeBits)), 0, codeBits, uint(s.IntN(rawLimit)))
		}
		for j := range symbols {
			for i, symbol := range symbols[j] {
				entry := e.Table[symbol%Symbols]
				values[j][i] &= 1<<(entry.TotalBits()-entry.CodeBits()) - 1
			}
		}
		e.States = s.states()
		out := guarded[byte](s, StreamRoom(n))
		return []any{out[e.Emit(out, symbols, values):], e.States}
	},
	"decode": func(s *source) []any {
		l, _, steps := s.line()
		weights, far := guarded[*Weights](s, steps), s.IntN(2) == 0
		for j := range weights {
			weights[j] = s.weights(far)
		}
		p, rawLimit := &guarded[Parser](s, 1)[0], 1+s.IntN(17)
		p.States, p.HasRuns = s.states(), s.IntN(2) == 0
		for context := range Contexts {
			for i := range p.Table(context) {
				entry := DecodingEntry(uint32(s.sample()), uint(s.IntN(CodeBits+1)), uint(s.IntN(rawLimit)))
				if p.HasRuns && (context < RunContexts || context >= AfterRun) && s.IntN(2) == 0 {
					entry = DecodingEntry(uint32(s.IntN(4)), 3, uint(s.IntN(3))) | RunFlag
				}
				p.Table(context)[i] = entry
			}
		}
		n := p.DecodeLine(l, weights, random[byte](s, StreamRoom(steps)))
		return []any{l, n, p.States, p.Countdowns}
	},
}

// A source makes random input. Every buffer lies against a guard page, where the system has them.
type source struct {
	*rand.Rand
	*arena
	quiet int // the low bits of a sample that are dropped, so that all contexts occur
}

func (s *source) sample() uint16 { return uint16(s.Uint32()) >> s.IntN(2) >> s.quiet }

func random[T byte | uint16](s *source, n int) []T {
	values := guarded[T](s, n)
	for i := range values {
		values[i] = T(s.Uint32())
	}
	return values
}

func (s *source) vecs(n int) []Vec {
	vecs := guarded[Vec](s, n)
	for j := range vecs {
		for i := range Lanes {
			vecs[j][i] = s.sample()
		}
	}
	return vecs
}

// line returns a line that just holds steps from to to−1.
func (s *source) line() (l *Line, from, to int) {
	to = MinSteps + s.IntN(12)
	l = &guarded[Line](s, 1)[0]
	for _, row := range []*[]Vec{&l.Pix, &l.PixAbove, &l.PixAbove2, &l.Res, &l.ResAbove, &l.ResAbove2} {
		*row = s.vecs(to + 2*Halo)
	}
	l.Low, l.High, l.AnyTop = Splat(uint16(s.Uint32())|Bias), Splat(s.sample()), s.IntN(2) == 0
	for i := range Lanes {
		l.Active[i] = uint16(s.IntN(4 * to))
		if l.AnyTop && s.IntN(4) == 0 {
			l.Top[i] = 0xFFFF
		}
	}
	return l, s.IntN(to), to
}

func (s *source) predictors(n int) []Predictor {
	predictors, spread := guarded[Predictor](s, n), 2<<s.IntN(13)
	for k := range predictors {
		for t := range Taps {
			predictors[k][t] = int16(s.IntN(spread) - spread/2)
		}
	}
	return predictors
}

func (s *source) weights(far bool) *Weights {
	choices, first := make([]uint8, Lanes), s.IntN(2)
	for i := range choices {
		choices[i] = uint8(first + s.IntN(4))
	}
	w := &guarded[Weights](s, 1)[0]
	w.Set(s.predictors(5), far, choices, 1)
	return w
}

func (s *source) states() (states States) {
	for n := range states {
		states[n] = max(s.Uint32()>>s.IntN(16), EmptyState)
	}
	return states
}

func compareTwins(t *testing.T, name string, seed uint64) {
	vector, ok := vectorKernels()
	if !ok {
		t.Skip("no vector kernels for this processor")
	}
	defer func(before kernels) { active = before }(active)
	var results [2][]any
	for i, twin := range []kernels{vector, portable} {
		active = twin
		s := &source{rand.New(rand.NewPCG(seed, 0)), newArena(t, seed%2 == 0), int(seed / 2 % 17)}
		defer s.release()
		results[i] = trials[name](s)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Fatalf("%s, seed %d: the twins differ", name, seed)
	}
}

func TestTwinsAgreeWithinTheirBuffers(t *testing.T) {
	for name := range trials {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(170) {
				compareTwins(t, name, seed)
			}
		})
	}
}

func FuzzTwins(f *testing.F) {
	f.Add([]byte("any seed"))
	f.Fuzz(func(t *testing.T, seed []byte) {
		for name := range trials {
			compareTwins(t, name, binary.LittleEndian.Uint64(append(seed, "        "...)))
		}
	})
}
