package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Tile is one coded rectangle of one coded plane.
type Tile struct {
	Coder   uint8
	Payload []byte
}

// A Source yields the pages and tiles of a file in ascending order.
type Source interface {
	// NextPage returns the header of the next page whose number is at least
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
// a record only if it is asked for it.
type Reader struct {
	in      input
	chain   chain
	page    *Header
	pageSum uint32
	pages   int // begun so far
	tiles   int // passed in the current page
	ended   bool
}

// NewReader checks the signature at the start of r.
func NewReader(r io.Reader) (*Reader, error) {
	in := newInput(r)
	start, err := in.peek(len(signature))
	if err != nil {
		return nil, err
	}
	if err := checkSignature(string(start)); err != nil {
		return nil, err
	}
	return &Reader{in: in}, in.skip(len(signature))
}

func checkSignature(start string) error {
	switch {
	case start == signature:
		return nil
	case start == "":
		return Because(ErrNotHFI, raster.FormatError("the file is empty"))
	case strings.HasPrefix(signature, start):
		return truncated("the file ends inside its signature")
	case strings.HasPrefix(start, Magic):
		return TooNew("unknown .hfi format version %d: the file is damaged or needs a newer imghuff", start[len(Magic)])
	}
	return Because(ErrNotHFI, raster.FormatError("not a .hfi file: the signature is wrong"))
}

// NextPage implements [Source].
func (r *Reader) NextPage(first int) (*Header, error) {
	for !r.ended {
		wanted := r.pages >= first
		if err := r.beginPage(wanted); err != nil {
			return nil, err
		}
		if wanted {
			return r.page, nil
		}
		if err := r.EndPage(); err != nil {
			return nil, err
		}
	}
	return nil, io.EOF
}

// Pages implements [Source].
func (r *Reader) Pages() int { return r.pages }

func (r *Reader) beginPage(withMetadata bool) error {
	if r.pages == raster.MaxPages {
		return errPageLimit
	}
	r.pages, r.tiles = r.pages+1, 0
	rec, err := r.next(head{typ: typePage, number: r.pages - 1}, signatureSum, nil, true)
	if err != nil {
		return err
	}
	r.pageSum = rec.sum
	if r.page, err = unmarshalHeader(rec.body, rec.number); err != nil || !r.page.hasMetadataRecord {
		return AsDamage(err)
	}
	if rec, err = r.next(head{typ: typeMetadata}, r.pageSum, nil, withMetadata); err != nil || !withMetadata {
		return err
	}
	return AsDamage(unmarshalMetadata(&r.page.Page.Metadata, rec.body))
}

// ReadTile implements [Source].
func (r *Reader) ReadTile(dst []byte, number int) (Tile, error) {
	if err := r.skipTo(number); err != nil {
		return Tile{}, err
	}
	rec, err := r.next(head{number: number}, r.pageSum, dst, true)
	r.tiles++
	return Tile{rec.typ, rec.body}, err
}

// SkipTile passes the next tile and returns its coder and the length of its payload.
func (r *Reader) SkipTile() (coder uint8, length int, err error) {
	rec, err := r.next(head{number: r.tiles}, r.pageSum, nil, false)
	r.tiles++
	return rec.typ, rec.length, err
}

func (r *Reader) skipTo(tile int) error {
	for r.tiles < tile {
		if _, _, err := r.SkipTile(); err != nil {
			return err
		}
	}
	return nil
}

// EndPage implements [Source].
func (r *Reader) EndPage() error {
	if err := r.skipTo(r.page.Tiles()); err != nil {
		return err
	}
	end, err := r.in.peek(endBytes + 1)
	switch {
	case err != nil:
		return err
	case len(end) < endBytes:
		return truncated("the file ends before the end mark of page %d", r.pages)
	case !isEnd(end[0]):
		return damaged("page %d has no end mark after its last tile", r.pages)
	case !r.chain.closedBy(end):
		return damaged("the closing checksum of page %d is wrong, or a part comes from another file", r.pages)
	case end[0] == typeFileEnd && len(end) > endBytes:
		return damaged("other data follows the end of the image")
	}
	r.ended = end[0] == typeFileEnd
	return r.in.skip(endBytes)
}

type record struct {
	head
	body []byte
	sum  uint32
}

// next reads the record that want describes. It appends the body to dst and
// checks it, or else skips it.
func (r *Reader) next(want head, seed uint32, dst []byte, withBody bool) (record, error) {
	h, sum, err := r.readHead(want, seed)
	rec := record{head: h}
	if err == nil && withBody {
		rec.body, err = r.in.read(dst, h.length)
	} else if err == nil {
		err = r.in.skip(h.length)
	}
	if err == nil {
		rec.sum, err = r.readChecksum()
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = truncated("the file ends in %s", r.describe(want))
	} else if err == nil && withBody && checksum(sum, rec.body[len(dst):]) != rec.sum {
		err = damaged("wrong checksum in %s", r.describe(want))
	}
	return rec, err
}

// readHead also returns the record's checksum up to the end of the head.
func (r *Reader) readHead(want head, seed uint32) (h head, sum uint32, err error) {
	data, err := r.in.peek(maxHeadBytes)
	if err != nil {
		return h, 0, err
	}
	h, size := parseHead(data, seed)
	switch {
	case size == 0 && len(data) > 0 && isEnd(data[0]) && want.isTile():
		return h, 0, damaged("%s is missing", r.describe(want))
	case size == 0 && len(data) < maxHeadBytes:
		return h, 0, io.ErrUnexpectedEOF
	case size == 0:
		return h, 0, damaged("wrong checksum at the start of %s", r.describe(want))
	case !h.takesPlaceOf(want):
		return h, 0, damaged("%s stands in place of %s; parts are missing, repeated or out of order",
			r.describe(h), r.describe(want))
	}
	return h, checksum(seed, data[:size]), r.in.skip(size)
}

func (r *Reader) readChecksum() (uint32, error) {
	stored, err := r.in.Peek(checksumBytes)
	if err != nil {
		return 0, unexpected(err)
	}
	r.chain.add(stored)
	return binary.LittleEndian.Uint32(stored), r.in.skip(checksumBytes)
}

// describe names a record for people, who count from 1.
func (r *Reader) describe(h head) string {
	switch h.typ {
	case typePage:
		return fmt.Sprintf("the header of page %d", h.number+1)
	case typeMetadata:
		return fmt.Sprintf("the metadata of page %d", r.pages)
	}
	return fmt.Sprintf("tile %d of page %d", h.number+1, r.pages)
}
