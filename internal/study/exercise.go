package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/typed"
	"github.com/imghuff/imghuff/internal/wording"
)

// An Exercise is the flags of the code command, as docs/code.md describes them.
// What is empty or zero was not given.
type Exercise struct {
	Text, Weights      string
	Codewords, Lengths string
	Table              []byte // the content of a CSV or TSV file
	TableName          string

	Coding           imagecodec.Options // the zero coder stands for Huffman
	Arity            int
	LiteralBits      int
	Ties, Convention string

	Encode, Decode string
	Flip           int // counted from 1
}

// Name says where the symbols come from, to head a report.
func (e *Exercise) Name() string {
	switch {
	case e.TableName != "":
		return e.TableName
	case e.Codewords != "":
		return "Codewords"
	case e.Lengths != "":
		return "Lengths"
	case e.Weights != "":
		return "Weights"
	case e.Text != "":
		return "Text"
	}
	return "Message"
}

// lists are an exercise's weights and code, read from flags or from the table.
type lists struct {
	weights, code []typed.Entry
	areLengths    bool
}

func (e *Exercise) readLists() (l lists, err error) {
	var table []typed.Entry
	var tableKind typed.Kind
	if e.Table != nil {
		if table, tableKind, err = typed.ParseTable(e.Table); err != nil {
			return l, wording.InFile(e.TableName, err)
		}
	}
	for kind, flag := range []struct{ name, list string }{
		typed.WeightKind: {"--weights", e.Weights}, typed.CodewordKind: {"--codewords", e.Codewords}, typed.LengthKind: {"--lengths", e.Lengths},
	} {
		var sources [][]typed.Entry
		if flag.list != "" {
			entries, err := typed.ParseList(flag.list, e.Coding.Coder == imagecodec.Golomb)
			if err != nil {
				return l, wording.UsageErrorf("%s: %v", flag.name, err)
			}
			sources = append(sources, entries)
		}
		if table != nil && tableKind == typed.Kind(kind) {
			sources = append(sources, table)
		}
		for _, entries := range sources {
			switch isWeights := typed.Kind(kind) == typed.WeightKind; {
			case isWeights && (l.weights != nil || e.Text != ""):
				return l, wording.UsageError("give the weights once: by --text, --weights or --table")
			case isWeights:
				l.weights = entries
			case l.code != nil:
				return l, wording.UsageError("give the code once: by --codewords, --lengths or --table")
			default:
				l.code, l.areLengths = entries, typed.Kind(kind) == typed.LengthKind
			}
		}
	}
	return l, nil
}

// inTable names the table in front of an error, if the entries at fault come from there.
func (e *Exercise) inTable(entries []typed.Entry, err error) error {
	if entries[0].Line > 0 {
		return wording.InFile(e.TableName, err)
	}
	return err
}

// check finds what cannot be combined.
func (e *Exercise) check(l lists) error {
	coder, hasText := e.Coding.Coder, e.Text != "" || e.Encode != "" && l.weights == nil
	merged := coder == imagecodec.Huffman || coder == imagecodec.Extended
	for _, rule := range []struct {
		broken  bool
		message string
	}{
		{e.Text+e.Encode+e.Decode == "" && l.weights == nil && l.code == nil, "give the symbols by --text, --weights, --table, --codewords or --lengths"},
		{!hasText && l.weights == nil && l.code == nil && (coder != imagecodec.Golomb || e.Coding.GolombM == 0),
			"--decode needs a code: give --text, --weights, --table, --codewords or --lengths, or --coder golomb with --golomb-m"},
		{e.Coding.Predictor != imagecodec.NoPredictor, "a predictor needs a picture; use hist"},
		{l.code != nil && (coder != imagecodec.Huffman || e.Coding.Order > 0 || e.Ties != ""), "a given code takes no --coder, --order or --ties"},
		{e.Arity < 2 || e.Arity > MaxArity, fmt.Sprintf("--arity must be from 2 to %d, not %d", MaxArity, e.Arity)},
		{!merged && (e.Arity > 2 || e.Ties+e.Convention != ""), "--arity, --ties and --convention apply only to huffman and extended"},
		{!slices.Contains([]string{"", MinVariance, MaxVariance}, e.Ties), fmt.Sprintf("--ties takes %s or %s, not %q", MinVariance, MaxVariance, e.Ties)},
		{!slices.Contains([]string{"", Deflate, FirstCode}, e.Convention), fmt.Sprintf("--convention takes %s or %s, not %q", Deflate, FirstCode, e.Convention)},
		{e.Convention != "" && l.code != nil && !l.areLengths, "--convention does not apply to given codewords"},
		{e.Arity > 2 && (l.areLengths || e.Convention != "" || e.Flip > 0), "--lengths, --convention and --flip are for binary codes, not --arity"},
		{coder == imagecodec.Huffman && e.Coding.Order > 0 && !hasText, "--order needs --text: weights do not say what follows what"},
		{coder == imagecodec.Adaptive && e.Text+e.Encode+e.Decode == "", "the adaptive coder learns from a message: give --text, --encode or --decode"},
		{e.LiteralBits < 0 || e.LiteralBits > 16, fmt.Sprintf("--literal-bits must be from 1 to 16, not %d", e.LiteralBits)},
		{e.Flip < 0, "--flip counts from 1"},
		{e.Flip > 0 && e.Text+e.Encode+e.Decode == "", "--flip needs a message: give --text, --encode or --decode"},
		{e.Flip > 0 && e.Encode != "" && e.Decode != "", "--flip takes one message: --encode or --decode"},
	} {
		if rule.broken {
			return wording.UsageError(rule.message)
		}
	}
	return e.Coding.Validate()
}

// alphabet takes the symbols from the code, else from the weights, else from the text.
func (e *Exercise) alphabet(l lists) (*typed.Alphabet, error) {
	entries := l.code
	switch {
	case e.Coding.Coder == imagecodec.Golomb:
		return typed.Numbers(), nil
	case l.code == nil && l.weights == nil && e.Coding.Coder == imagecodec.Adaptive:
		return typed.CharactersOf(e.Text + e.Encode)
	case l.code == nil && l.weights == nil:
		return typed.CharactersOf(cmp.Or(e.Text, e.Encode))
	case l.code == nil:
		entries = l.weights
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name
	}
	return typed.NewAlphabet(names)
}

// parse reads the message of a flag, which is nil if the flag was not given.
func parse(alphabet *typed.Alphabet, flag, message string) ([]uint16, error) {
	symbols, err := alphabet.Parse(message)
	if err == nil && message != "" && len(symbols) == 0 {
		err = errors.New("there are no symbols")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return symbols, nil
}
