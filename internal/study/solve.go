package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/histogram"
	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/typed"
	"github.com/imghuff/imghuff/internal/wording"
)

// Given is the coder's name for a code that was typed in.
const Given = "given"

// A solver is an exercise on its way to an analysis.
type solver struct {
	*Analysis
	exercise Exercise
	lists    lists

	text, message []uint16 // of --text and --encode
	bits          string   // of --decode
}

// Solve does all that the code command does between its flags and printing.
func Solve(e Exercise) (*Analysis, error) {
	e.Coding.Coder, e.Arity = cmp.Or(e.Coding.Coder, imagecodec.Huffman), cmp.Or(e.Arity, 2)
	v := &solver{Analysis: &Analysis{Settings: settingsOf(e.Coding), Quantity: "symbol", Notes: []string{}}, exercise: e}
	v.Ties, v.Convention = e.Ties, e.Convention
	for _, stage := range []func() error{v.readInput, v.readCode, v.readSource, v.analyse, v.send} {
		if err := stage(); err != nil {
			return nil, v.explain(err)
		}
	}
	return v.Analysis, nil
}

func (v *solver) explain(err error) error {
	var missing noCodeword
	if !errors.As(err, &missing) {
		return err
	}
	text := func(symbols []uint16) string { return v.Alphabet.Text(v.source.values(symbols)) }
	if len(missing.previous) > 0 {
		return fmt.Errorf("%q never follows %q in the text, so it has no codeword there", text(missing.symbols), text(missing.previous))
	}
	return fmt.Errorf("%q has no codeword in this code", text(missing.symbols))
}

func (v *solver) readInput() (err error) {
	e := &v.exercise
	if v.lists, err = e.readLists(); err != nil {
		return err
	}
	if err = e.check(v.lists); err != nil {
		return err
	}
	if v.Alphabet, err = e.alphabet(v.lists); err != nil {
		return err
	}
	if v.text, err = parse(v.Alphabet, "--text", e.Text); err != nil {
		return err
	}
	if v.message, err = parse(v.Alphabet, "--encode", e.Encode); err != nil {
		return err
	}
	if v.bits, err = typed.ParseDigits(e.Decode, e.Arity); err == nil && e.Decode != "" && v.bits == "" {
		err = errors.New("there are no bits")
	}
	if err != nil {
		return fmt.Errorf("--decode: %w", err)
	}
	return nil
}

func (v *solver) readCode() (err error) {
	if v.lists.code == nil {
		return nil
	}
	if v.Coder = Given; v.lists.areLengths {
		v.Convention = cmp.Or(v.Convention, Deflate)
		v.LengthRows, err = codewordsFor(v.lists.code, v.Convention)
	} else {
		err = checkCodewords(v.lists.code, v.exercise.Arity)
	}
	return v.exercise.inTable(v.lists.code, err)
}

// FixedBits returns the size of a fixed-length binary code for an exercise's symbols.
func (a *Analysis) FixedBits() int {
	symbols := a.Alphabet.Len()
	if a.Alphabet.AreNumbers() && len(a.source.histogram) > 0 {
		symbols = len(a.source.weights())
	}
	return bits.Len(uint(max(symbols, 2) - 1))
}

// readSource takes the text, else the weights, else the message that is to be coded.
func (v *solver) readSource() error {
	s := &source{alphabet: v.Alphabet, value: func(symbol uint16) int { return int(symbol) }}
	v.source = s
	isAdaptive := v.exercise.Coding.Coder == imagecodec.Adaptive
	if isAdaptive {
		s.symbolBits = cmp.Or(v.exercise.LiteralBits, v.FixedBits())
		if v.LiteralBits = s.symbolBits; s.symbolBits < v.FixedBits() {
			return fmt.Errorf("%d symbols need literals of at least %d bits, not %d", v.Alphabet.Len(), v.FixedBits(), s.symbolBits)
		}
		v.note("A literal is a symbol's place in the alphabet, counted from 0: %s.", firstNames(v.Alphabet))
	}
	switch {
	case v.text != nil:
		s.symbols = v.text
	case v.lists.weights != nil && !isAdaptive:
		return v.exercise.inTable(v.lists.weights, v.readWeights())
	case v.message != nil:
		s.symbols = v.message
	case v.bits != "":
		// The codes that get here need no counts, so they can decode their own source.
		if err := v.buildCode(); err != nil {
			return err
		}
		pieces, err := v.decodeWhole(v.bits, nil)
		if err != nil {
			return fmt.Errorf("--decode: %w", err)
		}
		s.symbols = symbolsOf(pieces)
	}
	if s.histogram = histogram.Of(s.symbols); v.lists.weights != nil {
		v.note("The adaptive coder counts for itself, so the weights only name the alphabet.")
	}
	return nil
}

