package convert

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/formats"
)

// Extension returns the end of a name if that is a dot, a letter and up to four
// more letters or digits, or a format's extension of two parts such as .nii.gz.
// The ends of frame.001 and scan.2024-05-01 tell files apart, and are no extensions.
func Extension(name string) string {
	extension := filepath.Ext(name)
	if len(extension) < 2 || len(extension) > 6 || len(extension) == len(filepath.Base(name)) {
		return ""
	}
	for i, c := range []byte(extension[1:]) {
		if letter := 'a' <= c|0x20 && c|0x20 <= 'z'; !letter && (i == 0 || c < '0' || c > '9') {
			return ""
		}
	}
	if known := formats.Readable().ExtensionOf(name); len(known) > len(extension) && len(known) < len(filepath.Base(name)) {
		return known
	}
	return extension
}

// Stem returns a name without its extension.
func Stem(name string) string { return strings.TrimSuffix(name, Extension(name)) }

// EncodedName returns the name of an image's .hfi file.
func EncodedName(image string) string {
	// Without its extension, a.png.png would come back as a.png.
	if Extension(Stem(image)) == Extension(image) {
		return image + ".hfi"
	}
	return Stem(image) + ".hfi"
}

// RestoredName returns the name of the file that a .hfi file came from, given that
// file's extension. The .hfi file may have kept it in its own name, as boat.png.hfi does.
func RestoredName(hfi, extension string) string {
	if name := Stem(hfi); Extension(name) == extension {
		return name
	}
	return Stem(hfi) + extension
}

// formatNamed returns the format that an extension stands for, or NoFormat.
func formatNamed(extension string) raster.Format {
	for _, f := range formats.Readable() {
		if slices.Contains(f.Extensions, strings.ToLower(extension)) {
			return f.Format
		}
	}
	return raster.NoFormat
}

// usualExtension returns "" for a format that is not known.
func usualExtension(format raster.Format) string {
	for _, f := range formats.Readable() {
		if f.Format == format {
			return f.Extensions[0]
		}
	}
	return ""
}

// FormatNames returns the formats that pages can be written in, as --format takes them.
func FormatNames() (names []string) {
	for _, extension := range formats.Writable().Extensions() {
		names = append(names, extension[1:])
	}
	return names
}
