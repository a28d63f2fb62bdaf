package specdecoder

import (
	"encoding/binary"
	"slices"
)

// The record types that are not coder numbers, and the first bytes of marks.
const (
	recipeRecord   = 0x50
	leafRecord     = 0x51
	rootRecord     = 0x52
	pageRecord     = 0x70
	metadataRecord = 0x71
	fileRecord     = 0x72

	innerMark = 0xF3
	lastMark  = 0xFC
)

func decodeFile(data []byte) ([]*page, error) {
	f, err := readFile(data)
	return f.pages, err
}

type file struct {
	byteReader
	version          int
	fileSum, pageSum uint32
	checksums        []byte // of the records since the last mark, as stored
	lastMark         uint32

	original *original
	pages    []*page
	recipes  [][]byte
	index
}

func readFile(data []byte) (f *file, err error) {
	f = &file{byteReader: byteReader{data: data}, index: newIndex()}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case invalid:
			f.pages, err = nil, cause
		default:
			panic(cause)
		}
	}()
	require(string(f.take(4)) == "\x89HFI", "signature")
	f.version = f.byte()
	require(f.version == 1 || f.version == 2, "version")
	f.fileSum = crc(0, data[:5])
	f.pageSum = f.fileSum
	if f.version == 2 && f.peek() == fileRecord {
		_, body := f.record(0)
		f.original = readFileRecord(&byteReader{data: body})
	}
	for more := true; more; {
		switch next := f.nextByte(); {
		case f.version == 1 || next&0x7F == pageRecord:
			more = f.page()
		case next&0x7F == recipeRecord:
			f.recipe()
		default:
			more = f.mark()
		}
	}
	require(f.atEnd(), "bytes after the last mark")
	return f, nil
}

func (f *file) peek() int {
	require(!f.atEnd(), "too few bytes")
	return int(f.data[f.at])
}

// nextByte passes optional records other than recipes, and returns the byte after them.
func (f *file) nextByte() int {
	for {
		start, kind := f.at, f.peek()&0x7F
		if f.version == 1 || kind < 0x40 || kind >= 0x60 || kind == recipeRecord {
			return f.peek()
		}
		switch _, body := f.record(anyNumber); kind {
		case leafRecord:
			f.leaves[start] = readPoints(&byteReader{data: body})
		case rootRecord:
			f.checkRoot(&byteReader{data: body}, start, len(f.pages))
			require(len(f.data)-f.at == 5, "the root is not the last record")
		}
	}
}

// page reports whether the file goes on.
func (f *file) page() bool {
	number := len(f.pages)
	f.places[f.at-5] = [2]int{number, 0}
	kind, body := f.record(number)
	require(kind == pageRecord, "no page record")
	fields := &byteReader{data: body}
	p := readPageRecord(fields, f.version)
	packed := body[fields.at:]
	require(len(packed) == 0 || f.version == 2 && !p.hasMetadata, "bytes after the page's last field")
	if p.hasMetadata {
		f.nextByte()
		kind, packed = f.record(0)
		require(kind == metadataRecord && len(packed) > 0, "no metadata record")
	}
	p.readPlanes(func(tile int) (int, []byte) {
		f.nextByte()
		f.places[f.at] = [2]int{number, tile + 1}
		return f.record(tile)
	})
	f.pages = append(f.pages, p.split(packed, f.version)...)
	if f.version == 2 && f.nextByte()&0x7F == recipeRecord {
		f.recipe()
	}
	f.nextByte()
	return f.mark()
}

func (f *file) recipe() {
	_, body := f.record(len(f.recipes))
	f.recipes = append(f.recipes, unpack(body, f.version, 1<<23))
}

const anyNumber = -1

func (f *file) record(wantNumber int) (kind int, body []byte) {
	start := f.at
	first := f.byte()
	kind, number := first&0x7F, 0
	require(f.version == 2 || slices.Contains([]int{0xF0, 0xF1}, first) || first < 0x40, "record type")
	if first >= 0x80 || f.version == 1 {
		number = f.varint(1<<31 - 1)
	}
	require(number == wantNumber || wantNumber == anyNumber, "record out of order")
	seed := f.fileSum
	if kind < 0x50 || kind == metadataRecord {
		seed = f.pageSum
	}
	length := f.varint(1<<28 + 1)
	if length > 127 || f.version == 1 {
		headCheck := uint16(crc(seed, f.data[start:f.at]))
		require(f.u16() == headCheck, "head check")
	}
	body = f.take(length)
	checksum := crc(seed, f.data[start:f.at])
	require(f.u32() == checksum, "checksum")
	f.checksums = binary.LittleEndian.AppendUint32(f.checksums, checksum)
	if kind == pageRecord {
		f.pageSum = checksum
	}
	return kind, body
}

// mark reports whether the file goes on.
func (f *file) mark() bool {
	kind := f.byte()
	require(kind == innerMark || kind == lastMark, "no mark")
	f.lastMark, f.checksums = crc(f.lastMark, append(f.checksums, byte(kind))), nil
	require(f.u32() == f.lastMark, "mark's checksum")
	return kind == innerMark
}
