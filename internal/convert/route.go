package convert

import (
	"errors"
	"image"
	"io"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/window"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Decoding says what to make of a .hfi file. The zero value means the original.
type Decoding struct {
	Format  string // an extension that pages can be written as, such as ".png"
	Name    string // the output's, if it is given: its extension may ask for a format
	Page    int    // counted from 1; zero for all
	Region  image.Rectangle
	Window  *window.Range // if not nil, makes an 8-bit picture; the zero range is chosen for each page
	Salvage bool
}

// Partial reports whether the output may hold only a part of the picture.
func (d Decoding) Partial() bool { return d.selects() || d.Salvage }

func (d Decoding) selects() bool { return d.Page != 0 || !d.Region.Empty() || d.Window != nil }

// A Route is how one file is going to be decoded.
type Route struct {
	Decoding // with Format settled, unless the first page is to decide
	Original raster.Original
	// Restores says that the original's bytes are written, and not its pages.
	Restores     bool
	unrestorable bool // they were asked for, but the file is damaged
}

// Route decides between a file's bytes and its pages. It does not use up a pipe.
func (d Decoding) Route(in Input) (r Route, err error) {
	r.Decoding = d
	if r.Original, err = OriginalOf(in); err != nil && !d.Salvage {
		return r, wording.SuggestSalvage(err)
	}
	named := Extension(d.Name)
	if r.Original.Grade != raster.PixelsOnly && d.Format == "" && !d.selects() {
		if r.Restores, err = r.suitsOriginal(named, in); err != nil && !d.Salvage {
			return r, wording.SuggestSalvage(err)
		}
	}
	if r.Restores && d.Salvage {
		if _, err := in.Seekable(); err != nil {
			return r, err
		}
		_, err = wholefile.Unpack(io.Discard, in.Stream(), nil)
		r.Restores, r.unrestorable = err == nil, err != nil
	}
	if r.Restores || d.Format != "" || named == "" {
		return r, nil
	}
	if _, writable := imagefile.FormatOf(named); writable {
		r.Format = named
	} else if !r.isOwnExtension(named) {
		return r, wording.UsageErrorf("cannot write %s files; end the output's name in one of %s, or use --format",
			strings.ToLower(named), strings.Join(FormatNames(), ", "))
	}
	return r, nil
}

// suitsOriginal reports whether an output's extension names no other format than the original's.
func (r Route) suitsOriginal(extension string, in Input) (bool, error) {
	format, source := formatNamed(extension), r.Original.Source
	stored := r.Original.ExtensionKnown && strings.EqualFold(extension, r.Original.Extension)
	switch {
	case format == raster.NoFormat:
		return stored || !slices.Contains(foreignExtensions, strings.ToLower(extension)), nil
	case format != source:
		// A PGM that was named x.png is converted if that is asked for, but a text of that name cannot be.
		_, writable := imagefile.FormatOf(extension)
		return stored && (source == raster.NoFormat || !writable), nil
	case format != raster.PNM || stored || strings.EqualFold(extension, ".pnm"):
		return true, nil
	}
	// PBM, PGM and PPM are one format in three kinds.
	if _, err := in.Seekable(); err != nil {
		return false, err
	}
	kind, err := r.pagesExtension(in)
	return strings.EqualFold(extension, kind), err
}

// misnamesGzip reports whether just one of the output's name and the original's is that of a gzip file.
func (r Route) misnamesGzip() bool {
	zipped := func(extension string) bool { return strings.HasSuffix(strings.ToLower(extension), ".gz") }
	named, stored := Extension(r.Name), r.Original.Extension
	return named != "" && stored != "" && zipped(named) != zipped(stored)
}

// foreignExtensions are those of image formats that users may take us to write.
var foreignExtensions = []string{".webp", ".avif", ".heic", ".jxl", ".jp2", ".jls", ".exr", ".psd", ".pdf", ".svg", ".hfi"}

// isOwnExtension reports whether an extension is the stored one, and true of pages that are written anew.
func (r Route) isOwnExtension(extension string) bool {
	_, writable := imagefile.FormatOf(usualExtension(r.Original.Source))
	return writable && r.Window == nil && r.Original.ExtensionKnown && strings.EqualFold(extension, r.Original.Extension)
}

// NameFor returns the name for the output of a .hfi file, and settles the format that goes with it.
// The input must not be a pipe.
func (r *Route) NameFor(in Input) (rename func(hfi string) string, err error) {
	original := r.Original
	restored := func(hfi string) string { return RestoredName(hfi, original.Extension) }
	if r.Restores && original.ExtensionKnown {
		return restored, nil
	}
	extension, asked := r.Format, r.Format != ""
	switch {
	case r.Restores && original.Source != raster.PNM:
		extension = usualExtension(original.Source)
		if original.Grade == raster.ExactContent {
			extension += ".gz"
		}
	case !asked:
		if extension, err = r.pagesExtension(in); err != nil {
			return nil, err
		}
		r.Format = extension
	}
	whole := original.Grade == raster.PixelsOnly && !r.selects()
	switch own := r.isOwnExtension(original.Extension) && formatNamed(extension) == original.Source; {
	case original.ExtensionKnown && extension == original.Extension:
		return restored, nil
	case own && !asked && (whole || formatNamed(original.Extension) == original.Source):
		return restored, nil
	}
	return func(hfi string) string { return Stem(hfi) + extension }, nil
}

// pagesExtension returns the extension of the format that suits a file's pages. The input must not be a pipe.
func (r Route) pagesExtension(in Input) (string, error) {
	first, several, err := firstDescription(in, r.Original.Source != raster.PNG && r.Original.MainPages != 1)
	if errors.Is(err, imagecodec.ErrNoPages) || err != nil && r.Salvage {
		first, err = r.firstPixel(in)
	}
	if err != nil {
		return "", wording.SuggestSalvage(err)
	}
	if r.Window != nil {
		first = &raster.Page{Bits: 8}
	}
	format, extension := imagefile.OriginalFormat(first)
	if format == raster.PNG && several && r.Page == 0 {
		return ".tif", nil
	}
	return extension, nil
}

// firstDescription can also look whether a second page follows.
func firstDescription(in Input, lookOn bool) (first *raster.Page, several bool, err error) {
	for info, err := range imagecodec.Inspect(in.Stream()) {
		if first != nil {
			return first, true, nil // damage further on is for the decoder to find
		}
		if first = &info.Page; err != nil || !lookOn {
			return first, false, err
		}
	}
	return first, false, nil
}

func (r Route) firstPixel(in Input) (*raster.Page, error) {
	options := imagecodec.ReadOptions{Region: image.Rect(0, 0, 1, 1)}
	if r.Salvage {
		options.Salvage = func(imagecodec.Damage) {}
	}
	pages, err := hfiPages(in, options)
	if err != nil {
		return nil, err
	}
	return pages.ReadPage()
}
