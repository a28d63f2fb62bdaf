package container

import (
	"io"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/cause"
)

// A Tile is one coded rectangle of one coded plane.
type Tile struct {
	Coder   uint8
	Payload []byte
}

// A Source yields the pages and tiles of a file in ascending order.
type Source interface {
	Original() raster.Original
	// NextPage returns the next header that has a page whose number is at least
	// first, or io.EOF. The page before it must have been ended.
	NextPage(first int) (*Header, error)
	// ReadTile appends the payload of a tile of the current page to dst and
	// returns the whole as the Payload.
	ReadTile(dst []byte, number int) (Tile, error)
	// EndPage passes the tiles that were not read and checks the page's end.
	EndPage() error
	// Pages returns the number of pages met so far.
	Pages() int
}

// A Reader is the [Source] that stops at the first fault. It checks the body of
// a long record only if it is asked for it.
type Reader struct {
	stream
	original raster.Original
	unneeded bodyUse // for recipes that are not kept, and records aside
	keeping  bool    // recipes

	page    *Header
	pages   int // begun so far
	tiles   int // passed in the current page
	recipes int // passed so far, or -1 after a jump
	held    []byte
	holding bool // held is a recipe that lay between a page and its mark
	ended   bool

	markOffset int64 // of the last mark passed
	jumped     bool  // over tiles, so the next mark cannot be checked
	index      *index
	noIndex    bool
}

// NewReader reads the signature and the file record at the start of r.
func NewReader(r io.Reader) (*Reader, error) {
	in := newInput(r)
	start, err := in.peek(signatureBytes + 1)
	if err != nil {
		return nil, err
	}
	version, err := checkSignature(string(start[:min(len(start), signatureBytes)]))
	if err != nil {
		return nil, err
	}
	in.take(signatureBytes)
	reader := &Reader{stream: stream{framing: newFraming(version), in: in}}
	if version == 1 || len(start) == signatureBytes || start[signatureBytes] != typeFile {
		return reader, nil
	}
	rec, err := reader.next(head{typ: typeFile}, keepBody, nil)
	if err == nil {
		reader.original, err = unmarshalOriginal(rec.body)
	}
	return reader, err
}

func checkSignature(start string) (version byte, err error) {
	switch {
	case start == signature(1) || start == signature(Version):
		return start[len(Magic)], nil
	case start == "":
		return 0, cause.Mark(raster.FormatError("the file is empty"), ErrNotHFI)
	case strings.HasPrefix(Magic, start):
		return 0, truncated("the file ends inside its signature")
	case strings.HasPrefix(start, Magic):
		return 0, TooNew("unknown .hfi format version %d: the file is damaged or needs a newer imghuff", start[len(Magic)])
	}
	return 0, cause.Mark(raster.FormatError("not a .hfi file: the signature is wrong"), ErrNotHFI)
}

// Version returns the file's format version.
func (r *Reader) Version() int { return int(r.version) }

// Original implements [Source].
func (r *Reader) Original() raster.Original { return r.original }

// Pages implements [Source].
func (r *Reader) Pages() int { return r.pages }

// CheckAll makes the Reader check the records that it has no use for, rather than skip them.
func (r *Reader) CheckAll() { r.unneeded = checkBody }

// KeepRecipes makes [Reader.NextRecipe] return recipes.
func (r *Reader) KeepRecipes() { r.keeping = true }

// NextPage implements [Source].
func (r *Reader) NextPage(first int) (*Header, error) {
	if err := r.jumpToPage(first); err != nil {
		return nil, err
	}
	for {
		if _, err := r.beginPage(first); err != nil {
			return nil, err
		}
		if r.pages > first {
			return r.page, nil
		}
		if err := r.EndPage(); err != nil {
			return nil, err
		}
	}
}

// NextRecipe appends to dst the packed recipe that comes before the next page
// or the end, if there is one. The page before must have been ended.
func (r *Reader) NextRecipe(dst []byte) (packed []byte, found bool, err error) {
	if r.holding {
		r.holding = false
		return append(dst, r.held...), true, nil
	}
	for !r.ended && r.version > 1 && err == nil {
		var first byte
		switch first, err = r.firstByte(); {
		case err != nil:
		case isMark(first):
			err = r.passMark()
		case first&^numbered == typeRecipe:
			packed, err = r.passRecipe(dst)
			return packed, err == nil, err
		default:
			return nil, false, nil
		}
	}
	return nil, false, err
}

func (r *Reader) passRecipe(dst []byte) ([]byte, error) {
	use, want := r.unneeded, head{typ: typeRecipe, number: r.recipes}
	if r.keeping {
		use = keepBody
	}
	if r.recipes < 0 {
		h, _, _ := r.peekHead() // next reports a fault
		want.number = h.number
	}
	rec, err := r.next(want, use, dst)
	r.recipes = want.number + 1
	return rec.body, err
}

// beginPage reads the next page record, and its metadata if one of its pages is
// wanted. It returns the record's offset.
func (r *Reader) beginPage(firstWanted int) (offset int64, err error) {
	for found := true; found; {
		if _, found, err = r.NextRecipe(nil); err != nil {
			return 0, err
		}
	}
	if r.ended {
		return 0, io.EOF
	}
	rec, err := r.next(head{typ: typePage, number: r.pages}, keepBody, nil)
	if err != nil {
		return 0, err
	}
	page, packed, err := unmarshalHeader(rec.body, rec.number, r.version)
	if err != nil {
		return 0, AsDamage(err)
	}
	r.page, r.pageSum, r.pages, r.tiles = page, rec.sum, r.pages+page.Count(), 0
	use := skipBody
	if r.pages > firstWanted {
		use = keepBody
	}
	if page.hasMetadataRecord {
		metadata, err := r.next(head{typ: typeMetadata}, use, nil)
		if packed = metadata.body; err != nil {
			return 0, err
		}
	}
	if use == keepBody && (page.hasMetadataRecord || len(packed) > 0) {
		err = AsDamage(page.unmarshalMetadata(packed, r.version))
	}
	return rec.offset, err
}

// ReadTile implements [Source].
func (r *Reader) ReadTile(dst []byte, number int) (Tile, error) {
	if err := r.skipTo(number); err != nil {
		return Tile{}, err
	}
	rec, err := r.next(head{number: number}, keepBody, dst)
	r.tiles++
	return Tile{rec.typ, rec.body}, err
}

// SkipTile passes the next tile and returns its coder and the length of its payload.
func (r *Reader) SkipTile() (coder uint8, length int, err error) {
	rec, err := r.next(head{number: r.tiles}, skipBody, nil)
	r.tiles++
	return rec.typ, rec.length, err
}

func (r *Reader) skipTo(tile int) error {
	err := r.jumpToTile(tile)
	for r.tiles < tile && err == nil {
		_, _, err = r.SkipTile()
	}
	return err
}

// EndPage implements [Source].
func (r *Reader) EndPage() error {
	if err := r.skipTo(r.page.Tiles()); err != nil {
		return err
	}
	first, err := r.firstByte()
	if err == nil && r.version > 1 && first&^numbered == typeRecipe {
		if r.held, err = r.passRecipe(r.held[:0]); err == nil {
			r.holding = r.keeping
			first, err = r.firstByte()
		}
	}
	if err != nil {
		return err
	}
	if !isMark(first) {
		return damaged("page %d has no end mark after its last tile", r.pages)
	}
	return r.passMark()
}
