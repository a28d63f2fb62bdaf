// Package typed reads exercises as people type them or save them from a
// spreadsheet: symbols, weights, messages and bits.
package typed

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxSymbols is the size of the largest alphabet: coders number symbols in 16 bits.
const MaxSymbols = 1 << 16

// An Alphabet gives names to the numbers that coders work on.
type Alphabet struct {
	names   []string // nil if each number is its own name
	numbers map[string]uint16
	longest int    // of the names, in bytes
	between string // what separates the names in a word
}

// Numbers returns the alphabet 0, 1, 2 and so on.
func Numbers() *Alphabet { return &Alphabet{between: " "} }

// NewAlphabet numbers the names, which must differ, in the order given.
func NewAlphabet(names []string) (*Alphabet, error) {
	if len(names) > MaxSymbols {
		return nil, fmt.Errorf("%d symbols are over the limit of %d", len(names), MaxSymbols)
	}
	a := &Alphabet{names: names, numbers: map[string]uint16{}}
	for number, name := range names {
		a.numbers[name], a.longest = uint16(number), max(a.longest, len(name))
		if utf8.RuneCountInString(name) > 1 {
			a.between = " "
		}
	}
	return a, nil
}

// CharactersOf returns the alphabet of a text's characters, in Unicode order.
func CharactersOf(text string) (*Alphabet, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("the text is not valid UTF-8")
	}
	characters := strings.Split(text, "")
	slices.Sort(characters)
	return NewAlphabet(slices.Compact(characters))
}

// AreNumbers reports whether the alphabet is [Numbers].
func (a *Alphabet) AreNumbers() bool { return a.numbers == nil }

// Len returns the number of names.
func (a *Alphabet) Len() int { return len(a.names) }

// Name returns a symbol as it was typed.
func (a *Alphabet) Name(symbol int) string {
	if a.AreNumbers() {
		return strconv.Itoa(symbol)
	}
	return a.names[symbol]
}

// Symbol returns the number of a name.
func (a *Alphabet) Symbol(name string) (uint16, error) {
	if a.AreNumbers() {
		number, err := strconv.ParseUint(name, 10, 16)
		if err != nil {
			return 0, fmt.Errorf("a Golomb code takes whole numbers from 0 to %d, not %q", math.MaxUint16, name)
		}
		return uint16(number), nil
	}
	number, ok := a.numbers[name]
	if !ok {
		return 0, fmt.Errorf("%q is not one of the symbols", name)
	}
	return number, nil
}

// Text joins symbols as they were typed.
func (a *Alphabet) Text(symbols []int) string {
	return a.join(symbols, func(name string) string { return name })
}

// Visible joins symbols so that each can be seen, and none commands a terminal.
func (a *Alphabet) Visible(symbols []int) string { return a.join(symbols, Visible) }

func (a *Alphabet) join(symbols []int, form func(string) string) string {
	names := make([]string, len(symbols))
	for i, symbol := range symbols {
		names[i] = form(a.Name(symbol))
	}
	return a.Join(names)
}

// Join puts words together: with spaces between, unless every name is one character.
func (a *Alphabet) Join(words []string) string { return strings.Join(words, a.between) }

// Visible writes a space as ␣, and what would not show as an escape.
func Visible(name string) string {
	var shown strings.Builder
	for i, r := range name {
		switch {
		case r == ' ':
			shown.WriteString("␣")
		case !unicode.IsPrint(r) || i == 0 && unicode.IsMark(r):
			shown.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || r == ',' }

// Parse splits a message into symbols, taking the longest name that fits.
// Spaces and commas that are not symbols only separate.
func (a *Alphabet) Parse(message string) (symbols []uint16, err error) {
	for message != "" {
		first, size := utf8.DecodeRuneInString(message)
		name := a.nameAt(message)
		if name == "" && isSeparator(first) {
			message = message[size:]
			continue
		}
		if name == "" {
			name = message[:size]
		}
		symbol, err := a.Symbol(name)
		if err != nil {
			return nil, err
		}
		symbols, message = append(symbols, symbol), message[len(name):]
	}
	return symbols, nil
}

func (a *Alphabet) nameAt(message string) string {
	if a.AreNumbers() {
		if end := strings.IndexFunc(message, isSeparator); end >= 0 {
			return message[:end]
		}
		return message
	}
	for end := min(a.longest, len(message)); end > 0; end-- {
		if _, ok := a.numbers[message[:end]]; ok {
			return message[:end]
		}
	}
	return ""
}

// Digits are the characters of codewords.
const Digits = "0123456789abcdefghijklmnopqrstuvwxyz"

// ParseDigits returns the digits of a base that text holds, without the marks that group them.
func ParseDigits(text string, base int) (string, error) {
	var digits strings.Builder
	for _, r := range text {
		switch {
		case strings.ContainsRune(Digits[:base], r):
			digits.WriteRune(r)
		case isSeparator(r) || r == '_' || r == '|':
		case base == 2:
			return "", fmt.Errorf("%q is not a bit", r)
		default:
			return "", fmt.Errorf("%q is not a digit in base %d", r, base)
		}
	}
	return digits.String(), nil
}
