package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// ErrLost is what a [Salvager] returns for a tile that is damaged or missing.
var ErrLost = errors.New("the tile is lost")

// A Salvager is the [Source] that searches a damaged file for its intact
// records. What is wrong, other than lost tiles, goes to a callback.
type Salvager struct {
	file     *scanner
	report   func(page int, cause string)
	original raster.Original

	offset  int64 // where the search goes on
	chain   chain
	pages   int // accounted for so far
	found   int // intact page records
	recipes int // the number of the next

	// The state of the current page, with what follows it and, for the first, what precedes it.
	page      *Header
	tiles     map[int]location
	metadata  bool // was found, or there is none
	regular   bool // the records so far are intact and in order
	mark      byte // the first byte of the last mark, if one was found
	sincePage int  // recipes after its tiles
}

// NewSalvager returns a Salvager for the rest of r. Report gets page numbers that count from 0.
func NewSalvager(r io.ReadSeeker, report func(page int, cause string)) (*Salvager, error) {
	file, err := newScanner(r)
	if err != nil {
		return nil, err
	}
	s := &Salvager{file: file, report: report, offset: int64(signatureBytes), regular: true}
	if at, body, ok := file.recordAt(s.offset, func(h head) bool { return h.typ == typeFile && h.number == 0 }); ok {
		s.original, err = unmarshalOriginal(body)
		s.regular = err == nil
		s.pass(at)
	} else if !file.signed {
		s.offset = 0
	}
	return s, nil
}

// Original implements [Source]. It is the zero value if the file record is lost.
func (s *Salvager) Original() raster.Original { return s.original }

// Pages implements [Source].
func (s *Salvager) Pages() int { return s.pages }

// NextPage implements [Source].
func (s *Salvager) NextPage(first int) (*Header, error) {
	if s.found == 0 {
		s.collectRecords()
	}
	for {
		expected := s.pages
		if !s.beginPage() {
			return nil, s.finalError()
		}
		if s.found == 1 && !s.file.signed {
			s.report(s.page.Number, "the file's signature is damaged")
		}
		s.reportLostPages(max(expected, first), s.page.Number)
		s.collectRecords()
		if s.file.err != nil {
			return nil, s.file.err
		}
		if s.pages > first {
			s.reportFaults()
			return s.page, nil
		}
	}
}

func (s *Salvager) finalError() error {
	if s.file.err != nil {
		return s.file.err
	}
	if s.found > 0 || s.regular && s.mark == lastMark && s.file.signed && s.file.version > 1 {
		return io.EOF
	}
	if _, err := checkSignature(string(s.file.peek(0, signatureBytes))); err != nil {
		return err
	}
	return raster.FormatError("nothing can be salvaged: no page header is intact")
}

func (s *Salvager) reportLostPages(from, to int) {
	switch {
	case to == from+1:
		s.report(from, "the whole page is lost, as its header is damaged or missing")
	case to > from:
		s.report(from, fmt.Sprintf("pages %d to %d are lost, as their headers are damaged or missing", from+1, to))
	}
}

// beginPage makes the page at which the search has stopped the current one.
func (s *Salvager) beginPage() bool {
	page, packed, at := s.pageAt(s.offset)
	if page == nil {
		return false
	}
	s.regular = s.found > 0 || s.regular && s.mark != lastMark
	s.page, s.file.pageSum, s.pages = page, at.sum, page.Number+page.Count()
	s.tiles, s.mark, s.sincePage = map[int]location{}, 0, 0
	s.metadata = !page.hasMetadataRecord && (len(packed) == 0 || page.unmarshalMetadata(slices.Clone(packed), s.file.version) == nil)
	s.found++
	s.pass(at)
	return true
}

// pageAt returns the header and its inline metadata if an intact record of a later page is at the offset.
func (s *Salvager) pageAt(offset int64) (*Header, []byte, location) {
	if start := s.file.peek(offset, 1); len(start) == 0 || start[0]&^numbered != typePage {
		return nil, nil, location{}
	}
	later := func(h head) bool { return h.number >= s.pages }
	at, body, ok := s.file.recordAt(offset, later)
	if !ok && s.found == 0 && !s.file.signed {
		at, body, ok = s.file.version1RecordAt(offset, later)
	}
	if !ok {
		return nil, nil, at
	}
	page, packed, err := unmarshalHeader(body, at.number, s.file.version)
	if err != nil {
		return nil, nil, at
	}
	return page, packed, at
}

