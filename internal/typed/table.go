package typed

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A Kind says what the values of a table are.
type Kind int

// The kinds, in the order in which their columns are preferred.
const (
	WeightKind Kind = iota
	CodewordKind
	LengthKind
)

var (
	symbolHeading = pattern(`(?i)^(symbol|letter|char|character|value|name|word)s?$`)
	valueHeadings = []func() *regexp.Regexp{
		WeightKind:   pattern(`(?i)^(weight|count|freq|prob|percent|share|occurrence|[pnfw]$|p ?\(|%$)`),
		CodewordKind: pattern(`(?i)^code ?(word)?s?$`),
		LengthKind:   pattern(`(?i)^(code ?(word)? )?lengths?$`),
	}
	startsAsNumber = pattern(`^[-−+(]?[.,]?\d`)
	remark         = pattern("^(#.|```)")
	failedNumber   = pattern(`(?i)^(|nan|inf|n/?a|-|#.*|.*\d.*)$`)
	totalName      = pattern(`(?i)^((grand )?total|sum|Σ):?$`)
)

// A row is the cells of a line that is not blank.
type row struct {
	cells []string
	line  int
}

func (r row) cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

func (r row) filled() (columns []int) {
	for i, cell := range r.cells {
		if strings.TrimSpace(cell) != "" {
			columns = append(columns, i)
		}
	}
	return columns
}

func isNumeric(cell string) bool {
	return startsAsNumber().MatchString(narrow(strings.TrimSpace(cell)))
}

// ParseTable reads a CSV or TSV file with a symbol and a value in each row.
func ParseTable(file []byte) (entries []Entry, kind Kind, err error) {
	text, err := decodeText(file)
	if err != nil {
		return nil, 0, err
	}
	rows, separator := splitRows(text)
	rows, symbols, values, kind := findColumns(upright(withoutEmptyColumns(rows)))
	if len(rows) == 0 {
		return nil, 0, errors.New("no row holds a symbol and a weight, such as a,45")
	}
	for _, r := range rows {
		entry := Entry{trimName(r.cell(symbols)), narrow(strings.TrimSpace(r.cell(values))), r.line}
		if entry.Name == "" {
			return nil, 0, entry.Errorf("the symbol is missing")
		}
		if next := r.cell(values + 1); separator == ',' && len(r.cells) == values+2 && entry.Value == "0" && isNumeric(next) && kind == WeightKind {
			return nil, 0, entry.Errorf("0,%s is split over two columns; write decimals with a point", next)
		}
		entries = append(entries, entry)
	}
	if kind == WeightKind {
		if err := plainNumbers(entries, separator); err != nil {
			return nil, 0, err
		}
		entries = withoutTotal(entries)
	}
	return entries, kind, checkNames(entries)
}

// decodeText takes UTF-8 and UTF-16. A code page cannot be told from the bytes.
func decodeText(file []byte) (string, error) {
	if bytes.HasPrefix(file, []byte("PK\x03\x04")) {
		return "", errors.New("this is a workbook; save the sheet as CSV")
	}
	var unmarked transform.Transformer = transform.Nop
	if zero := bytes.IndexByte(file, 0); zero >= 0 {
		unmarked = unicode.UTF16(unicode.Endianness(zero%2 == 1), unicode.IgnoreBOM).NewDecoder()
	}
	file, _, err := transform.Bytes(unicode.BOMOverride(unmarked), file)
	text := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\x1a", "", "\ufeff", "").Replace(string(file))
	for i, line := range strings.Split(text, "\n") {
		if !utf8.ValidString(line) {
			return "", fmt.Errorf("line %d is not UTF-8; save the file as \"CSV UTF-8\"", i+1)
		}
	}
	return text, err
}

// splitRows takes the separator that gives most rows of several cells with a number among them.
func splitRows(text string) (best []row, separator rune) {
	most := -1
	for _, candidate := range "\t;,| " {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = candidate, -1, true
		var rows []row
		numeric := 0
		// With lazy quotes and any number of fields, the only error is the end.
		for cells, err := reader.Read(); err == nil; cells, err = reader.Read() {
			line, _ := reader.FieldPos(0)
			r := row{cells, line}
			if filled := r.filled(); len(cells) > 1 && slices.ContainsFunc(cells, isNumeric) {
				numeric++
			} else if len(filled) == 0 || len(filled) == 1 && remark().MatchString(cells[0]) {
				continue
			}
			rows = append(rows, r)
		}
		if numeric > most && (candidate != ' ' || most == 0) {
			best, separator, most = rows, candidate, numeric
		}
	}
	return best, separator
}

func withoutEmptyColumns(rows []row) []row {
	used := map[int]bool{}
	for _, r := range rows {
		for _, column := range r.filled() {
			used[column] = true
		}
	}
	for i, r := range rows {
		rows[i].cells = nil
		for column, cell := range r.cells {
			if used[column] {
				rows[i].cells = append(rows[i].cells, cell)
			}
		}
	}
	return rows
}

// upright turns a table as textbooks print it, symbols above their weights, into one of rows.
func upright(rows []row) []row {
	if len(rows) != 2 || len(rows[1].filled()) < 3 ||
		slices.ContainsFunc(rows[1].filled()[1:], func(i int) bool { return !isNumeric(rows[1].cells[i]) }) {
		return rows
	}
	var turned []row
	for _, i := range rows[1].filled() {
		turned = append(turned, row{[]string{rows[0].cell(i), rows[1].cell(i)}, rows[1].line})
	}
	return turned
}

// findColumns skips titles and the header. Without known headings, the values
// are the first numbers that have a cell to their left, which is the symbol.
func findColumns(rows []row) (data []row, symbols, values int, kind Kind) {
	for i, r := range rows {
		for column := 1; column < len(r.cells); column++ {
			if isNumeric(r.cells[column]) && r.cells[column-1] != "" {
				for i > 0 && isFaultyData(rows[i-1], rows[i:], column) {
					i--
				}
				return rows[i:], column - 1, column, WeightKind
			}
		}
		for kind, heading := range valueHeadings {
			values := slices.IndexFunc(r.cells, matches(heading()))
			others := slices.DeleteFunc(r.filled(), func(column int) bool { return column == values })
			if values < 0 || len(others) == 0 {
				continue
			}
			if symbols = slices.IndexFunc(r.cells, matches(symbolHeading())); symbols < 0 {
				symbols = others[0]
			}
			return rows[i+1:], symbols, values, Kind(kind)
		}
	}
	return nil, 0, 0, 0
}

// isFaultyData tells a first row with a bad number, which must not be lost unseen, from a title or header.
func isFaultyData(r row, data []row, values int) bool {
	length := func(r row) int { return utf8.RuneCountInString(trimName(r.cell(values - 1))) }
	if len(r.cells) <= values || length(r) == 0 {
		return false
	}
	return length(r) == 1 || failedNumber().MatchString(strings.TrimSpace(r.cells[values])) &&
		slices.ContainsFunc(data, func(other row) bool { return length(other) >= length(r) })
}

func matches(heading *regexp.Regexp) func(string) bool {
	return func(cell string) bool { return heading.MatchString(strings.TrimSpace(cell)) }
}
