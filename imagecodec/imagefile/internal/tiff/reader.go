// Package tiff reads and writes TIFF and BigTIFF files a page at a time, with
// their samples as stored and all their tags.
//
// golang.org/x/image/tiff reads only the first page, at a few depths, and gives
// no access to tags, so directories and samples are handled here.
package tiff

import (
	"fmt"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// nearClassicLimit is the size from which a compressed file is written back as
// BigTIFF, since another compressor may take it past 4 GiB.
const nearClassicLimit = 3 << 30

// A Reader is a [raster.PageReader] for TIFF.
type Reader struct {
	file      *ifd.File
	maxPixels int64
	warn      func(string)
	chain     []uint64 // offsets of the directories
	backing   backing
	err       error

	decompressors [maxDecompressors]decompressor

	nextDirectory int
	current       *directory
	extents       *extents
	metadata      raster.Metadata // of the current directory
	slice         int             // the next page within the current directory
	pagesListed   int
}

// NewReader reads the header and checks the chain of directories. A maxPixels
// of zero means the default. warn, which may be nil, hears each message once.
func NewReader(r io.ReaderAt, size int64, maxPixels int64, warn func(string)) (*Reader, error) {
	file, err := ifd.Open(newRationedReader(r, size), size)
	if err != nil {
		return nil, err
	}
	warn = warnOnce(warn)
	chain, err := file.Chain(warn)
	if err != nil {
		return nil, err
	}
	warnOfPreamble(file, warn)
	return &Reader{file: file, maxPixels: maxPixels, warn: warn, chain: chain, backing: backing{fileSize: size}}, nil
}

// warnOnce keeps a long stack from repeating a warning for every page.
func warnOnce(warn func(string)) func(string) {
	const maxWarnings = 100
	said := map[string]bool{}
	return func(message string) {
		if warn == nil || said[message] || len(said) > maxWarnings {
			return
		}
		if said[message] = true; len(said) > maxWarnings {
			message = "further warnings about this TIFF file are left out"
		}
		warn(message)
	}
}

// ReadPage returns the next page, or io.EOF after the last.
func (r *Reader) ReadPage() (*raster.Page, error) {
	if r.err != nil {
		return nil, r.err
	}
	var page *raster.Page
	page, r.err = r.readPage()
	return page, r.err
}

func (r *Reader) readPage() (*raster.Page, error) {
	if r.current == nil || r.slice == r.current.pages {
		if err := r.advance(); err != nil {
			return nil, err
		}
	}
	page := r.current.newPage()
	// The pages of one directory each get its palette and profile.
	if repeated := int64(len(page.Palette) + len(r.metadata.ICCProfile)); r.slice > 0 {
		if err := r.backing.claim(repeated, repeated); err != nil {
			return nil, err
		}
	}
	if err := r.readSamples(page); err != nil {
		return nil, err
	}
	page.Metadata = r.metadata
	page.Metadata.Entries = append([]raster.Entry{r.current.entry()}, r.metadata.Entries...)
	// The tags of a directory go with the first of its pages.
	r.metadata.Entries, r.current.stackPages = nil, 0
	r.slice++
	return page, nil
}

// advance moves to the next directory.
func (r *Reader) advance() error {
	if r.nextDirectory == len(r.chain) {
		return io.EOF
	}
	budget := r.metadataBudget()
	d, err := r.readDirectory(r.nextDirectory, &budget)
	if err != nil {
		return err
	}
	if r.extents, err = r.findExtents(d); err != nil {
		return err
	}
	if r.nextDirectory == 0 {
		if err := r.findStack(d); err != nil {
			return err
		}
	}
	if d.pages > raster.MaxPages-r.pagesListed {
		return raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))
	}
	d.set(oneOfMany, len(r.chain) > 1 || d.pages > 1)
	d.set(bigTIFF, r.file.BigTIFF || r.file.Size > nearClassicLimit && d.compression != codec.None)
	r.current, r.slice, r.nextDirectory, r.pagesListed = d, 0, r.nextDirectory+1, r.pagesListed+d.pages
	r.metadata, err = r.readMetadata(d, &budget)
	return err
}

// metadataBudget allows for tags that share a value, but not for a file that multiplies itself.
func (r *Reader) metadataBudget() int64 { return min(4*r.file.Size, raster.MaxMetadataBytes) }

func (r *Reader) readDirectory(index int, budget *int64) (*directory, error) {
	fields, unreadable, err := r.file.Directory(r.chain[index], budget)
	if err != nil {
		return nil, err
	}
	for _, tag := range unreadable {
		if slices.Contains(storageTags, tag) || tag == tagColorMap {
			return nil, ifd.PastEnd(fmt.Sprint("tag ", tag))
		}
	}
	r.warnUnreadable(unreadable)
	d, err := parseDirectory(fields, r.maxPixels, r.warn)
	if err != nil {
		return nil, err
	}
	d.offset, d.pages = r.chain[index], d.depth
	d.set(bigEndian, r.file.BigEndian)
	return d, nil
}

func (r *Reader) warnUnreadable(tags []ifd.Tag) {
	for _, tag := range tags {
		r.warn(fmt.Sprintf("TIFF tag %d is damaged and is not kept", tag))
	}
}

// Open is NewReader for the table of formats.
func Open(f *source.File) (raster.PageReader, error) {
	return NewReader(f.ReaderAt, f.Size, f.MaxPixels, f.Warn)
}
