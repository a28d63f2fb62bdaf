package wholefile_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/wholefile"
)

func TestGoldenFilesGiveTheirOriginals(t *testing.T) {
	const folder = "testdata/golden"
	sums, err := os.ReadFile(filepath.Join(folder, "SHA256SUMS"))
	paths, _ := filepath.Glob(filepath.Join(folder, "*.hfi"))
	if err != nil || len(paths) != strings.Count(string(sums), "\n") {
		t.Fatalf("the checksums are not those of the %d files: %v", len(paths), err)
	}
	for _, path := range paths {
		hfi, _ := os.ReadFile(path)
		file, err := unpack(hfi)
		line := fmt.Sprintf("%x  %s\n", sha256.Sum256(file), strings.TrimSuffix(filepath.Base(path), ".hfi"))
		if err != nil || !strings.Contains(string(sums), line) {
			t.Errorf("%s gives other bytes: %v", path, err)
		}
	}
}

func TestAGoldenFileSaysWhereItsMainPagesEnd(t *testing.T) {
	hfi, _ := os.ReadFile("testdata/golden/subifd.tif.hfi")
	u, err := wholefile.NewUnpacker(bytes.NewReader(hfi), nil)
	if err != nil {
		t.Fatal(err)
	}
	if o := u.Original(); o.MainPages != 1 || !o.HoldsMore || o.Extension != ".tif" {
		t.Errorf("%+v", o)
	}
}
