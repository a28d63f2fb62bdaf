// Package tiff reads and writes TIFF and BigTIFF files a page at a time, with
// their samples as stored and all their tags.
//
// golang.org/x/image/tiff reads only the first page, at a few depths, and gives
// no access to tags, so directories and samples are handled here.
package tiff

import (
	"cmp"
	"errors"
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
	source  *source.File
	file    *ifd.File
	warn    func(string) // of damage that is read past
	lose    func(string) // of what the pages do not hold
	chain   []uint64     // offsets of the main directories
	sorted  []uint64     // the same in the file's order; made on demand
	further []uint64     // offsets of the others that have been found, when packing
	listed  map[uint64]bool
	backing backing
	refusal error // the reason for the first directory that was passed over
	err     error

	decompressors [maxDecompressors]decompressor

	nextDirectory int // counts through chain, then further
	firstFields   ifd.Directory
	current       *directory
	extents       *extents
	metadata      raster.Metadata // of the current directory
	slice         int             // the current page within the current directory
	pagesListed   int
	pagesRead     int
}

// Open reads the header and checks the chain of directories.
func Open(f *source.File) (raster.PageReader, error) {
	file, err := ifd.Open(newRationedReader(f.ReaderAt, f.Size), f.Size)
	if err != nil {
		return nil, err
	}
	r := &Reader{source: f, file: file, lose: warnOnce(f.Lose), backing: backing{fileSize: f.Size}}
	r.warn = warnOnce(func(message string) {
		if f.Warn(message); r.pagesRead == 0 {
			f.Unkept(message) // a new file would not have the damage
		}
	})
	file.Covered = new(source.Coverage)
	file.Covered.Add(0, file.HeaderSize())
	if r.chain, err = file.Chain(r.warn); err != nil {
		return nil, err
	}
	f.ManyPages = len(r.chain) > 1
	warnOfPreamble(file, r.lose)
	return r, nil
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
	for {
		blocks, err := r.nextPage()
		switch atEnd := errors.Is(err, io.EOF); {
		case atEnd && r.pagesRead == 0:
			err = r.refusal
		case r.file.Covered == nil: // the survey is done
		case err == nil && r.source.Packing:
			err = r.survey(blocks)
		case err == nil:
			r.cover(blocks)
		case atEnd:
			err = cmp.Or(r.surveyGaps(), io.EOF)
		}
		if err != nil {
			return nil, err
		}
		page, err := r.readCurrent(blocks)
		if err == nil || !r.passOver(err) {
			return page, err
		}
	}
}

func (r *Reader) readCurrent(blocks []extent) (*raster.Page, error) {
	page := r.current.newPage()
	// The pages of one directory each get its palette and profile.
	if repeated := int64(len(page.Palette) + len(r.metadata.ICCProfile)); r.slice > 0 {
		if err := r.backing.claim(repeated, repeated); err != nil {
			return nil, err
		}
	}
	if err := r.readSamples(page, blocks); err != nil {
		return nil, err
	}
	if r.source.Packing {
		r.source.FindPlaces = func() { r.locatePage(blocks) }
	}
	page.Metadata = r.metadata
	page.Metadata.Entries = append([]raster.Entry{r.current.entry()}, r.metadata.Entries...)
	// The tags of a directory go with the first of its pages.
	r.metadata.Entries, r.current.stackPages = nil, 0
	r.current.set(startsSeries, false)
	r.pagesRead++
	return page, nil
}

// nextPage moves to the next page, and returns the places of its blocks.
func (r *Reader) nextPage() (blocks []extent, err error) {
	for {
		if r.slice++; r.current == nil || r.slice == r.current.pages {
			err = r.advance()
		}
		if err == nil {
			blocks, err = r.findBlocks()
		}
		if err == nil || !r.passOver(err) {
			return blocks, err
		}
	}
}

// advance moves to the first page of the next directory.
func (r *Reader) advance() error {
	index := r.nextDirectory
	if index == len(r.chain)+len(r.further) {
		return io.EOF
	}
	r.nextDirectory++
	budget := r.metadataBudget()
	d, err := r.enterDirectory(index, &budget)
	if err != nil {
		return err
	}
	if r.extents, err = r.findExtents(d); err != nil {
		return err
	}
	if err := r.findStack(d, index); err != nil {
		return err
	}
	if d.pages > raster.MaxPages-r.pagesListed {
		return raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))
	}
	if r.pagesListed == 0 {
		r.firstFields = d.fields
	}
	r.current, r.slice, r.pagesListed = d, 0, r.pagesListed+d.pages
	r.metadata, err = r.readMetadata(d, &budget)
	r.source.ManyPages = r.source.ManyPages || d.pages > 1
	d.set(oneOfMany, r.source.ManyPages)
	d.set(bigTIFF, r.file.BigTIFF || r.file.Size > nearClassicLimit && d.compression != codec.None)
	return err
}

// metadataBudget allows for tags that share a value, but not for a file that multiplies itself.
func (r *Reader) metadataBudget() int64 { return min(4*r.file.Size, raster.MaxMetadataBytes) }

// enterDirectory reads a directory by its number. Further ones may form chains of their own.
func (r *Reader) enterDirectory(index int, budget *int64) (*directory, error) {
	if index < len(r.chain) {
		return r.readDirectory(r.chain[index], budget)
	}
	offset := r.further[index-len(r.chain)]
	if next, err := r.file.Next(offset, r.lose); err == nil {
		r.listFurther(next)
	}
	return r.readDirectory(offset, budget)
}

func (r *Reader) readDirectory(offset uint64, budget *int64) (*directory, error) {
	fields, unreadable, err := r.file.Directory(offset, budget)
	if err != nil {
		return nil, err
	}
	r.listSubIFDs(fields)
	for _, tag := range unreadable {
		if slices.Contains(storageTags, tag) || tag == tagColorMap {
			return nil, ifd.PastEnd(fmt.Sprint("tag ", tag))
		}
	}
	r.loseUnreadable(unreadable)
	d, err := r.parseDirectory(fields)
	if err != nil {
		return nil, err
	}
	d.offset, d.pages = offset, d.depth
	d.set(bigEndian, r.file.BigEndian)
	return d, nil
}

func (r *Reader) loseUnreadable(tags []ifd.Tag) {
	for _, tag := range tags {
		r.lose(fmt.Sprintf("TIFF tag %d is damaged and is not kept", tag))
	}
}
