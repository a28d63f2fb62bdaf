// Package archive is what encode, decode, verify and info do with many files:
// which ones they take, what the outputs are called, and how results are worded.
package archive

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
)

const hfiExtension = ".hfi"

var (
	imageFiles = batch.Kind{Plural: "images", Wanted: isImageFile, Unremarkable: hasHFIExtension}
	hfiFiles   = batch.Kind{Plural: ".hfi files", Wanted: isHFIFile, Unremarkable: func(string) bool { return true }}
)

var imageExtensions = []string{".png", ".bmp", ".tif", ".tiff", ".pbm", ".pgm", ".ppm", ".pnm", ".jpg", ".jpeg", ".gif"}

func hasImageExtension(path string) bool {
	return slices.Contains(imageExtensions, strings.ToLower(filepath.Ext(path)))
}

func hasHFIExtension(path string) bool { return strings.EqualFold(filepath.Ext(path), hfiExtension) }

// isHidden marks files whose extension proves nothing, such as the ._photo.png that macOS leaves.
func isHidden(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }

// isImageFile goes by name, so that a damaged image is reported, or else by content.
func isImageFile(path string) bool {
	return !isHidden(path) && hasImageExtension(path) || !hasHFIExtension(path) && contentIs(path, convert.IsImage)
}

func isHFIFile(path string) bool {
	return hasHFIExtension(path) && (!isHidden(path) || contentIs(path, convert.IsHFI))
}

func contentIs(path string, test func(convert.Input) bool) bool {
	in, err := files.OpenRegular(path)
	if err != nil {
		return false
	}
	defer in.Close()
	return test(in)
}
