// Package imagefile reads and writes the pages of ordinary image files without
// losing anything in them. It reads and writes PNG, BMP, TIFF, PNM and NumPy's
// .npy. It also reads JPEG, still GIF, and the samples of DICOM, FITS, MRC and NIfTI.
//
// A page that is written in the format it was read from keeps its samples,
// depth and metadata. In another format it looks the same; metadata that cannot
// be carried is named in a warning, and samples that cannot be held are a
// [raster.UnsupportedError].
package imagefile

import (
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/pnm"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func normalExtension(extension string) string {
	return "." + strings.ToLower(strings.TrimPrefix(extension, "."))
}

// FormatOf returns the writable format that a file name extension stands for.
// Letter case and the leading dot do not matter.
func FormatOf(extension string) (raster.Format, bool) {
	extension = normalExtension(extension)
	if d := findFormat(func(d *descriptor) bool { return d.create != nil && slices.Contains(d.extensions, extension) }); d != nil {
		return d.format, true
	}
	return raster.NoFormat, false
}

// OriginalFormat returns the format in which to give a page back, and its usual
// extension: the one it was read from if that can be written, else PNG, or TIFF
// for an instrument's frames and for samples that PNG cannot hold. The page needs no planes.
func OriginalFormat(p *raster.Page) (raster.Format, string) {
	switch source := p.Metadata.Source; {
	case source == raster.BMP:
		return raster.BMP, ".bmp"
	case source == raster.PNM:
		return raster.PNM, originalKind(p).Extension()
	case source == raster.NPY:
		return raster.NPY, ".npy"
	case source == raster.TIFF || holdsArrays(source) || !hasLevels(p) || hasBands(p):
		return raster.TIFF, ".tif"
	}
	return raster.PNG, ".png"
}

// originalKind returns the member of the PNM family that holds the page as its file stored it.
func originalKind(p *raster.Page) pnm.Kind {
	if p.Metadata.Source == raster.PNM && hasEntry(p, entryRGB) || p.Model == raster.Indexed && p.IsColour() {
		return pnm.PPM
	}
	return pnm.KindOf(p)
}

// hasLevels reports whether the samples are of the kind that every format holds.
func hasLevels(p *raster.Page) bool { return p.Type == raster.Unsigned && p.Bits <= 16 }

// hasBands reports whether the page has planes besides colour and one of alpha.
func hasBands(p *raster.Page) bool {
	return len(p.Extras) > 1 || slices.Contains(p.Extras, raster.Unspecified)
}

func orSilent(warn func(string)) func(string) {
	if warn == nil {
		return func(string) {}
	}
	return warn
}
