package archive

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/formats"
	"github.com/imghuff/imghuff/internal/wording"
)

const hfiExtension = ".hfi"

// sharedExtensions are those of an image format that all kinds of other files have too.
var sharedExtensions = []string{".map", ".rec", ".st"}

func hasImageExtension(path string) bool {
	extension := formats.Readable().ExtensionOf(path)
	return extension != "" && !slices.Contains(sharedExtensions, strings.ToLower(extension))
}

func hasHFIExtension(path string) bool { return strings.EqualFold(filepath.Ext(path), hfiExtension) }

// forgottenFlag words the error for a last argument that was meant as the value of a flag.
func forgottenFlag(command, flag string, o batch.Options, args []string) error {
	last := len(args) - 1
	meant := []string{command}
	if o.Recursive {
		meant = append(meant, "-r")
	}
	return wording.DidYouMean(args[last]+" would be taken as an input", slices.Concat(meant, args[:last], []string{flag, args[last]})...)
}

// endsInOutput reports whether the last of several arguments looks like the
// name of an output, or of a folder to be made.
func endsInOutput(o batch.Options, args []string, namesOutput func(string) bool) bool {
	last := args[len(args)-1]
	switch {
	case len(args) == 1 || last == "" || last == wording.StandardStream:
		return false
	case namesOutput(last):
		return len(args) == 2 || !files.Exists(last)
	}
	return !files.Exists(last) && (os.IsPathSeparator(last[len(last)-1]) || o.Recursive && len(args) == 2 && convert.Extension(last) == "")
}
