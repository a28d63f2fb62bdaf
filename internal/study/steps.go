package study

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"sort"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/huffman/adaptive"
	"github.com/imghuff/imghuff/huffman/tunstall"
)

// Steps are how a code comes about.
type Steps struct {
	Noun string // what a step is: "merge", "cut", "expansion", "pixel" or "symbol"
	List []Step
	Of   int // the number of steps in all, of which List may hold only the first

	// Merges and cuts make a tree, with a path to each row and to each step's node.
	Paths  []string
	StepAt map[string]int
}

// A Step is one merge, cut or expansion, or one symbol of an adaptive code.
type Step struct {
	Step   int     `json:"step"`
	Merges []Node  `json:"merges,omitempty"`
	Weight float64 `json:"weight"`

	Parts []Part `json:"parts,omitempty"`

	Word  string `json:"word,omitempty"` // what is expanded or sent
	Words int    `json:"words,omitempty"`

	Context string `json:"after,omitempty"`
	Bits    string `json:"bits,omitempty"`
	Literal string `json:"literal,omitempty"`
	Tree    []Leaf `json:"tree,omitempty"`
}

// A Node is a row of the table, the result of an earlier step or, if it is neither, a dummy.
type Node struct {
	Word   string  `json:"word,omitempty"`
	Step   int     `json:"step,omitempty"`
	Weight float64 `json:"weight"`
}

// A Part is one side of a cut.
type Part struct {
	Prefix string   `json:"prefix"`
	Words  []string `json:"words"`
	Weight float64  `json:"weight"`
}

// A Leaf is one of an adaptive code's tree.
type Leaf struct {
	Word     string `json:"word"`
	Weight   uint64 `json:"weight"`
	Codeword string `json:"codeword"`
}

// NewLeaf labels the leaf that stands for all values not yet seen.
const NewLeaf = "(new)"

// Steps returns the steps that build a table, or nil if the code has none.
func (a *Analysis) Steps(t *Table) *Steps {
	if t == nil || a.Code.steps == nil {
		return nil
	}
	steps := a.Code.steps(a, t)
	for i := range steps.List {
		steps.List[i].Step = i + 1
	}
	steps.Of = max(steps.Of, len(steps.List))
	return &steps
}

func merges(a *Analysis, t *Table) Steps {
	merged := mergeOrder(t.Counts, a.Arity, a.Ties)
	leaves, inner := paths(merged, len(t.Counts))
	steps := Steps{Noun: "merge", Paths: leaves, StepAt: map[string]int{}}
	madeAt := map[*huffman.Node]int{}
	for i, parent := range merged {
		madeAt[parent], steps.StepAt[inner[parent]] = i+1, i+1
		step := Step{Weight: t.Weight(parent.Weight)}
		for _, child := range parent.Children {
			node := Node{Step: madeAt[child], Weight: t.Weight(child.Weight)}
			if child.Symbol >= 0 {
				node.Word = t.Label(child.Symbol)
			}
			step.Merges = append(step.Merges, node)
		}
		steps.List = append(steps.List, step)
	}
	return steps
}

// cuts reads the cuts off a Shannon-Fano code: in the order of the codewords, each is where a digit turns to 1.
func cuts(_ *Analysis, t *Table) Steps {
	steps := Steps{Noun: "cut", StepAt: map[string]int{}}
	for row := range t.Counts {
		steps.Paths = append(steps.Paths, t.Codeword(row))
	}
	var cut func(rows []int, prefix string)
	cut = func(rows []int, prefix string) {
		if len(rows) < 2 {
			return
		}
		at := sort.Search(len(rows), func(i int) bool { return steps.Paths[rows[i]][len(prefix)] == '1' })
		first, firstCount := t.part(rows[:at], prefix+"0")
		second, secondCount := t.part(rows[at:], prefix+"1")
		steps.List = append(steps.List, Step{Weight: t.Weight(firstCount + secondCount), Parts: []Part{first, second}})
		steps.StepAt[prefix] = len(steps.List)
		cut(rows[:at], first.Prefix)
		cut(rows[at:], second.Prefix)
	}
	rows := indexes(len(t.Counts))
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(steps.Paths[a], steps.Paths[b]) })
	cut(rows, "")
	return steps
}

func (t *Table) part(rows []int, prefix string) (part Part, count uint64) {
	for _, row := range rows {
		part.Words, count = append(part.Words, t.Label(row)), count+t.Counts[row]
	}
	part.Prefix, part.Weight = prefix, t.Weight(count)
	return part, count
}

// expansions reads the expanded words off a dictionary: they are its words' proper prefixes.
func expansions(a *Analysis, t *Table) Steps {
	const mostSteps = 512
	s, steps := t.source, Steps{Noun: "expansion"}
	added := len(s.histogram) - 1 // words, by each expansion
	if added == 0 {
		return steps
	}
	steps.Of = (len(t.Counts)-1)/added - 1
	// A smaller dictionary is the start of a larger one, whose words may be too long to spell.
	weights, total := s.weights(), float64(s.histogram.Total())
	dictionary, err := tunstall.NewDictionary(weights, min(a.CodewordBits, bits.Len(uint(mostSteps*added))))
	if err != nil {
		panic(err) // the symbols fit either size
	}
	seen := map[string]bool{}
	for row := range dictionary.Len() {
		word := dictionary.Word(row)
		for word = word[:len(word)-1]; len(word) > 0 && !seen[fmt.Sprint(word)]; word = word[:len(word)-1] {
			seen[fmt.Sprint(word)] = true
			step := Step{Word: a.Spell(s.values(word)), Weight: 1}
			for _, symbol := range slices.Sorted(slices.Values(word)) { // so that anagrams tie exactly
				step.Weight *= float64(weights[symbol]) / total
			}
			steps.List = append(steps.List, step)
		}
	}
	slices.SortStableFunc(steps.List, func(a, b Step) int { return cmp.Compare(b.Weight, a.Weight) })
	for i := range steps.List {
		steps.List[i].Words = 1 + (i+2)*added
	}
	return steps
}

// updates follows an adaptive code over the start of its message.
func updates(a *Analysis, _ *Table) Steps {
	const mostSymbols = 256
	s, most := a.source, mostSymbols
	if a.Picture != nil {
		most = firstPieces
	}
	steps := Steps{Noun: s.noun(), Of: len(s.symbols)}
	// The code was built with this order, so nothing here can fail.
	pieces, _ := a.messages().encode(s.symbols, most)
	padded := append(make([]uint16, a.Order), s.symbols[:len(pieces)]...)
	for i, p := range pieces {
		previous := padded[i : i+a.Order]
		contexts, _ := adaptive.Contexts(s.symbols[:i+1], a.Order)
		c := contexts[slices.IndexFunc(contexts, func(c adaptive.Context) bool { return slices.Equal(c.Previous, previous) })]
		step := Step{
			Word: a.Spell(s.values(p.symbols)), Context: a.Spell(s.values(previous)), Bits: p.codeword + p.literal, Literal: p.literal,
			Tree: []Leaf{{Word: NewLeaf, Codeword: c.Escape.String()}},
		}
		for row, count := range c.Counts {
			step.Tree = append(step.Tree, Leaf{a.Spell(s.values(c.Symbols[row : row+1])), count, c.Code[row].String()})
			step.Weight += float64(count)
		}
		steps.List = append(steps.List, step)
	}
	return steps
}
