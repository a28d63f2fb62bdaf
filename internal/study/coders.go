package study

import (
	"cmp"
	"slices"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/huffman/adaptive"
	"github.com/imghuff/imghuff/huffman/extended"
	"github.com/imghuff/imghuff/huffman/golomb"
	"github.com/imghuff/imghuff/huffman/markov"
	"github.com/imghuff/imghuff/huffman/shannonfano"
	"github.com/imghuff/imghuff/huffman/tunstall"
	"github.com/imghuff/imghuff/imagecodec"
)

// A Code is what a textbook coder makes of a source.
type Code struct {
	Title string // such as "Huffman code"
	Unit  string // what a row stands for: "block" or "word", or empty for a single value
	// Canonical says that the codewords follow from their lengths alone.
	Canonical bool

	tables int
	table  func(i int) *Table // makes it anew: there can be a million
	// messages is nil if looking rows up in the tables is all that it takes to code a message.
	messages messageCoder
	// wordAt is set where words vary in length. It finds the one that covers a place in the message.
	wordAt func(at int) (*Table, int)
	// steps is nil if the code is not built in steps.
	steps func(*Analysis, *Table) Steps

	coded       uint64 // the pixels or symbols that have codewords; the few others are stored with the tables
	sentBits    uint64 // if not zero, what is sent: more than the tables show
	lengthLimit int    // zero if there is none
	floorName   string // the entropy that the code is measured against
	bound       *bound // nil if the coder has none
	remarks     []string
}

// codeBuilders call the packages that the file's coders call, so the codes are
// the file's own. They put the parameters that they choose into the settings.
var codeBuilders = map[imagecodec.Coder]func(*source, *Settings) (*Code, error){
	imagecodec.Huffman:     huffmanCode,
	imagecodec.Adaptive:    adaptiveCode,
	imagecodec.Extended:    extendedCode,
	imagecodec.ShannonFano: shannonFanoCode,
	imagecodec.Tunstall:    tunstallCode,
	imagecodec.Golomb:      golombCode,
}

func singleTableCode(title string, s *source, t *Table) *Code {
	return &Code{Title: title, tables: 1, table: func(int) *Table { return t }, coded: s.histogram.Total(), floorName: "entropy"}
}

func floorNameAt(order int) string {
	if order > 0 {
		return "conditional entropy"
	}
	return "entropy"
}

func huffmanCode(s *source, settings *Settings) (*Code, error) {
	if s.symbols == nil {
		code := singleTableCode("Huffman code", s, s.plainTable())
		code.bound, code.steps = huffmanBound(0, 1), merges
		return code, nil
	}
	contexts, err := markov.Contexts(s.symbols, settings.Order)
	return &Code{
		Title: "Huffman code", Canonical: true, steps: merges, tables: len(contexts),
		table: func(i int) *Table {
			c := contexts[i]
			return s.contextTable(c.Previous, c.Symbols, c.Counts, c.Code)
		},
		coded: uint64(max(len(s.symbols)-settings.Order, 0)), lengthLimit: markov.MaxLength,
		floorName: floorNameAt(settings.Order), bound: huffmanBound(settings.Order, 1),
	}, err
}

func adaptiveCode(s *source, settings *Settings) (*Code, error) {
	contexts, err := adaptive.Contexts(s.symbols, settings.Order)
	if err != nil {
		return nil, err
	}
	sent, err := adaptive.Encode(s.symbols, settings.Order, s.symbolBits)
	return &Code{
		Title: "Final adaptive Huffman code", tables: len(contexts),
		table: func(i int) *Table {
			c := contexts[i]
			t := s.contextTable(c.Previous, c.Symbols, c.Counts, c.Code)
			t.Escape = c.Escape.String()
			return t
		},
		coded: uint64(len(s.symbols)), sentBits: sent.Len, messages: adaptiveCoder{s, settings.Order}, steps: updates,
		floorName: floorNameAt(settings.Order), bound: adaptiveBound(s.symbolBits),
		remarks: []string{"The code changes after every " + s.noun() + ". The average length counts all that was sent, " +
			"each new value spelled out too; the table, variance, longest code and Kraft sum are those at the end."},
	}, err
}

func extendedCode(s *source, settings *Settings) (*Code, error) {
	settings.Block = cmp.Or(settings.Block, extended.DefaultSize)
	blocks, err := extended.Blocks(s.symbols, settings.Block)
	t := &Table{source: s, symbols: func(row int) []uint16 { return blocks[row].Symbols }}
	if s.symbols == nil {
		blocks, t.scale, err = s.likelyBlocks(settings.Block)
	}
	var codewords huffman.Code
	for _, block := range blocks {
		t.Counts, codewords = append(t.Counts, block.Count), append(codewords, block.Codeword)
	}
	t.setCode(codewords)
	code := singleTableCode("Extended Huffman code", s, t)
	code.Unit, code.floorName, code.bound = "block", "block entropy", huffmanBound(0, settings.Block)
	code.tables, code.lengthLimit = min(len(blocks), 1), extended.MaxLength
	code.coded, code.Canonical, code.steps = t.Total()*uint64(settings.Block), true, merges
	return code, err
}

func shannonFanoCode(s *source, _ *Settings) (*Code, error) {
	t := s.plainTable()
	codewords, err := shannonfano.Code(t.Counts)
	t.setCode(codewords)
	code := singleTableCode("Shannon-Fano code", s, t)
	code.bound, code.steps = &shannonFanoBound, cuts
	return code, err
}

func tunstallCode(s *source, settings *Settings) (*Code, error) {
	if settings.CodewordBits == 0 {
		settings.CodewordBits = s.tunstallBits()
	}
	dictionary, err := tunstall.NewDictionary(s.weights(), settings.CodewordBits)
	if err != nil {
		return nil, err
	}
	words, err := dictionary.Parse(s.symbols)
	t := &Table{
		Counts:  make([]uint64, dictionary.Len()),
		Lengths: slices.Repeat([]int{dictionary.Codeword(0).Len}, dictionary.Len()),
		source:  s, symbols: dictionary.Word,
		Codeword: func(row int) string { return dictionary.Codeword(row).String() },
		Expected: dictionary.Probability, wordLength: dictionary.WordLen,
	}
	for _, word := range words {
		t.Counts[word]++
	}
	code := singleTableCode("Tunstall dictionary", s, t)
	code.Unit, code.messages, code.steps = "word", tunstallCoder{code.lookUp(0, 1), dictionary}, expansions
	code.wordAt = wordFinder(t, words)
	if s.symbols == nil {
		code.coded = t.expectUse()
		return code, err
	}
	code.remarks = []string{"The dictionary expects independent " + s.noun() + "s. Real ones are not, so no bound holds, and the code can even beat the entropy."}
	return code, err
}

func golombCode(s *source, settings *Settings) (*Code, error) {
	if settings.GolombM == 0 {
		settings.GolombM = s.golombM()
	}
	m, t := settings.GolombM, s.plainTable()
	for _, bin := range s.histogram {
		t.Lengths = append(t.Lengths, golomb.Length(bin.Symbol, m))
	}
	t.Codeword = func(row int) string { return golomb.Codeword(s.histogram[row].Symbol, m).String() }
	code := singleTableCode("Golomb code", s, t)
	code.messages = golombCoder(m)
	code.remarks = []string{"A Golomb code fits only counts that fall off geometrically from zero, so no bound holds. " +
		"The Kraft sum leaves out the codewords of values that do not occur."}
	return code, nil
}
