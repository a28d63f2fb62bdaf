//go:build peers && cgo

package main

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/internal/testenv"
)

func TestBaselineMatchesTheRecordedSizes(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "corpus", "PEERS.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	_, rows, _ := strings.Cut(string(table), "\n")
	for row := range strings.Lines(rows) {
		fields := strings.Fields(row)
		name, want := fields[0], fields[2]
		p, err := loadPicture(testenv.Shared(t, "corpus", name))
		if err != nil {
			t.Fatal(err)
		}
		if r, err := measure(charlsCodec(), p.samples(nativeOrder()), p.shape, once); err != nil || strconv.Itoa(r.bytes) != want {
			t.Errorf("%s: %d bytes, want %s; error %v", name, r.bytes, want, err)
		}
	}
}
