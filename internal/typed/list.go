package typed

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// An Entry is a symbol with its weight, codeword or length, still as text.
type Entry struct {
	Name, Value string
	Line        int // in a table; zero in a list
}

// Errorf words a fault in the entry.
func (e Entry) Errorf(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if e.Line > 0 {
		return fmt.Errorf("line %d: %w", e.Line, err)
	}
	return err
}

// listItem is an optional name, which may be quoted or be a comma or an equals sign, and a value.
var listItem = pattern(`^(?:(\s*"[^"]+"\s*|\s*'[^']+'\s*|[^,=]+|[,=])=)?([^,=]*)(?:,|$)`)

// ParseList reads "a=1,b=2", or "1,2". Values without names are called a, b, c
// and so on or, if numbered is set, 0, 1, 2.
func ParseList(list string, numbered bool) (entries []Entry, err error) {
	if !utf8.ValidString(list) {
		return nil, errors.New("the list is not valid UTF-8")
	}
	named := strings.Contains(list, "=")
	for strings.TrimSpace(list) != "" {
		item := listItem().FindStringSubmatch(list)
		if item == nil {
			return nil, fmt.Errorf("cannot read %q: write symbol=value, with commas between", list)
		}
		entry := Entry{Name: listName(item[1]), Value: strings.TrimSpace(item[2])}
		if named && entry.Name == "" {
			return nil, fmt.Errorf("%q has no symbol: write symbol=value, and decimals with a point", entry.Value)
		}
		entries, list = append(entries, entry), list[len(item[0]):]
	}
	for i := range entries {
		switch {
		case named:
		case numbered:
			entries[i].Name = strconv.Itoa(i)
		case len(entries) <= 26:
			entries[i].Name = string(rune('a' + i))
		default:
			entries[i].Name = "s" + strconv.Itoa(i+1)
		}
	}
	return entries, checkNames(entries)
}

func listName(text string) string {
	name := trimName(text)
	if last := len(name) - 1; last > 1 && name[0] == name[last] && (name[0] == '"' || name[0] == '\'') {
		return name[1:last]
	}
	return name
}

// trimName drops the spaces around a name, unless a space is the name.
func trimName(text string) string {
	if name := strings.TrimSpace(text); name != "" || text == "" {
		return name
	}
	return " "
}

func checkNames(entries []Entry) error {
	if len(entries) == 0 {
		return errors.New("there are no symbols")
	}
	seen := map[string]bool{}
	for _, entry := range entries {
		if seen[entry.Name] {
			return entry.Errorf("the symbol %q is given twice", entry.Name)
		}
		seen[entry.Name] = true
	}
	return nil
}
