package report

import (
	"cmp"
	"encoding/json"
	"io"
	"iter"
	"slices"

	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/typed"
	"github.com/imghuff/imghuff/internal/wording"
)

// Document is the JSON form of an analysis. docs/hist.md and docs/code.md document it.
type Document struct {
	*study.Analysis
	CodedPixels  *uint64 `json:"coded_pixels,omitempty"`
	CodedSymbols *uint64 `json:"coded_symbols,omitempty"`

	ContextList []Context    `json:"contexts,omitzero"`
	Rows        []Row        `json:"rows,omitzero"`
	Escapes     []Escape     `json:"escapes,omitzero"`
	Steps       []study.Step `json:"steps,omitzero"`

	Encoded  *string       `json:"encoded,omitempty"`
	Decoded  *string       `json:"decoded,omitempty"`
	Encoding []study.Piece `json:"encoding,omitzero"`
	Decoding []study.Piece `json:"decoding,omitzero"`
}

// Values are a list of numbers in JSON or, if they were typed, of symbols.
type Values struct {
	list     []int
	alphabet *typed.Alphabet
}

// IsZero reports whether the list is empty.
func (v Values) IsZero() bool { return len(v.list) == 0 }

// MarshalJSON writes the list.
func (v Values) MarshalJSON() ([]byte, error) {
	if v.alphabet == nil {
		return json.Marshal(v.list)
	}
	names := make([]string, len(v.list))
	for i, symbol := range v.list {
		names[i] = v.alphabet.Name(symbol)
	}
	return json.Marshal(names)
}

// A Context sums up the code that follows some values.
type Context struct {
	Previous Values `json:"context"`
	study.Context
}

// A Row is one codeword of one table.
type Row struct {
	Context     Values   `json:"context,omitzero"`
	Value       *int     `json:"value,omitempty"`
	Symbol      string   `json:"symbol,omitempty"`
	Word        string   `json:"word,omitempty"`
	Count       *uint64  `json:"count,omitempty"`
	Probability float64  `json:"probability"`
	Expected    *float64 `json:"expected,omitempty"`
	Length      int      `json:"length"`
	Codeword    string   `json:"codeword"`
}

// An Escape is the codeword with which an adaptive code announces a new value.
type Escape struct {
	Context  Values `json:"context,omitzero"`
	Codeword string `json:"codeword"`
}

// NewDocument spells out every row of an analysis.
func NewDocument(a *study.Analysis, withSteps bool) *Document {
	d := &Document{Analysis: a}
	if a.Code == nil {
		return d
	}
	d.Rows = slices.AppendSeq([]Row{}, rows(a))
	if a.Order > 0 {
		d.ContextList = []Context{}
		for _, c := range a.Contexts {
			d.ContextList = append(d.ContextList, Context{Values{c.Values, a.Alphabet}, c})
		}
	}
	for t := range a.Tables() {
		if t.Escape == "" {
			break
		}
		d.Escapes = append(d.Escapes, Escape{Values{t.Context, a.Alphabet}, t.Escape})
	}
	if withSteps {
		if steps := a.Steps(a.MainTable()); steps != nil {
			d.Steps = append([]study.Step{}, steps.List...)
		}
	}
	if a.Picture != nil {
		d.CodedPixels, d.Encoding = &a.Coded, a.Sent.Pieces
		return d
	}
	if a.HasCounts() {
		d.CodedSymbols = &a.Coded
	}
	if a.Sent != nil {
		d.Encoded, d.Encoding = &a.Sent.Bits, a.Sent.Pieces
	}
	if a.Received != nil {
		d.Decoded, d.Decoding = &a.Received.Text, a.Received.Pieces
	}
	return d
}

// WriteJSON writes an analysis on one line. Figures that do not apply are null.
func WriteJSON(w io.Writer, a *study.Analysis, withSteps bool) error {
	// Of two fields with one name, JSON takes the outer.
	type withoutTotal struct {
		*Document
		TotalLength *int `json:"total_length"`
	}
	type withoutCode struct {
		*Document
		ConditionalEntropy *float64 `json:"conditional_entropy"`
		AverageLength      *float64 `json:"average_length"`
	}
	d := NewDocument(a, withSteps)
	switch {
	case a.Binned != nil:
		return wording.WriteJSONLine(w, withoutCode{Document: d})
	case a.Picture != nil || a.HasCounts():
		return wording.WriteJSONLine(w, d)
	case a.Sent != nil || a.Received != nil:
		return wording.WriteJSONLine(w, withoutTotal{d, new(len(cmp.Or(a.Sent, a.Received).Bits))})
	}
	return wording.WriteJSONLine(w, withoutTotal{Document: d})
}

func rows(a *study.Analysis) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for t := range a.Tables() {
			total := float64(max(t.Total(), 1))
			for _, i := range t.ByValue() {
				if !yield(newRow(a, t, i, total)) {
					return
				}
			}
		}
	}
}

func newRow(a *study.Analysis, t *study.Table, i int, total float64) Row {
	row := Row{Context: Values{t.Context, a.Alphabet}, Probability: float64(t.Counts[i]) / total, Length: t.Lengths[i], Codeword: t.Codeword(i)}
	switch {
	case a.Code.Unit == "" && a.Alphabet != nil:
		row.Symbol = a.Alphabet.Text(t.Word(i))
	case a.Code.Unit == "":
		row.Value = &t.Word(i)[0]
	default:
		row.Word = t.Text(i)
	}
	if t.HasCounts() {
		row.Count = &t.Counts[i]
	}
	if t.Expected != nil {
		if row.Expected = new(t.Expected(i)); !t.HasCounts() {
			row.Probability = *row.Expected
		}
	}
	return row
}
