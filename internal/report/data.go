package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/imghuff/imghuff/internal/study"
)

// Document is the JSON form of an analysis. docs/hist.md documents it.
type Document struct {
	*study.Analysis
	ContextList []study.Context `json:"contexts,omitzero"`
	Rows        []Row           `json:"rows,omitzero"`
	Escapes     []Escape        `json:"escapes,omitzero"`
	Steps       []study.Step    `json:"steps,omitzero"`
}

// A Row is one codeword of one table.
type Row struct {
	Context     []int    `json:"context,omitempty"`
	Value       *int     `json:"value,omitempty"`
	Word        string   `json:"word,omitempty"`
	Count       uint64   `json:"count"`
	Probability float64  `json:"probability"`
	Expected    *float64 `json:"expected,omitempty"`
	Length      int      `json:"length"`
	Codeword    string   `json:"codeword"`
}

// An Escape is the codeword with which an adaptive code announces a new value.
type Escape struct {
	Context  []int  `json:"context,omitempty"`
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
		d.ContextList = a.Contexts
	}
	for t := range a.Tables() {
		if t.Escape == "" {
			break
		}
		d.Escapes = append(d.Escapes, Escape{t.Context, t.Escape})
	}
	if t := a.MainTable(); t != nil && withSteps {
		d.Steps = t.Steps(a.Arity)
	}
	return d
}

func rows(a *study.Analysis) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for t := range a.Tables() {
			total := float64(t.Total())
			for _, i := range t.ByValue() {
				row := Row{Context: t.Context, Count: t.Counts[i], Probability: float64(t.Counts[i]) / total, Length: t.Lengths[i], Codeword: t.Codeword(i)}
				if a.Code.Unit == "" {
					row.Value = &t.Word(i)[0]
				} else {
					row.Word = t.Label(i)
				}
				if t.Expected != nil {
					row.Expected = new(t.Expected(i))
				}
				if !yield(row) {
					return
				}
			}
		}
	}
}

// WriteCSV writes the rows of the code or, for the auto coder, of the histogram.
func WriteCSV(w io.Writer, a *study.Analysis) error {
	records := codeRecords(a)
	if a.Code == nil {
		records = histogramRecords(a)
	}
	file := csv.NewWriter(w)
	for record := range records {
		if err := file.Write(record); err != nil {
			return err
		}
	}
	file.Flush()
	return file.Error()
}

func histogramRecords(a *study.Analysis) iter.Seq[[]string] {
	records := [][]string{{"value", "count", "probability"}}
	for _, bin := range a.Histogram {
		records = append(records, []string{fmt.Sprint(bin.Value), fmt.Sprint(bin.Count), decimal(float64(bin.Count) / float64(a.Pixels))})
	}
	return slices.Values(records)
}

func codeRecords(a *study.Analysis) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		header := []string{"context", "value", "count", "probability", "length", "codeword"}
		if a.Code.Unit != "" {
			header[1] = "word"
		}
		first := 1
		if a.Order > 0 {
			first = 0
		}
		if !yield(header[first:]) {
			return
		}
		for row := range rows(a) {
			if !yield(row.record()[first:]) {
				return
			}
		}
	}
}

// record puts lists in brackets, or a spreadsheet would take "-1 2" for a formula.
func (r Row) record() []string {
	context, value := study.Spell(r.Context), "["+r.Word+"]"
	if len(r.Context) > 1 {
		context = "[" + context + "]"
	}
	if r.Value != nil {
		value = fmt.Sprint(*r.Value)
	}
	return []string{context, value, fmt.Sprint(r.Count), decimal(r.Probability), fmt.Sprint(r.Length), r.Codeword}
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
