package typed

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math/big"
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
	symbolHeading = regexp.MustCompile(`(?i)^(symbol|letter|char|character|value|name|word)s?$`)
	valueHeadings = []*regexp.Regexp{
		WeightKind:   regexp.MustCompile(`(?i)^(weight|count|freq|prob|percent|share|occurrence|p$|p ?\(|%$)`),
		CodewordKind: regexp.MustCompile(`(?i)^code ?(word)?s?$`),
		LengthKind:   regexp.MustCompile(`(?i)^(code ?(word)? )?lengths?$`),
	}
	startsAsNumber = regexp.MustCompile(`^[-−+(]?[.,]?\d`)
	totalName      = regexp.MustCompile(`(?i)^((grand )?total|sum|Σ):?$`)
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

func isNumeric(cell string) bool { return startsAsNumber.MatchString(strings.TrimSpace(cell)) }

// ParseTable reads a CSV or TSV file with a symbol and a value in each row.
func ParseTable(file []byte) (entries []Entry, kind Kind, err error) {
	text, err := decodeText(file)
	if err != nil {
		return nil, 0, err
	}
	rows, separator := splitRows(text)
	rows, symbols, values, kind := findColumns(upright(rows))
	if len(rows) == 0 {
		return nil, 0, errors.New("no row holds a symbol and a weight, such as a,45")
	}
	for _, r := range rows {
		entry := Entry{trimName(r.cell(symbols)), strings.TrimSpace(r.cell(values)), r.line}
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

// splitRows takes the separator that gives most rows with a number after their first cell.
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
			if filled := r.filled(); len(filled) > 1 && slices.ContainsFunc(cells[1:], isNumeric) || len(cells) > 1 && isNumeric(cells[1]) {
				numeric++
			} else if len(filled) == 0 || len(filled) == 1 && len(cells[0]) > 1 && cells[0][0] == '#' {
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
				return rows[i:], column - 1, column, WeightKind
			}
		}
		for kind, heading := range valueHeadings {
			values := slices.IndexFunc(r.cells, matches(heading))
			others := slices.DeleteFunc(r.filled(), func(column int) bool { return column == values })
			if values < 0 || len(others) == 0 {
				continue
			}
			if symbols = slices.IndexFunc(r.cells, matches(symbolHeading)); symbols < 0 {
				symbols = others[0]
			}
			return rows[i+1:], symbols, values, Kind(kind)
		}
	}
	return nil, 0, 0, 0
}

func matches(heading *regexp.Regexp) func(string) bool {
	return func(cell string) bool { return heading.MatchString(strings.TrimSpace(cell)) }
}

var (
	spacedThousands = regexp.MustCompile(`^\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`)
	commaThousands  = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointThousands  = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
)

// plainNumbers rewrites decimal commas and grouped thousands. In 1,234 the comma
// could be either, so some other number of the table has to show which.
func plainNumbers(entries []Entry, separator rune) error {
	var mark string // the decimal one
	var unclear *Entry
	for i := range entries {
		e := &entries[i]
		if spacedThousands.MatchString(e.Value) {
			e.Value = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "").Replace(e.Value)
		}
		commas, points := strings.Count(e.Value, ","), strings.Count(e.Value, ".")
		byComma, byPoint := commaThousands.MatchString(e.Value), pointThousands.MatchString(e.Value)
		var shown string
		switch {
		case commas+points == 0:
			continue
		case commas+points == 1 && (byComma || byPoint && separator == ';'):
			unclear = e
			continue
		case byComma || commas == 0 && points == 1:
			shown = "."
		case byPoint || commas == 1 && points == 0:
			shown = ","
		default:
			continue // it is no number, as the caller will find
		}
		if mark != "" && mark != shown {
			return e.Errorf("%s has another decimal mark than the numbers above it", e.Value)
		}
		mark = shown
	}
	if mark == "" && unclear != nil {
		return unclear.Errorf("%s could be a decimal or thousands; leave the mark out, or add a 0 to a decimal", unclear.Value)
	}
	for i, e := range entries {
		if mark == "," {
			entries[i].Value = strings.NewReplacer(".", "", ",", ".").Replace(e.Value)
		} else if commaThousands.MatchString(e.Value) {
			entries[i].Value = strings.ReplaceAll(e.Value, ",", "")
		}
	}
	return nil
}

// withoutTotal drops a last row that is named as the sum of the others, and is that to within rounding.
func withoutTotal(entries []Entry) []Entry {
	rest, last := entries[:len(entries)-1], entries[len(entries)-1]
	total, ok := parseWeight(last.Value)
	if !ok || !totalName.MatchString(last.Name) {
		return entries
	}
	gap := new(big.Rat).Set(total)
	for _, entry := range rest {
		if weight, ok := parseWeight(entry.Value); ok {
			gap.Sub(gap, weight)
		}
	}
	if gap.Mul(gap.Abs(gap), big.NewRat(20, 1)).Cmp(total) > 0 {
		return entries
	}
	return rest
}
