package wording

import (
	"testing"
)

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		`Zürich "a" C:\b.png`: `Zürich "a" C:\b.png`,
		"a\x1b[2J\r\n":        `a\x1b[2J\r\n`,
		"\xff\u009b\u202e":    `\xff\u009b\u202e`,
	} {
		if got := Printable(text); got != want {
			t.Errorf("Printable(%q) = %s, want %s", text, got, want)
		}
	}
}
