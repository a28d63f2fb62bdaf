package tiff

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/placetest"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

type locator struct {
	raster.PageReader
	file *source.File
}

func (l locator) ReadPage() (*raster.Page, error) {
	l.file.Places = nil
	return l.PageReader.ReadPage()
}
func (l locator) Places() []locate.Place { return l.file.PagePlaces() }
func (l locator) Survey() locate.Survey  { return l.file.Survey }
func (l locator) Close() error           { return nil }

func openPacking(t testing.TB, file []byte) locator {
	t.Helper()
	f := &source.File{ReaderAt: bytes.NewReader(file), Size: int64(len(file)), Format: raster.TIFF, Warn: func(string) {}, Packing: true}
	r, err := Open(f)
	check(t, err)
	return locator{r, f}
}

// located reads a file for packing, and requires its places to be right.
func located(t testing.TB, file []byte) placetest.Result {
	t.Helper()
	result := placetest.Read(t, file, openPacking(t, file), func(p *raster.Page) *raster.Page { return p })
	checkEqual(t, "wrong bytes", result.Wrong, 0)
	return result
}

// withDirectory appends a directory of a 2×2 page, as build does, at the given offset.
func withDirectory(file []byte, at int, changes tags, next int) []byte {
	all := tags{256: 2, 257: 2, 258: 8, 262: 1, 279: 4}
	for tag, value := range changes {
		all[tag] = value
	}
	d := buildDirectory(all, at)
	d[2+12*int(d[0])], d[3+12*int(d[0])] = byte(next), byte(next>>8)
	return slices.Concat(file, make([]byte, at-len(file)), d)
}

func TestEveryLayoutIsLocated(t *testing.T) {
	for seed := range uint64(600) {
		page := randomPage(seed)
		scheme := layoutOf(t, page).compression
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			file := write(t, page, page)
			got := located(t, file)
			checkEqual(t, "survey", got.Survey, locate.Survey{Uncompressed: scheme == codec.None})
			r, err := newReader(bytes.NewReader(file), int64(len(file)), 0, nil)
			check(t, err)
			check(t, r.advance())
			var stored int
			for i := 0; i < r.extents.counts.Count() && scheme != codec.ZSTD; i++ {
				stored += int(r.extents.count(i))
			}
			checkEqual(t, "located bytes", got.Located, 2*stored)
		})
	}
}

func TestStacksAndVolumesAreLocated(t *testing.T) {
	for name, c := range map[string]struct {
		file    []byte
		located int
	}{
		"ImageJ":           {write(t, imageJStack(0)...), 3 * 63},
		"one directory":    {write(t, imageJStack(oneDirectory)...), 3 * 63},
		"truncated series": {twoTruncatedSeries(), 6 * 4},
		"deep tiles":       {build(tags{322: 2, 323: 2, 32997: 3, 32998: 3}, "abcdefghijkl"), 3 * 4},
	} {
		got := located(t, c.file)
		checkEqual(t, name, []any{got.Located, got.Survey.Uncompressed, got.Survey.Scattered}, []any{c.located, true, false})
	}
}

// packed is a strip of "abcd" in PackBits.
const packed = "\x01ab\x01cd"

func TestWhatACompressedFileHoldsMore(t *testing.T) {
	file := func(changes tags, data string) []byte {
		changes[259], changes[279] = int(codec.PackBits), len(packed)
		return build(changes, data)
	}
	inGap := file(tags{}, packed)
	inGap[dataAt-9] = 'x'
	repeated := file(tags{274: 1, 275: 3}, packed)
	repeated[bytes.Index(repeated, []byte("\x13\x01\x04\x00"))] = 0x12
	for name, c := range map[string]struct {
		file []byte
		loss string
	}{
		"nothing":         {file(tags{270: "a description"}, packed), ""},
		"alignment":       {file(tags{}, packed+"\x00\x00"), ""},
		"a gap":           {inGap, "no part of the TIFF file"},
		"a tail":          {file(tags{}, packed+"x"), "no part of the TIFF file"},
		"a blank tail":    {file(tags{}, packed+strings.Repeat("\x00", 100)), "no part of the TIFF file"},
		"a spare strip":   {file(tags{273: []int{dataAt, dataAt + 6}}, packed+packed), "no part of the TIFF file"},
		"a long strip":    {build(tags{259: 32773}, packed+packed), "after its last row"},
		"an offset":       {file(tags{34412: 8}, packed), "points into the file"},
		"a maker's note":  {file(tags{37500: "note"}, packed), "MakerNote"},
		"an unknown type": {file(tags{999: typed{99, 1, "x"}}, packed), "is damaged"},
		"a repeated tag":  {repeated, "repeated"},
		"a missing tag":   {file(tags{262: nil}, packed), "does not say"},
		"leftovers": {
			withDirectory(link(file(tags{305: "a program"}, packed+"\x00II*\x00xx\x00\x00a program\x00"+packed), 1100), 1100,
				tags{259: 32773, 273: dataAt + 25, 279: 6}, 0), "",
		},
		"on page 2": {
			withDirectory(link(file(tags{}, packed+packed), 1100), 1100, tags{259: 32773, 273: dataAt + 6, 279: 6, 288: 8}, 0), "FreeOffsets",
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := openPacking(t, c.file)
			_, err := r.ReadPage()
			check(t, err)
			checkMentions(t, strings.Join(r.Survey().Losses, "\n"), c.loss)
		})
	}
}

