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

// extensionOf returns the end of a name if that is a dot, a letter and up to
// four more letters or digits. The ends of frame.001 and scan.2024-05-01 tell
// files apart, and are no extensions.
func extensionOf(name string) string {
	extension := filepath.Ext(name)
	if !convert.IsExtension(extension) || extension == filepath.Base(name) {
		return ""
	}
	return extension
}

func stem(name string) string { return strings.TrimSuffix(name, extensionOf(name)) }

// restoredName returns the name of the file that a .hfi file came from, given its extension.
// A .hfi file may have kept that in its own name, as boat.png.hfi does.
func restoredName(hfi, extension string) string {
	if name := stem(hfi); extensionOf(name) == extension {
		return name
	}
	return stem(hfi) + extension
}

func hasImageExtension(path string) bool { return formats.Readable().ExtensionOf(path) != "" }

func hasHFIExtension(path string) bool { return strings.EqualFold(filepath.Ext(path), hfiExtension) }

// forgottenFlag recognises a last argument that was meant as the value of a flag.
func forgottenFlag(command, flag string, o batch.Options, args []string) error {
	last := len(args) - 1
	meant := []string{command}
	if o.Recursive {
		meant = append(meant, "-r")
	}
	return wording.DidYouMean(args[last]+" would be taken as an input", slices.Concat(meant, args[:last], []string{flag, args[last]})...)
}

// endsInNewFolder reports whether the last of several arguments looks like a folder to be made.
func endsInNewFolder(o batch.Options, args []string) bool {
	last := args[len(args)-1]
	return len(args) > 1 && last != "" && last != wording.StandardStream && !files.Exists(last) &&
		(os.IsPathSeparator(last[len(last)-1]) || o.Recursive && len(args) == 2 && extensionOf(last) == "")
}
