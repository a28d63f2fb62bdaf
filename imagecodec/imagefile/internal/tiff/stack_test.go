package tiff

import (
	"bytes"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const imageJText = "ImageJ=1.54f\nimages=3\nslices=3\nunit=um\nloop=false\n"

// imageJStack returns three pages whose odd size would tempt a writer to pad them.
func imageJStack(flags layoutFlags) (pages []*raster.Page) {
	l := layout{flags: flags | oneOfMany | bigEndian, compression: codec.None, blockHeight: 7}
	for seed := range uint64(3) {
		pages = append(pages, storedAs(withNoise(raster.Page{Width: 9, Height: 7, Bits: 8}, seed), l))
	}
	l.stackPages = len(pages)
	storedAs(pages[0], l, ascii(tagDescription, imageJText),
		ifd.Integers(tagImageJCounts, ifd.Long, 4), ifd.Field{Tag: tagImageJData, Type: ifd.Byte, Data: []byte("IJIJ")})
	return pages
}

func countDirectories(t *testing.T, file []byte) int {
	t.Helper()
	r, err := newReader(bytes.NewReader(file), int64(len(file)), 0, nil)
	check(t, err)
	return len(r.chain)
}

func TestStackStaysContiguous(t *testing.T) {
	for flags, directories := range map[layoutFlags]int{0: 3, oneDirectory: 1} {
		pages := imageJStack(flags)
		var samples []byte
		for _, page := range pages {
			samples = append(samples, page.Planes[0].Pix...)
		}
		// The second round starts from what the reader found.
		for range 2 {
			file := write(t, pages...)
			checkEqual(t, "contiguous", bytes.Contains(file, samples), true)
			checkEqual(t, "directories", countDirectories(t, file), directories)
			pages = read(t, file)
			checkSamePictures(t, pages, imageJStack(flags))
			checkEqual(t, "tags", tagsOf(t, pages[0]), tagsOf(t, imageJStack(flags)[0]))
		}
	}
}

func TestPageExtractedFromAStack(t *testing.T) {
	for _, flags := range []layoutFlags{0, oneDirectory} {
		for i, page := range imageJStack(flags) {
			got, warnings, err := tryRead(write(t, page), 0)
			check(t, err)
			checkMentions(t, warnings, "")
			checkSamePictures(t, got, []*raster.Page{page})
			if i == 0 {
				checkEqual(t, "tags", tagsOf(t, got[0]), ifd.Directory{ascii(tagDescription, "ImageJ=1.54f\nunit=um\n")})
			}
		}
	}
}

func TestStrippedStackGetsAllItsDirectories(t *testing.T) {
	pages := imageJStack(oneDirectory)
	pages[0].StripMetadata()
	for limit, magic := range map[int64]string{classicLimit: "MM\x00*", 400: "MM\x00+"} {
		file, _, err := tryWrite(limit, pages...)
		check(t, err)
		checkEqual(t, "magic", string(file[:4]), magic)
		checkEqual(t, "directories", countDirectories(t, file), 3)
		checkSamePictures(t, read(t, file), pages)
	}
}

func TestOneDirectoryStackMayPassTheClassicLimit(t *testing.T) {
	file, _, err := tryWrite(300, imageJStack(oneDirectory)...)
	check(t, err)
	checkEqual(t, "classic and over the limit", file[3] == '*' && len(file) > 300, true)
}

func TestStackThatEndsEarly(t *testing.T) {
	for _, flags := range []layoutFlags{0, oneDirectory} {
		pages := imageJStack(flags)
		file, warnings, err := tryWrite(classicLimit, pages[:2]...)
		check(t, err)
		checkMentions(t, warnings, "after 2 of its 3 pages")
		clear(pages[2].Planes[0].Pix)
		checkSamePictures(t, read(t, file), pages)
	}
}

func TestPagesAfterAStack(t *testing.T) {
	pages := append(imageJStack(0), randomPage(1), randomPage(2))
	checkSamePictures(t, read(t, write(t, read(t, write(t, pages...))...)), pages)

	_, _, err := tryWrite(classicLimit, append(imageJStack(oneDirectory), randomPage(1))...)
	checkFails[raster.UnsupportedError](t, err, "more pages")
	_, _, err = tryWrite(classicLimit, pages[0], randomPage(1))
	checkFails[raster.UnsupportedError](t, err, "differs in size or kind")
}

func TestUnlikePagesUnderAStackDescriptionComeBack(t *testing.T) {
	first := storedAs(imageJStack(0)[0], layout{compression: codec.None}, ascii(tagDescription, imageJText))
	pages := []*raster.Page{first, randomPage(1), randomPage(2)}
	checkSamePictures(t, read(t, write(t, read(t, write(t, pages...))...)), pages)
}

// twoTruncatedSeries holds a series of three pages, a page, and a series of two.
func twoTruncatedSeries() []byte {
	file := link(build(tags{270: `{"truncated": true, "shape": [3, 2, 2]}`, 279: 4}, "aaaabbbbcccc"), 1100)
	file = append(withDirectory(file, 1100, tags{270: `{"shape": [2, 2]}`, 273: 1208}, 1300), "dddd"...)
	file = withDirectory(file, 1300, tags{270: `{"shape": [2, 2, 2], "truncated": true}`, 273: 1430}, 0)
	return append(file, "eeeeffff"...)
}

func TestTruncatedSeriesInAnyDirectory(t *testing.T) {
	file := twoTruncatedSeries()
	for range 2 {
		pages, warnings, err := tryRead(file, 0)
		check(t, err)
		checkMentions(t, warnings, "")
		var samples string
		for _, page := range pages {
			samples += string(page.Planes[0].Pix)
		}
		checkEqual(t, "samples", samples, "aaaabbbbccccddddeeeeffff")
		file = write(t, pages...)
	}
	checkEqual(t, "directories", countDirectories(t, file), 6)
	checkEqual(t, "series that are not truncated", bytes.Count(file, []byte(`"truncated": false`)), 2)
}
