// Package wording puts names, numbers and errors into words, the same for every
// front end. It touches no file or terminal.
package wording

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// StandardStream is the file name that stands for standard input or output.
const StandardStream = "-"

// InputName returns what to call an input in a message.
func InputName(name string) string {
	if name == StandardStream {
		return "standard input"
	}
	return name
}

// OutputName returns what to call an output in a message.
func OutputName(name string) string {
	if name == StandardStream {
		return "standard output"
	}
	return name
}

// Printable escapes control characters and invalid UTF-8, so that a file name
// or metadata can neither command the terminal nor break a line.
func Printable(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			b.WriteString(text[:size])
		} else {
			b.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return b.String()
}

// WriteJSONLine also escapes the control characters that JSON lets through.
func WriteJSONLine[T any](w io.Writer, value T) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	var line []byte
	for _, r := range string(encoded) {
		if unicode.IsGraphic(r) {
			line = utf8.AppendRune(line, r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			line = fmt.Appendf(line, `\u%04x`, unit)
		}
	}
	_, err = w.Write(append(line, '\n'))
	return err
}

// Counted returns a number with its noun, such as "1 page" or "3 pages".
func Counted[T int | int64](n T, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// SizeChange words the sizes before and after encoding.
func SizeChange(before, after int64) string {
	change, direction := before-after, "smaller"
	if change < 0 {
		change, direction = -change, "larger"
	}
	return fmt.Sprintf("%d -> %d bytes, %.1f%% %s", before, after, 100*float64(change)/float64(max(before, 1)), direction)
}

// FirstFew lists the start of what may be very many names.
func FirstFew(names []string) string {
	const few = 3
	if len(names) > few {
		return strings.Join(names[:few], ", ") + ", ..."
	}
	return strings.Join(names, ", ")
}
