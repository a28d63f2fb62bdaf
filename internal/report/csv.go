package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/typed"
)

// WriteCSV writes the rows of the code or, if there is none, of the histogram.
func WriteCSV(w io.Writer, a *study.Analysis) error {
	switch {
	case a.Binned != nil:
		return writeRecords(w, binnedRecords(a))
	case a.Code == nil:
		return writeRecords(w, histogramRecords(a))
	}
	return writeRecords(w, codeRecords(a))
}

func writeRecords(w io.Writer, records iter.Seq[[]string]) error {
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
		} else if a.Alphabet != nil {
			header[1] = "symbol"
		}
		if !yield(applying(a, header, a.HasCounts())) {
			return
		}
		for row := range rows(a) {
			if !yield(applying(a, row.record(), row.Count != nil && a.HasWeights())) {
				return
			}
		}
	}
}

// applying drops the columns of a record that the analysis has nothing for.
func applying(a *study.Analysis, record []string, hasCounts bool) []string {
	if !a.HasWeights() {
		record = slices.Delete(record, 3, 4)
	}
	if !hasCounts {
		record = slices.Delete(record, 2, 3)
	}
	if a.Order == 0 {
		return record[1:]
	}
	return record
}

// record puts lists in brackets, or a spreadsheet would take "-1 2" for a formula.
func (r Row) record() []string {
	context, value, count := study.Spell(r.Context.list), "["+r.Word+"]", ""
	if len(r.Context.list) > 1 {
		context = "[" + context + "]"
	}
	if alphabet := r.Context.alphabet; alphabet != nil {
		context, value = textCell(alphabet.Text(r.Context.list)), textCell(r.Symbol+r.Word)
	} else if r.Value != nil {
		value = fmt.Sprint(*r.Value)
	}
	if r.Count != nil {
		count = fmt.Sprint(*r.Count)
	}
	return []string{context, value, count, decimal(r.Probability), fmt.Sprint(r.Length), r.Codeword}
}

// textCell keeps typed text from being run as a formula, or from commanding a terminal.
func textCell(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		text = typed.Visible(text)
	}
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "[" + text + "]"
	}
	return text
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
