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

func TestClosest(t *testing.T) {
	names := []string{"effort", "exact", "exclude", "force", "format", "page"}
	for typed, want := range map[string]string{
		"efort": "effort", "ecxat": "", "exatc": "exact", "FORCE": "force", "excl": "exclude", "pages": "page", "f": "", "zzz": "",
	} {
		if got := Closest(typed, names); got != want {
			t.Errorf("Closest(%q) = %q, want %q", typed, got, want)
		}
	}
}