// collectRecords takes in all that lies before the next page or the end of the file.
func (s *Salvager) collectRecords() {
	for s.file.has(s.offset) {
		if page, _, _ := s.pageAt(s.offset); page != nil {
			return
		}
		if !s.takeRecord() && !s.takeMark() {
			s.regular = false
			s.offset = s.pastDamage()
		}
	}
}

func (s *Salvager) takeRecord() bool {
	at, body, ok := s.file.recordAt(s.offset, func(h head) bool {
		ofThisPage := s.page != nil && (h.typ == typeMetadata || h.isTile() && h.number < s.page.Tiles())
		return ofThisPage || h.typ == typeRecipe || h.isAside() || h.isTooNew()
	})
	if !ok {
		return false
	}
	inPlace := s.mark != lastMark
	switch {
	case at.isTooNew():
		s.file.err = at.errTooNew()
	case at.isAside():
	case at.typ == typeRecipe:
		s.sincePage++
		inPlace = inPlace && at.number == s.recipes && (s.page == nil || s.mark != 0 || s.sincePage == 1)
		s.recipes = at.number + 1
	default:
		inPlace = s.mark == 0 && s.sincePage == 0 && at.takesPlaceOf(s.expected())
		if at.isTile() {
			s.tiles[at.number] = at
		} else if !s.metadata {
			s.metadata = s.page.unmarshalMetadata(slices.Clone(body), s.file.version) == nil
		}
	}
	s.regular = s.regular && inPlace
	s.pass(at)
	return true
}

// expected describes the record that an undamaged page has next.
func (s *Salvager) expected() head {
	if s.page.hasMetadataRecord && !s.metadata {
		return head{typ: typeMetadata}
	}
	return head{number: len(s.tiles)}
}

// takeMark recognises a mark by what follows it, since after damage its checksum cannot be computed.
func (s *Salvager) takeMark() bool {
	var mark [markBytes]byte
	if copy(mark[:], s.file.peek(s.offset, markBytes)) < markBytes || !isMark(mark[0]) {
		return false
	}
	after := s.offset + markBytes
	if chain := s.chain; !chain.closedBy(mark[:]) {
		if !s.resumesAt(after) {
			return false
		}
		s.regular = false
	}
	s.chain.closedBy(mark[:])
	s.regular = s.regular && s.mark != lastMark && (s.file.version > 1 || s.page != nil && s.mark == 0)
	s.mark, s.offset = mark[0], after
	return true
}

// resumesAt reports whether the file ends at an offset, or has an intact record there that belongs to no earlier page.
func (s *Salvager) resumesAt(offset int64) bool {
	_, _, intact := s.file.recordAt(offset, func(h head) bool { return !h.belongsToPage() })
	return intact || offset == s.file.size
}

// pastDamage returns where to look next. A recipe can hold a .hfi file as it is,
// whose pages are not this file's, so a damaged one is passed whole if its length fits.
func (s *Salvager) pastDamage() int64 {
	h, size := s.file.parseHead(s.file.peek(s.offset, headWindowBytes))
	if size > 0 && h.typ == typeRecipe {
		end := s.offset + int64(size+h.length+checksumBytes)
		next := s.file.peek(end, 1)
		if len(next) > 0 && isMark(next[0]) && s.resumesAt(end+markBytes) || s.resumesAt(end) {
			return end
		}
	}
	return s.offset + 1
}

func (s *Salvager) pass(at location) {
	s.chain.add(binary.LittleEndian.AppendUint32(nil, at.sum))
	s.offset = at.end()
}

func (s *Salvager) reportFaults() {
	number, last := s.page.Number, !s.file.has(s.offset)
	if !s.metadata {
		s.report(number, "the metadata is lost")
	}
	switch {
	case last && s.mark != lastMark:
		s.report(number, "the file is truncated or its end is damaged; any later pages are lost")
	case len(s.tiles) < s.page.Tiles():
		// The caller hears of each lost tile.
	case !s.regular || s.mark == 0 || !last && s.mark == lastMark:
		s.report(number, "every tile is intact, but data around them is damaged, out of order or from another file")
	}
}

// ReadTile implements [Source].
func (s *Salvager) ReadTile(dst []byte, number int) (Tile, error) {
	at, ok := s.tiles[number]
	if !ok {
		return Tile{}, ErrLost
	}
	return Tile{at.typ, s.file.appendBytes(dst, at.body, at.length)}, s.file.err
}

// EndPage implements [Source].
func (s *Salvager) EndPage() error { return nil }