func TestBytesThatNoTagCoversAreNamedToEveryReader(t *testing.T) {
	for tail, want := range map[string]string{"gain=4": "bytes 1028 to 1033 belong to no part", strings.Repeat("\x00", 99): ""} {
		_, warnings, err := tryRead(build(tags{279: 4}, "abcd"+tail), 0)
		check(t, err)
		checkMentions(t, warnings, want)
	}
}

func TestFurtherDirectoriesFollowTheMainOnes(t *testing.T) {
	// The first main page is a JPEG with two SubIFDs: one damaged, and a filter array that leads to one more and to itself.
	file := link(build(tags{259: 7, 330: []int{1300, 1500}}, "abcdefghijklmnop"), 1100)
	file = withDirectory(file, 1100, tags{273: dataAt + 12}, 0)
	file = withDirectory(file, 1300, tags{273: 9999}, 0)
	file = withDirectory(file, 1500, tags{273: dataAt + 4, 262: int(filterArray), 330: []int{1500, 8}}, 1700)
	file = withDirectory(file, 1700, tags{273: dataAt + 8}, 0)
	got := located(t, file)
	checkEqual(t, "samples", samplesOf(got.Pages...), [][]uint64{{'m', 'n', 'o', 'p'}, {'e', 'f', 'g', 'h'}, {'i', 'j', 'k', 'l'}})
	checkEqual(t, "uncompressed and scattered", got.Survey.Uncompressed && got.Survey.Scattered, true)
	checkMentions(t, got.Survey.Note, "directory 1 is kept as it is: JPEG compression")

	_, _, err := tryRead(file, 0)
	checkFails[raster.UnsupportedError](t, err, "JPEG")
	_, err = openPacking(t, build(tags{259: 7}, "abcd")).ReadPage()
	checkFails[raster.UnsupportedError](t, err, "JPEG")
}

func TestADamagedMainPageIsNotPassedOver(t *testing.T) {
	r := openPacking(t, withDirectory(link(build(tags{}, "abcd"), 1100), 1100, tags{273: 9999}, 0))
	_, err := r.ReadPage()
	check(t, err)
	_, err = r.ReadPage()
	checkFails[raster.FormatError](t, err, "ends before")
}

func TestColourMapsOfEightBits(t *testing.T) {
	for entries, want := range map[string][2]uint16{
		"\x00\x10\x00\xff": {0x1010, 0xffff},
		"\x10\x00\xff\x00": {0x1010, 0xffff},
		"\x10\x10\xff\xff": {0x1010, 0xffff},
		"\x01\x10\x00\xff": {0x1001, 0xff00},
	} {
		file := build(tags{258: 1, 262: 3, 320: typed{ifd.Short, 6, strings.Repeat(entries, 3)}}, "\x40\x80")
		got := located(t, file)
		page := got.Pages[0]
		checkEqual(t, "colours", [2]uint16{page.Palette[0].G, page.Palette[1].B}, want)
		checkEqual(t, "located bytes", got.Located, 2+12)
		checkEqual(t, "entries written back", bytes.Contains(write(t, page), []byte(strings.Repeat(entries, 3))), true)
	}
}

func TestStalePaddingIsLocated(t *testing.T) {
	const side = 16
	for _, size := range [][2]int{{40, 37}, {32, 20}, {20, 32}, {9, 20}, {37, 5}} {
		page := withNoise(raster.Page{Width: size[0], Height: size[1], Bits: 8}, 1)
		var buffer [side * side]byte
		var data []byte
		var offsets, counts []int
		for top := 0; top < page.Height; top += side {
			for left := 0; left < page.Width; left += side {
				for y := top; y < min(top+side, page.Height); y++ {
					copy(buffer[(y-top)*side:][:side], page.Planes[0].Row(y)[left:])
				}
				offsets, counts, data = append(offsets, dataAt+len(data)), append(counts, len(buffer)), append(data, buffer[:]...)
			}
		}
		file := build(tags{256: page.Width, 257: page.Height, 322: side, 323: side, 273: offsets, 279: counts}, string(data))
		checkEqual(t, "located bytes", located(t, file).Located, len(data))
	}
}
