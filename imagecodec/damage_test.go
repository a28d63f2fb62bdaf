package imagecodec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

const signatureBytes = 5

// splitRecords cuts a file into its signature, records and marks, by the format's description.
// It stops at the first that does not fit.
func splitRecords(file []byte) (records [][]byte) {
	version1 := isVersion1(file)
	for size := signatureBytes; size > 0 && size <= len(file); {
		records, file = append(records, file[:size]), file[size:]
		size, _ = recordSize(file, version1)
	}
	return records
}

func isVersion1(file []byte) bool { return bytes.HasPrefix(file, []byte("\x89HFI\x01")) }

func isMark(record []byte) bool { return record[0] == 0xF3 || record[0] == 0xFC }
func isPage(record []byte) bool { return record[0]&0x7F == 0x70 }
func isTile(record []byte) bool { return record[0]&0x7F < 0x40 && string(record[1:4]) != "HFI" }

// numberOf returns a record's number, if that is below 128.
func numberOf(record []byte, version1 bool) int {
	if record[0] < 0x80 && !version1 {
		return 0
	}
	return int(record[1])
}

// recordSize also returns the size of the fields that the head check covers, or 0 if there is none.
func recordSize(file []byte, version1 bool) (size, checked int) {
	if len(file) == 0 {
		return 0, 0
	}
	if isMark(file) {
		return 5, 0
	}
	head := 1
	if file[0] >= 0x80 || version1 {
		_, n := binary.Uvarint(file[1:])
		if head += n; n <= 0 {
			return 0, 0
		}
	}
	length, n := binary.Uvarint(file[head:])
	switch head += n; {
	case n <= 0 || length > math.MaxInt32/2:
		return 0, 0
	case length < 128 && !version1:
		return head + int(length) + 4, 0
	}
	return head + 2 + int(length) + 4, head
}

// smallStack has two pages of four tiles: records 1 to 7 (with metadata) and 8 to 13.
func smallStack(t testing.TB, seed uint64) ([]*raster.Page, []byte) {
	t.Helper()
	pages := []*raster.Page{slope(t, gray(12, 10), seed), slope(t, gray(12, 10), seed+100)}
	pages[0].Metadata.Entries = []raster.Entry{{Name: "note", Data: noise(130, 1)}}
	return pages, encodeTiled(t, 6, nil, pages...)
}

func flipped(file []byte, bit int) []byte {
	file = slices.Clone(file)
	file[bit/8] ^= 1 << (bit % 8)
	return file
}

func wantFault(t *testing.T, what string, file []byte, words string) {
	t.Helper()
	_, err := decodePages(bytes.NewReader(file), nil)
	typed := errors.As(err, new(raster.FormatError)) || errors.As(err, new(raster.UnsupportedError))
	if !typed || !strings.Contains(err.Error(), words) {
		t.Fatalf("%s: got error %v, want one that says %q", what, err, words)
	}
}

// salvage returns what can be had of a file, which must be reported as damaged.
func salvage(t *testing.T, file []byte) (pages []*raster.Page, found []Damage) {
	t.Helper()
	pages, err := decodePages(bytes.NewReader(file), &ReadOptions{Salvage: func(d Damage) { found = append(found, d) }})
	if err == nil && len(found) == 0 {
		t.Fatal("salvaging reports no damage")
	}
	if err != nil && len(pages) > 0 {
		t.Fatalf("salvaging gives up after %d pages: %v", len(pages), err)
	}
	return pages, found
}

// lostPixels checks that a page is exact outside the rectangles reported for it, and zero inside.
func lostPixels(t *testing.T, got, want *raster.Page, number int, found []Damage) (lost int) {
	t.Helper()
	for y := range want.Height {
		for x := range want.Width {
			sample := want.Planes[0].At(x, y)
			if slices.ContainsFunc(found, func(d Damage) bool { return d.Page == number && image.Pt(x, y).In(d.Lost) }) {
				sample, lost = 0, lost+1
			}
			if got.Planes[0].At(x, y) != sample {
				t.Fatalf("page %d, pixel %d,%d is wrong; reported: %v", number, x, y, found)
			}
		}
	}
	return lost
}

