// Package archive is what encode, decode, verify and info do with many files:
// which ones they take, what the outputs are called, and how results are worded.
package archive

import (
	"path/filepath"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
)

var (
	imageFiles = batch.Kind{
		Plural: "images", Wanted: isImageFile, Unremarkable: hasHFIExtension,
		WhyLeftOut: "that only --exact takes",
	}
	hfiFiles = batch.Kind{Plural: ".hfi files", Wanted: isHFIFile, Unremarkable: func(string) bool { return true }}
)

// everyFile leaves out only the .hfi files of the archive itself, which may lie among the originals.
func everyFile(inArchive func(path string) bool) batch.Kind {
	return batch.Kind{
		Plural: "files", Everything: true, WhyLeftOut: "of the archive itself",
		Wanted:       func(path string) bool { return !hasHFIExtension(path) || !inArchive(path) },
		Unremarkable: func(string) bool { return false },
	}
}

// isHidden marks files whose extension proves nothing, such as the ._photo.png that macOS leaves.
func isHidden(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }

// isImageFile goes by name, so that a damaged image is reported, or else by content.
func isImageFile(path string) bool {
	return !isHidden(path) && hasImageExtension(path) || !hasHFIExtension(path) && contentIs(path, convert.IsImage)
}

func isHFIFile(path string) bool {
	return hasHFIExtension(path) && (!isHidden(path) || contentIs(path, convert.IsHFI))
}

func contentIs(path string, test func(convert.Input) bool) (is bool) {
	// A file that cannot be opened is of no kind.
	_ = withFile(path, func(in convert.Input) error {
		is = test(in)
		return nil
	})
	return is
}

// withFile opens a regular file for a look at it.
func withFile(path string, look func(convert.Input) error) error {
	in, err := files.OpenNamed(path)
	if err != nil {
		return err
	}
	defer in.Close()
	return look(in)
}
