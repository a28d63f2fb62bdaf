package specdecoder

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
)

// Restoring checks the original's length and checksum. The steps are the product's own.
func TestGoldenRecipes(t *testing.T) {
	const operations, kinds = 13, 15
	usedOperations, usedKinds := map[int]bool{}, map[int]bool{}
	runStep := func(kind int, choices, plain []byte) []byte {
		var packed bytes.Buffer
		w, err := rebuild.NewWriter(&packed, rebuild.Step{Kind: rebuild.Kind(kind), Choices: choices})
		if usedKinds[kind] = true; err == nil {
			_, err = w.Write(plain)
			err = errors.Join(err, w.Close())
		}
		require(err == nil, "a step failed")
		return packed.Bytes()
	}
	paths, _ := filepath.Glob("../../wholefile/testdata/golden/*.hfi")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, _ := os.ReadFile(path)
			f, err := readFile(data)
			if err != nil {
				t.Fatal(err)
			}
			f.restore(runStep, usedOperations)
		})
	}
	if len(usedOperations) != operations || len(usedKinds) != kinds {
		t.Errorf("the files use only the operations %v and the steps %v", usedOperations, usedKinds)
	}
}