func TestEveryFlippedBitIsCaught(t *testing.T) {
	_, stack := smallStack(t, 1)
	for _, file := range [][]byte{stack, encodePages(t, nil, describedPages(t)...), encodePages(t, &Options{Coder: Huffman}, slope(t, gray(9, 9), 1))} {
		for bit := range 8 * len(file) {
			wantFault(t, "a flipped bit", flipped(file, bit), "")
		}
	}
}

func TestEveryTruncationIsCaught(t *testing.T) {
	_, file := smallStack(t, 1)
	wantFault(t, "no bytes", nil, "empty")
	for n := 1; n < len(file); n++ {
		wantFault(t, "a truncation", file[:n], "truncated")
		if _, err := inspectAll(bytes.NewReader(file[:n])); err == nil {
			t.Fatalf("Inspect accepts %d of %d bytes", n, len(file))
		}
	}
}

func TestMisplacedRecordsAreCaught(t *testing.T) {
	_, file := smallStack(t, 1)
	_, otherFile := smallStack(t, 2)
	var records, others [][]byte
	check := func(what string, parts ...[][]byte) {
		t.Helper()
		if changed := bytes.Join(slices.Concat(parts...), nil); !bytes.Equal(changed, bytes.Join(records, nil)) {
			wantFault(t, what, changed, "")
			salvage(t, changed)
		}
	}
	for _, pair := range [][2][]byte{
		{encodeParts(t, nil, exactTIFF, 6, 1, fullParts(t, 1)...), encodeParts(t, nil, raster.Original{Note: "other"}, 6, 1, fullParts(t, 2)...)},
		{file, otherFile},
	} {
		records, others = splitRecords(pair[0]), splitRecords(pair[1])
		for i := 1; i < len(records); i++ {
			check("a missing record", records[:i], records[i+1:])
			check("a repeated record", records[:i+1], records[i:])
			check("a record from another file", records[:i], others[i:i+1], records[i+1:])
			for j := i + 1; j < len(records); j++ {
				check("swapped records", records[:i], records[j:j+1], records[i+1:j], records[i:i+1], records[j+1:])
			}
		}
	}
	// A record too many is wrong even where every checksum agrees with it.
	for i := 1; i < len(records); i++ {
		for _, extra := range []int{2, 3, 7, 13} {
			if extra == 7 && (i == 6 || i == 7 || i == 12) {
				continue // marks may follow one another
			}
			check("an added record", splitRecords(withChecksumsRepaired(bytes.Join(slices.Insert(slices.Clone(records), i+1, records[extra]), nil))))
		}
	}
	check("a missing page", records[:1], records[8:])
	check("a repeated page", records[:8], records[1:])
	check("swapped pages", records[:1], records[8:], records[1:8])
	check("a page from another file", records[:8], others[8:])
	check("two files in one", records, others)
	check("a trailing byte", records, [][]byte{{0}})
}

func TestValidChecksumsDoNotExcuseBadContent(t *testing.T) {
	_, file := smallStack(t, 1)
	wantFault(t, "a later version", flipped(file, 8*4), "version 3")
	for _, coder := range []uint8{15, 63} {
		pages := takeApart(t, file)
		pages[1].tiles[2].Coder = coder
		for _, err := range []error{errorOf(decodePages(pipe(putTogether(t, pages)), nil)), errorOf(inspectAll(pipe(putTogether(t, pages))))} {
			if !errors.As(err, new(raster.UnsupportedError)) {
				t.Errorf("coder %d: got error %v", coder, err)
			}
		}
	}
	pages := takeApart(t, encodePages(t, nil, describedPages(t)[1]))
	pages[0].header.Page.Palette = pages[0].header.Page.Palette[:1]
	wantFault(t, "an index past the palette", putTogether(t, pages), "outside the palette")
}

func errorOf[T any](_ T, err error) error { return err }

