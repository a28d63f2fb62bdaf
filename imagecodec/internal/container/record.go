// Package container reads and writes the framing of a .hfi file: page headers,
// metadata, tiles, recipes, the index and checksums. It knows no coder, and not
// what a recipe says. docs/format.md is its specification.
package container

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

const (
	// Magic opens every file.
	Magic = "\x89HFI"
	// Version is the format version that is written, the byte after Magic.
	Version = 2

	signatureBytes = len(Magic) + 1
)

// The low bits of a record's first byte are its type. The range that a type
// lies in says what to do with it, even if it is unknown.
const (
	maxCoder = 0x3F // up to here, the record is a tile and the type is its coder

	firstOptionalOfPage = 0x40
	firstOptionalOfFile = 0x50
	firstRequiredOfPage = 0x60
	firstRequiredOfFile = 0x68

	typeRecipe    = 0x50
	typeIndexLeaf = 0x51
	typeIndexRoot = 0x52
	typePage      = 0x70
	typeMetadata  = 0x71
	typeFile      = 0x72

	// numbered is set in the first byte if a number other than 0 follows.
	numbered = 0x80
)

// The first bytes of marks.
const (
	innerMark = 0xF3
	lastMark  = 0xFC
)

const (
	headCheckBytes = 2
	checksumBytes  = 4
	maxHeadBytes   = 1 + 2*binary.MaxVarintLen32 + headCheckBytes
	markBytes      = 1 + checksumBytes

	// A body of up to maxShortBytes is not worth skipping, so its head has no check of its own.
	maxShortBytes = 127
	// headWindowBytes are enough to check any head.
	headWindowBytes = maxHeadBytes + maxShortBytes + checksumBytes

	// MaxTileBytes is the longest payload of a tile.
	MaxTileBytes   = 1 << 26
	maxHeaderBytes = 1 << 20
	maxOtherBytes  = 1 << 28
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum continues the CRC-32C sum over data.
func checksum(sum uint32, data []byte) uint32 { return crc32.Update(sum, castagnoli, data) }

// A head opens every record. It can be checked before a long body is read or
// skipped, so that its length can be trusted, and so that records can be found
// again after damage.
type head struct {
	typ    byte
	number int // of a page or recipe in the file, or of a tile in the page
	length int // of the body
}

func (h head) isTile() bool { return h.typ <= maxCoder }

// belongsToPage reports whether the record's checksum starts from its page's.
func (h head) belongsToPage() bool {
	return h.typ < firstOptionalOfFile || h.typ == typeMetadata || h.typ >= firstRequiredOfPage && h.typ < firstRequiredOfFile
}

// isAside reports whether the record may stand anywhere, and a reader that goes in order needs nothing of it.
func (h head) isAside() bool {
	return h.typ >= firstOptionalOfPage && h.typ < firstRequiredOfPage && h.typ != typeRecipe
}

// isTooNew reports whether a reader must know the record, and this one does not.
func (h head) isTooNew() bool { return h.typ >= firstRequiredOfPage && h.typ < typePage }

func (h head) errTooNew() error {
	return TooNew("unknown record of type %#x: the file needs a newer imghuff", h.typ)
}

// takesPlaceOf reports whether h is the wanted record. For a tile, any coder will do.
func (h head) takesPlaceOf(want head) bool {
	return h.number == want.number && (h.typ == want.typ || h.isTile() && want.isTile())
}

// maxLength returns the longest body of this type of record, or -1 if there is no such type.
func (h head) maxLength() int {
	switch {
	case h.isTile():
		return MaxTileBytes
	case h.typ == typePage || h.typ == typeFile:
		return maxHeaderBytes
	case h.typ == typeMetadata:
		return raster.MaxMetadataBytes + methodBytes
	case h.typ == typeRecipe:
		return access.MaxRecipeBytes + methodBytes
	case h.typ < typePage:
		return maxOtherBytes
	}
	return -1
}

// A framing is what it takes to make or check the records at some place in a file.
type framing struct {
	version byte
	// fileSum starts the checksum of a page record, and that checksum, pageSum,
	// starts those of the page's other records. That ties each to its page.
	fileSum, pageSum uint32
}

func signature(version byte) string { return Magic + string(rune(version)) }

func newFraming(version byte) framing {
	sum := checksum(0, []byte(signature(version)))
	return framing{version, sum, sum}
}

func (f *framing) seed(h head) uint32 {
	if h.belongsToPage() {
		return f.pageSum
	}
	return f.fileSum
}

func (f *framing) appendHead(dst []byte, h head) []byte {
	start := len(dst)
	if h.number == 0 {
		dst = append(dst, h.typ)
	} else {
		dst = appendUints(append(dst, h.typ|numbered), h.number)
	}
	if dst = appendUints(dst, h.length); h.length <= maxShortBytes {
		return dst
	}
	return binary.LittleEndian.AppendUint16(dst, uint16(checksum(f.seed(h), dst[start:])))
}

// What parseHead returns in place of a size.
const (
	headDamaged = 0
	headCut     = -1 // the data ends too early to tell
)

// parseHead returns the head at the start of data, and its size. Data must have
// headWindowBytes, unless the file ends before.
func (f *framing) parseHead(data []byte) (h head, size int) {
	in := fields{data: data}
	first := in.byte()
	h.typ = first &^ numbered
	if first&numbered != 0 || f.version == 1 {
		h.number = in.int(math.MaxInt32)
	}
	h.length = in.int(math.MaxInt32)
	size = len(data) - len(in.data)
	switch {
	case in.bad && len(data) < maxHeadBytes:
		return h, headCut
	case in.bad || size > maxHeadBytes-headCheckBytes || h.length > h.maxLength():
		return h, headDamaged
	case f.version == 1 && first > maxCoder && first != typePage|numbered && first != typeMetadata|numbered:
		return h, headDamaged
	}
	// A short record is checked whole.
	checked, checkBytes := size+h.length, checksumBytes
	if f.version == 1 || h.length > maxShortBytes {
		checked, checkBytes, size = size, headCheckBytes, size+headCheckBytes
	}
	if len(data) < checked+checkBytes {
		return h, headCut
	}
	var sum [checksumBytes]byte
	binary.LittleEndian.PutUint32(sum[:], checksum(f.seed(h), data[:checked]))
	if string(sum[:checkBytes]) != string(data[checked:][:checkBytes]) {
		return h, headDamaged
	}
	return h, size
}

// A chain is the running checksum of all records' checksums. Marks store it,
// which exposes an intact record that is missing or came from another file.
type chain uint32

func (c *chain) add(data []byte) { *c = chain(checksum(uint32(*c), data)) }

// closedBy adds a mark and reports whether it agrees with the records before
// it. The chain goes on from the stored value either way.
func (c *chain) closedBy(mark []byte) bool {
	c.add(mark[:1])
	computed := *c
	*c = chain(binary.LittleEndian.Uint32(mark[1:]))
	return *c == computed
}

func isMark(first byte) bool { return first == innerMark || first == lastMark }
