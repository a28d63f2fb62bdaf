package convert

import (
	"testing"
)

func TestStem(t *testing.T) {
	for name, want := range map[string]string{
		"a.png": "a", "a.ome.TIFF": "a.ome", "a.dat": "a", "a": "a", ".png": ".png", "frame.001": "frame.001", "v1.x/a": "v1.x/a",
	} {
		if got := Stem(name); got != want {
			t.Errorf("Stem(%q) = %q, want %q", name, got, want)
		}
	}
}