func TestALongLengthAllocatesLittle(t *testing.T) {
	_, file := smallStack(t, 1)
	longHead := binary.AppendUvarint([]byte{0x71}, raster.MaxMetadataBytes)
	start := bytes.Join(splitRecords(file)[:2], nil)
	seed := binary.LittleEndian.Uint32(start[len(start)-4:])
	file = binary.LittleEndian.AppendUint16(slices.Concat(start, longHead), uint16(crc(seed, longHead)))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	wantFault(t, "a length with nothing behind it", append(file, make([]byte, 100)...), "truncated")
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("%d bytes were allocated", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestSalvageOfAnIntactFileReportsNothing(t *testing.T) {
	pages := describedPages(t)
	o := &ReadOptions{Salvage: func(d Damage) { t.Errorf("reported: %v", d) }}
	wantPages(t, bytes.NewReader(encodeTiled(t, 4, nil, pages...)), o, pages...)
}

func TestSalvageLosesOnlyTheDamagedRecord(t *testing.T) {
	want, file := smallStack(t, 1)
	bit := 0
	for _, record := range splitRecords(file) {
		for range 8 * len(record) {
			got, found := salvage(t, flipped(file, bit))
			bit++
			if isPage(record) {
				if number := 2 - numberOf(record, false); len(got) != 1 || lostPixels(t, got[0], want[number-1], number, found) > 0 {
					t.Fatalf("bit %d, in a page header: the other page is not whole", bit)
				}
				continue
			}
			wantLost := 0
			if isTile(record) {
				wantLost = []int{36, 36, 24, 24}[numberOf(record, false)]
			}
			if len(got) != 2 || lostPixels(t, got[0], want[0], 1, found)+lostPixels(t, got[1], want[1], 2, found) != wantLost {
				t.Fatalf("bit %d: got %d pages; reported: %v", bit, len(got), found)
			}
		}
	}
}

func TestSalvageOfTruncatedFiles(t *testing.T) {
	want, file := smallStack(t, 1)
	for n := range len(file) {
		wantPages, wantKept := 0, 0
		for _, record := range splitRecords(file[:n]) {
			if isPage(record) {
				wantPages++
			} else if isTile(record) {
				wantKept += []int{36, 36, 24, 24}[numberOf(record, false)]
			}
		}
		got, found := salvage(t, file[:n])
		kept := 0
		for i, page := range got {
			kept += 120 - lostPixels(t, page, want[i], i+1, found)
		}
		if len(got) != wantPages || kept != wantKept {
			t.Fatalf("%d bytes: got %d pages and %d pixels, want %d and %d", n, len(got), kept, wantPages, wantKept)
		}
	}
}

func TestSalvageAfterBytesAreLostOrAdded(t *testing.T) {
	want := slope(t, gray(300, 300), 1)
	records := splitRecords(encodeTiled(t, 100, nil, want))
	before, after := bytes.Join(records[:5], nil), bytes.Join(records[8:], nil)
	for name, middle := range map[string][]byte{"cut out": nil, "zeroed": make([]byte, 200000), "cut short": records[5][:50]} {
		got, found := salvage(t, slices.Concat(before, middle, after))
		if lostPixels(t, got[0], want, 1, found); len(found) != 1 || found[0].Lost != image.Rect(0, 100, 300, 200) {
			t.Errorf("the middle row %s: reported %v", name, found)
		}
	}
}

func TestSalvageClearsATileThatDoesNotDecode(t *testing.T) {
	want := slope(t, gray(200, 100), 1)
	pages := takeApart(t, encodeTiled(t, 100, &Options{Coder: Huffman}, want))
	tile := &pages[0].tiles[1]
	tile.Payload = tile.Payload[:len(tile.Payload)/2]
	wantFault(t, "half a payload", putTogether(t, pages), "tile 2 of page 1")
	got, found := salvage(t, putTogether(t, pages))
	if lost := lostPixels(t, got[0], want, 1, found); lost != 100*100 {
		t.Errorf("%d pixels are lost", lost)
	}
}

// fullParts makes a file with every kind of record but the index's, and recipes in every place.
func fullParts(t testing.TB, seed uint64) []part {
	stack, _ := smallStack(t, seed)
	recipe := func(n int) part { return part{recipe: noise(n, byte(seed)+byte(n))} }
	small := slope(t, gray(2, 2), seed)
	small.Metadata.Entries = []raster.Entry{{Name: "short", Data: []byte{1}}}
	return []part{
		recipe(5), {page: stack[0]}, recipe(130), recipe(6), recipe(7), {page: stack[1]},
		{page: small}, {page: slope(t, gray(2, 2), seed+1)}, recipe(8),
	}
}

func TestDamageOutsidePagesIsCaughtAndCostsNoPixel(t *testing.T) {
	parts := fullParts(t, 1)
	file := encodeParts(t, nil, exactTIFF, 6, 1, parts...)
	seen, bit := map[byte]bool{}, 0
	for i, record := range splitRecords(file) {
		typ := record[0] & 0x7F
		seen[typ] = true
		for range 8 * len(record) {
			damaged := flipped(file, bit)
			bit++
			wantFault(t, "a flipped bit", damaged, "")
			if got, _ := salvage(t, damaged); (i == 0 || !isTile(record) && !isPage(record) && typ != 0x71) && !reflect.DeepEqual(got, pagesOf(parts)) {
				t.Fatalf("bit %d, in a record of type %#x, costs pixels", bit, typ)
			}
		}
	}
	if !seen[0x50] || !seen[0x52] || !seen[0x72] {
		t.Errorf("the file has only the types %v", seen)
	}
	for n := 1; n < len(file); n++ {
		if _, err := decodeParts(pipe(file[:n]), nil); !errors.Is(err, ErrTruncated) {
			t.Fatalf("%d of %d bytes: got error %v", n, len(file), err)
		}
	}
}

func TestSalvageTakesNoPageFromAFileInARecipe(t *testing.T) {
	inner := encodePages(t, nil, slope(t, gray(30, 30), 1))
	want := slope(t, gray(20, 20), 2)
	file := encodeParts(t, nil, exactTIFF, 0, 0, part{recipe: slices.Concat(noise(4000, 1), inner)}, part{page: want})
	if !bytes.Contains(file, inner) {
		t.Fatal("the inner file is not stored as it is")
	}
	if got, _ := salvage(t, flipped(file, 8*100)); !reflect.DeepEqual(got, []*raster.Page{want}) {
		t.Errorf("got %d pages, or another one", len(got))
	}
}

func TestDamageToVersion1(t *testing.T) {
	file, err := os.ReadFile("testdata/golden/pages-tiny.hfi")
	if err != nil {
		t.Fatal(err)
	}
	want, _ := decodePages(pipe(file), nil)
	for bit := range 8 * len(file) {
		wantFault(t, "a flipped bit", flipped(file, bit), "")
		if got, _ := salvage(t, flipped(file, bit)); len(got) < len(want)-1 || bit < 8*signatureBytes && !reflect.DeepEqual(got, want) {
			t.Fatalf("bit %d: %d of %d pages are salvaged", bit, len(got), len(want))
		}
		wantFault(t, "a truncation", file[:max(bit/8, 1)], "truncated")
	}
}

func TestCauses(t *testing.T) {
	_, file := smallStack(t, 1)
	badTile := takeApart(t, file)
	badTile[1].tiles[0].Payload = nil
	causes := map[error][][]byte{
		ErrNotHFI:    {nil, []byte("P5 1 1 255 x")},
		ErrTruncated: {file[:3], file[:len(file)-1]},
		ErrDamaged:   {flipped(file, 8*40), putTogether(t, badTile)},
		ErrTooNew:    {flipped(file, 8*4+2)},
	}
	for want, files := range causes {
		for _, file := range files {
			_, err := decodePages(pipe(file), nil)
			for cause := range causes {
				if errors.Is(err, cause) != (cause == want) { //nolint:errorlint // the causes themselves are compared
					t.Errorf("%q and the cause %q", err, cause)
				}
			}
		}
	}
}
