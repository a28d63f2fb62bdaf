package archive

import (
	"testing"
)

func TestStem(t *testing.T) {
	for name, want := range map[string]string{
		"a.png": "a", "a.ome.TIFF": "a.ome", "a.dat": "a", "a": "a", ".png": ".png", "frame.001": "frame.001", "v1.x/a": "v1.x/a",
	} {
		if got := stem(name); got != want {
			t.Errorf("stem(%q) = %q, want %q", name, got, want)
		}
	}
}
