// Package wholefile packs any file into a .hfi file, and unpacks it again.
//
// The samples of an image file are coded as pages, which package imagecodec can
// read. A recipe holds everything else, and how to put the two together to the
// same bytes.
package wholefile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/recipe"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
	"github.com/imghuff/imghuff/internal/formats"
)

// PackOptions are the settings of [Pack]. Nil and zero mean the defaults.
type PackOptions struct {
	// Options say how pages are coded. Of their Original, only the extension is used.
	imagecodec.Options
	// Exact keeps the bytes of every file, even of one that is damaged or no image.
	Exact bool
	// Warn is told of whatever will not come back, and of faults in the file.
	Warn func(message string)
	// OnPage is shown each page as it is read. It must neither change nor keep it.
	OnPage func(*raster.Page)
}

// Packed says what [Pack] has written.
type Packed struct {
	// Original has the grade and, if the file was kept as it is, a note that says why.
	Original raster.Original
	// Pages is how many the .hfi file has. A file that is kept as it is has none.
	Pages int
}

// Pack writes the size bytes in r to w as a .hfi file.
//
// Without the option Exact, a file comes back byte for byte if its samples lie
// uncompressed, or if it holds more than its pages and their metadata can. Of
// any other image, and of JPEG and GIF, the pixels and metadata are kept; a
// damaged file, or one that is no image, is an error.
//
// Large compressed files that are kept exactly pass through temporary files.
func Pack(w io.Writer, r io.ReaderAt, size int64, o *PackOptions) (Packed, error) {
	p := packer{file: io.NewSectionReader(r, 0, size)}
	if o != nil {
		p.PackOptions = *o
	}
	if err := p.Validate(); err != nil {
		return Packed{}, err
	}
	if size > recipe.MaxFileSize {
		return Packed{}, raster.LimitError(fmt.Sprintf("the file is over the limit of %d bytes", int64(recipe.MaxFileSize)))
	}
	if given := p.Original; given != nil {
		p.packed.Original.Extension, p.packed.Original.ExtensionKnown = given.Extension, given.ExtensionKnown
	}
	p.Original, p.Warn = nil, orSilent(p.Warn)
	if err := p.pack(w); err != nil {
		return Packed{}, err
	}
	return p.packed, nil
}

func orSilent(warn func(string)) func(string) {
	if warn == nil {
		return func(string) {}
	}
	return warn
}

type packer struct {
	PackOptions
	file   *io.SectionReader
	reader locate.Reader
	survey locate.Survey
	page   *raster.Page // read and not yet written; nil after the last
	packed Packed
}

// pack reads the first page, and then chooses how much of the file to keep.
func (p *packer) pack(w io.Writer) (err error) {
	original := &p.packed.Original
	p.reader, original.Source, err = locate.Open(p.file, p.file.Size(), p.MaxPixels, p.Warn)
	unrebuildable := original.Source == raster.JPEG || original.Source == raster.GIF
	if err == nil {
		defer func() { _ = p.reader.Close() }() // it has only been read
		if unrebuildable && p.Exact {
			return p.keepAsItIs(w, fmt.Sprintf("%v files cannot be rebuilt from their pixels", original.Source))
		}
		err = p.readPage()
		p.survey = p.reader.Survey()
	}
	switch {
	case err != nil && p.mayKeepUnread(err):
		return p.keepAsItIs(w, whyUnread(err))
	case err != nil:
		return err
	}
	original.Note = p.survey.Note
	envelope := p.survey.Envelope
	// These are gzipped as a matter of course, by programs that cannot all be imitated.
	usuallyGzipped := original.Source == raster.NIfTI || original.Source == raster.FITS
	switch {
	case unrebuildable:
		p.Warn(fmt.Sprintf("the pixels are kept and decode to PNG; only --exact keeps the %v file itself", original.Source))
		return p.writePixels(w)
	case p.page == nil:
		return p.keepAsItIs(w, p.survey.Note)
	case envelope != nil && usuallyGzipped && len(p.survey.Losses) == 0 && !p.Exact:
		p.Warn("the content is kept exactly and will be gzipped anew; only --exact keeps the gzip file itself")
		return p.writeExact(w, raster.ExactContent, envelope.Content, nil)
	case p.survey.Uncompressed && envelope == nil:
		return p.writeExact(w, raster.ExactBytes, p.file, nil)
	case p.Exact || p.survey.Unwritable || len(p.survey.Losses) > 0:
		return p.tryRebuilding(w)
	}
	return p.writePixels(w)
}

// readPage moves on to the next page.
func (p *packer) readPage() (err error) {
	if p.page != nil { // two large pages are never held at once
		access.Recycle(p.page)
		p.page = nil
	}
	if p.page, err = p.reader.ReadPage(); errors.Is(err, io.EOF) {
		return nil
	}
	if err == nil && p.OnPage != nil {
		p.OnPage(p.page)
	}
	return err
}

// mayKeepUnread reports whether a file's bytes are to be kept in spite of an error in reading its pages.
func (p *packer) mayKeepUnread(err error) bool {
	if locate.CanRetry(err, p.MaxPixels) {
		return false
	}
	unsupported := errors.As(err, new(raster.UnsupportedError))
	if p.Exact || p.survey.Unwritable {
		return unsupported || errors.As(err, new(raster.FormatError)) || errors.As(err, new(raster.LimitError))
	}
	return unsupported && !errors.Is(err, formats.ErrNotImage)
}

func whyUnread(err error) string {
	if errors.Is(err, formats.ErrNotImage) {
		return "not an image"
	}
	why, _, _ := strings.Cut(err.Error(), "; ") // a remedy is of no use for a file that is kept
	return why
}

// newWriter starts the .hfi file.
func (p *packer) newWriter(w io.Writer, grade raster.Grade, length int64) (*imagecodec.Writer, error) {
	original := &p.packed.Original
	original.Grade, original.Length, original.LengthKnown, original.Array = grade, length, true, p.survey.Array
	original.HoldsMore, original.MainPages = grade != raster.PixelsOnly && len(p.survey.Losses) > 0, p.survey.MainPages
	pages, err := imagecodec.NewWriter(w, &p.Options)
	if err != nil {
		return nil, err
	}
	stored := *original
	stored.Note = shortened(stored.Note, length)
	access.SetOriginal(pages, stored)
	return pages, nil
}

// shortened keeps a note within the 100 bytes and 0.1% that a file may grow by.
func shortened(note string, length int64) string {
	if runes := []rune(note); int64(len(note)) > 48+length/2000 {
		return string(runes[:min(len(runes), 42)]) + "..."
	}
	return note
}

// writePixels keeps the pages and their metadata.
func (p *packer) writePixels(w io.Writer) error {
	pages, err := p.newWriter(w, raster.PixelsOnly, p.file.Size())
	for err == nil && p.page != nil {
		if err = pages.WritePage(p.page); err == nil {
			p.packed.Pages++
			err = p.readPage()
		}
	}
	if err != nil {
		return err
	}
	for _, loss := range p.reader.Survey().Losses {
		p.Warn(loss)
	}
	return pages.Close()
}