func symbolsOf(pieces []piece) (symbols []uint16) {
	for _, p := range pieces {
		symbols = append(symbols, p.symbols...)
	}
	return symbols
}

func firstNames(alphabet *typed.Alphabet) string {
	const few = 30
	if alphabet.Len() > few {
		return alphabet.Visible(indexes(few)) + "…"
	}
	return alphabet.Visible(indexes(alphabet.Len()))
}

func (v *solver) readWeights() error {
	weights, err := typed.ParseWeights(v.lists.weights)
	if err != nil {
		return err
	}
	if weights.Note != "" {
		v.note("%s", weights.Note)
	}
	s, bins := v.source, map[uint16]bool{}
	s.scale = weights.Scale
	for i, entry := range v.lists.weights {
		symbol, err := v.Alphabet.Symbol(entry.Name)
		switch {
		case err != nil:
			return entry.Errorf("%v", err)
		case bins[symbol]: // 7 and 07
			return entry.Errorf("the number %d is given twice", symbol)
		case weights.Units[i] > 0:
			s.histogram = append(s.histogram, histogram.Bin{Symbol: symbol, Count: weights.Units[i]})
		}
		bins[symbol] = true
	}
	if unused := len(bins) - len(s.histogram); unused > 0 && v.lists.code == nil {
		v.note("Symbols of weight 0 are left out of the code: %d of %d.", unused, len(bins))
	}
	slices.SortFunc(s.histogram, func(a, b histogram.Bin) int { return cmp.Compare(a.Symbol, b.Symbol) })
	return nil
}

func (v *solver) buildCode() (err error) {
	if v.lists.code != nil {
		v.Code, err = givenCode(v.source, v.lists.code, v.lists.areLengths)
	} else {
		v.Code, err = v.build(v.source, v.exercise.Coding.Coder, v.exercise.Arity)
	}
	return err
}

func (v *solver) analyse() error {
	s := v.source
	v.Entropy, v.ConditionalEntropy = s.histogram.Entropy(), s.conditionalEntropy(max(v.Order, 1))
	v.SampleEntropy = v.Entropy
	if err := v.buildCode(); err != nil {
		return err
	}
	v.measure(s, v.exercise.Arity)
	v.compareWith(v.FixedBits(), v.Arity)
	return nil
}

// HasMessage reports whether the code was built for a sequence, rather than for weights.
func (a *Analysis) HasMessage() bool { return a.source == nil || a.source.symbols != nil }

// HasWeights is false for a given code that comes with neither weights nor a message.
func (a *Analysis) HasWeights() bool { return a.source == nil || len(a.source.histogram) > 0 }

// HasCounts reports whether TotalLength is the size of something, as it is not for probabilities.
func (a *Analysis) HasCounts() bool {
	return a.HasMessage() || a.HasWeights() && a.MainTable().HasCounts()
}

// send encodes, decodes and flips.
func (v *solver) send() error {
	stored := v.text
	if v.message != nil {
		stored = v.message
	}
	if v.message != nil || v.text != nil && v.bits == "" {
		pieces, err := v.messages().encode(stored, math.MaxInt)
		if err != nil {
			return err
		}
		v.Sent = v.Analysis.message(pieces)
		if sent := symbolsOf(pieces); len(sent) > len(stored) {
			v.note("The message ends inside a word, which is filled up with %s. A decoder must be told the message's length.",
				wording.Counted(len(sent)-len(stored), "more symbol"))
		} else if v.Block > 0 && len(stored)%v.Block > 0 && !slices.Equal(stored, v.source.symbols) {
			v.note("The end of the message is no whole block, so it has no codeword and must be sent apart.")
		}
	}
	if v.bits != "" {
		pieces, err := v.decodeWhole(v.bits, stored)
		if err != nil {
			return fmt.Errorf("--decode: %w", err)
		}
		v.Received = v.Analysis.message(pieces)
	}
	if v.exercise.Flip == 0 {
		return nil
	}
	v.Sent = cmp.Or(v.Sent, v.Received)
	return v.flip(v.exercise.Flip, stored)
}
