package tiff

import (
	"bytes"
	"compress/lzw"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"image/color"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func compressed(data string, newWriter func(io.Writer) io.WriteCloser) string {
	var out strings.Builder
	w := newWriter(&out)
	if _, err := io.WriteString(w, data); errors.Join(err, w.Close()) != nil {
		panic("compressing to memory failed")
	}
	return out.String()
}

func deflated(data string) string {
	return compressed(data, func(w io.Writer) io.WriteCloser { return zlib.NewWriter(w) })
}

func oldLZW(data string) string {
	return compressed(data, func(w io.Writer) io.WriteCloser { return lzw.NewWriter(w, lzw.LSB, 8) })
}

const oneToFour = "\x01\x02\x03\x04"

var counting = [][]uint64{{1, 2, 3, 4}}

// forms holds a file for each way to store samples, and for each quirk that is put up with.
var forms = map[string]struct {
	file    []byte
	planes  [][]uint64
	warning string
}{
	"8 bits":           {build(nil, oneToFour), counting, ""},
	"1 bit by default": {build(tags{258: nil}, "\xbf\x7f"), [][]uint64{{1, 0, 0, 1}}, ""},
	"2 bits":           {build(tags{258: 2}, "\x60\xc0"), [][]uint64{{1, 2, 3, 0}}, ""},
	"3 bits, signed":   {build(tags{258: 3, 339: 2}, "\x3c\x70"), [][]uint64{{1, 0xff, 3, 0xfc}}, ""},
	"12 bits":          {build(tags{258: 12}, "\x12\x34\x56\xff\xf0\x01"), [][]uint64{{0x123, 0x456, 0xfff, 1}}, ""},
	"16 bits":          {build(tags{258: 16, 257: 1}, oneToFour), [][]uint64{{0x201, 0x403}}, ""},
	"24 bits, signed":  {build(tags{258: 24, 257: 1, 339: 2}, "\x01\x02\x03\xfe\xff\xff"), [][]uint64{{0x30201, 0xfffffffe}}, ""},
	"64 bits":          {build(tags{258: 64, 256: 1, 257: 1}, oneToFour+"\x05\x06\x07\x08"), [][]uint64{{0x0807060504030201}}, ""},
	"half floats":      {build(tags{258: 16, 257: 1, 339: 3}, "\x00\x80\x01\x7c"), [][]uint64{{0x8000, 0x7c01}}, ""},
	"low bit first":    {build(tags{266: 2}, "\x80\x40\xc0\x20"), counting, ""},
	"RGB":              {build(tags{257: 1, 262: 2, 277: 3}, oneToFour+"\x05\x06"), [][]uint64{{1, 4}, {2, 5}, {3, 6}}, ""},
	"slices as planes": {
		build(tags{257: 1, 277: 2, 284: 2, 273: []int{dataAt + 2, dataAt}, 279: []int{2, 2}}, oneToFour), [][]uint64{{3, 4}, {1, 2}}, "",
	},
	"short last strip": {
		build(tags{256: 1, 257: 4, 278: 3, 273: []int{dataAt, dataAt + 3}, 279: []int{3, 1}}, oneToFour), counting, "",
	},
	"tiles": {
		build(tags{256: 4, 257: 1, 322: 3, 323: 2, 273: nil, 279: nil, 324: []int{dataAt, dataAt + 6}, 325: []int{6, 6}}, "\x01\x02\x03...\x04....."),
		counting, "",
	},
	"tiles under the strip tags": {build(tags{322: 3, 323: 2}, "\x01\x02.\x03\x04."), counting, ""},
	"tiles left out": {
		build(tags{322: 1, 323: 2, 324: []int{0, dataAt}, 325: []int{0, 2}, 339: 2, 42113: "-2"}, "\x02\x04"),
		[][]uint64{{0xfe, 2, 0xfe, 4}}, "leaves out",
	},
	"float tiles left out": {
		build(tags{257: 1, 258: 32, 339: 3, 273: 0, 279: 0, 42113: "-9999"}, ""), [][]uint64{{0xc61c3c00, 0xc61c3c00}}, "leaves out",
	},
	"NaN tiles left out": {build(tags{256: 1, 257: 1, 258: 64, 339: 3, 273: 0, 279: 0, 42113: "nan"}, ""), [][]uint64{{0x7ff8 << 48}}, "leaves out"},
	"a pointer to an image": {
		build(tags{279: 4, 60000: typed{ifd.Pointer, 1, "\x04\x04"}}, oneToFour+string(buildDirectory(tags{273: dataAt}, 0))), counting, "a further image",
	},
	"volume in strips": {
		build(tags{257: 1, 32997: 2, 273: []int{dataAt, dataAt + 2}, 279: []int{2, 2}}, oneToFour), [][]uint64{{1, 2}, {3, 4}}, "ImageDepth",
	},
	"volume in planes": {
		build(tags{
			256: 1, 257: 1, 277: 2, 284: 2, 32997: 2, 270: `{"shape": [2, 2, 1, 1]}`,
			273: []int{dataAt, dataAt + 1, dataAt + 2, dataAt + 3}, 279: []int{1, 1, 1, 1},
		}, oneToFour),
		[][]uint64{{1}, {3}, {2}, {4}}, "array shape",
	},
	"volume in one tile":      {build(tags{257: 1, 32997: 2, 32998: 2, 322: 2, 323: 2}, "\x01\x02..\x03\x04.."), [][]uint64{{1, 2}, {3, 4}}, "ImageDepth"},
	"PackBits across rows":    {build(tags{259: 32773}, "\x80\xfe\x07\x00\x09"), [][]uint64{{7, 7, 7, 9}}, ""},
	"PackBits, no prediction": {build(tags{259: 32773, 317: 2}, "\x03"+oneToFour), counting, ""},
	"LZW without an end code": {build(tags{259: 5}, "\x80\x01\xe0\x40\x90"), [][]uint64{{7, 7, 7, 9}}, ""},
	"old LZW":                 {build(tags{259: 5}, oldLZW(oneToFour)), counting, ""},
	"Deflate":                 {build(tags{259: 32946}, deflated(oneToFour)), counting, ""},
	"ZSTD":                    {build(tags{259: 50000}, "\x28\xb5\x2f\xfd\x20\x04\x21\x00\x00"+oneToFour+"padding"), counting, ""},
	"predictor 2":             {build(tags{259: 8, 317: 2, 258: 16, 257: 1}, deflated("\xff\x00\x02\x00")), [][]uint64{{0xff, 0x101}}, ""},
	"predictor 2 at 4 bits":   {build(tags{259: 8, 317: 2, 258: 4}, deflated("\xf3\x11")), [][]uint64{{15, 2, 1, 2}}, ""},
	"predictor 3": {
		build(tags{259: 8, 317: 3, 258: 32, 257: 1, 339: 3}, deflated(strings.Repeat("\x01", 8))), [][]uint64{{0x01030507, 0x02040608}}, "",
	},
	"CCITT RLE":                {build(tags{259: 2, 258: 1, 256: 4, 257: 1}, "\x7c"), [][]uint64{{0, 0, 1, 1}}, ""},
	"Group 3, a garbled row":   {build(tags{259: 3, 258: 1}, "\x00\x1b\x00\x11\xd0"), [][]uint64{{0, 0, 0, 1}}, "1 fax rows"},
	"no byte counts":           {build(tags{279: nil}, oneToFour), counting, "byte counts"},
	"no byte counts, Deflate":  {build(tags{279: nil, 259: 8}, deflated(oneToFour)), counting, "byte counts"},
	"byte count too small":     {build(tags{279: 1}, oneToFour), counting, "byte counts"},
	"byte count too large":     {build(tags{279: 1 << 30}, oneToFour), counting, ""},
	"wrong rows a strip":       {build(tags{278: 1}, oneToFour), counting, ""},
	"all rows in a strip":      {build(tags{278: -1}, oneToFour), counting, ""},
	"no photometric":           {build(tags{262: nil}, oneToFour), counting, "does not say"},
	"palette without a map":    {build(tags{262: 3}, oneToFour), counting, "does not say"},
	"palette with a short map": {build(tags{262: 3, 320: typed{ifd.Byte, 3, "rgb"}}, oneToFour), counting, "does not say"},
	"no link to a next page": {
		slices.Concat([]byte("II*\x00\x0c\x00\x00\x00"+oneToFour), build(tags{273: 8}, oneToFour)[8:10+6*12]), counting, "another page",
	},
	"odd tag types":           {build(tags{256: typed{ifd.Byte, 1, "\x02"}, 257: typed{ifd.SShort, 1, "\x02\x00"}}, oneToFour), counting, ""},
	"a tag past the end":      {build(tags{305: typed{ifd.ASCII, 99, "\xff\xff"}}, oneToFour), counting, "tag 305 is damaged"},
	"a tag of unknown type":   {build(tags{305: typed{99, 1, "x"}}, oneToFour), counting, "tag 305 is damaged"},
	"SubIFDs":                 {build(tags{330: 8}, oneToFour), counting, "SubIFDs"},
	"Exif that is its parent": {build(tags{34665: 8}, oneToFour), counting, "34665 points into the file"},
	"Exif past the end":       {build(tags{34665: 9999}, oneToFour), counting, "34665 is damaged"},
	"ImageJ, one directory":   {build(tags{257: 1, 279: 2, 270: "ImageJ=1.54\nimages=2\n"}, oneToFour), [][]uint64{{1, 2}, {3, 4}}, ""},
	"a page cut from ImageJ":  {build(tags{270: "ImageJ=1.54\nimages=2\n"}, oneToFour), counting, "stack of 2 images"},
	"tifffile, one directory": {build(tags{257: 1, 279: 2, 270: `{"shape": [2, 1, 2], "truncated": true}`}, oneToFour), [][]uint64{{1, 2}, {3, 4}}, ""},
	"MetaMorph":               {build(tags{257: 1, 279: 2, 33629: []int{0, 0}}, oneToFour), [][]uint64{{1, 2}, {3, 4}}, "MetaMorph"},
}

func TestEveryForm(t *testing.T) {
	for name, form := range forms {
		t.Run(name, func(t *testing.T) {
			pages, warnings, err := tryRead(form.file, 0)
			check(t, err)
			checkEqual(t, "samples", samplesOf(pages...), form.planes)
			checkMentions(t, warnings, form.warning)
			checkSamePictures(t, read(t, write(t, pages...)), pages)
		})
	}
}

func TestMeaningOfSamples(t *testing.T) {
	colours := []color.NRGBA64{{R: 1, G: 3, B: 5, A: 0xffff}, {R: 2, G: 4, B: 0x106, A: 0xffff}}
	for name, c := range map[string]struct {
		tags tags
		want raster.Page
	}{
		"WhiteIsZero":     {tags{262: 0}, raster.Page{Bits: 8, Model: raster.WhiteIsZero}},
		"mask":            {tags{262: 4, 258: 1}, raster.Page{Bits: 1}},
		"float":           {tags{339: 3, 258: 32}, raster.Page{Bits: 32, Type: raster.Float}},
		"SGI signed":      {tags{32996: 1}, raster.Page{Bits: 8, Type: raster.Signed}},
		"SGI alpha":       {tags{277: 2, 32995: 1}, raster.Page{Bits: 8, Extras: []raster.Extra{raster.Premultiplied}}},
		"unnamed extra":   {tags{277: 4, 262: 2}, raster.Page{Bits: 8, Model: raster.RGB, Extras: []raster.Extra{raster.Unspecified}}},
		"kinds of extras": {tags{277: 4, 338: []int{2, 1}}, raster.Page{Bits: 8, Extras: []raster.Extra{raster.Alpha, raster.Premultiplied, raster.Unspecified}}},
		"palette": {
			tags{262: 3, 258: 1, 320: typed{ifd.Short, 6, "\x01\x00\x02\x00\x03\x00\x04\x00\x05\x00\x06\x01"}},
			raster.Page{Bits: 1, Model: raster.Indexed, Palette: colours},
		},
	} {
		t.Run(name, func(t *testing.T) {
			pages := read(t, build(c.tags, strings.Repeat("\x00", 16)))
			c.want.Width, c.want.Height = 2, 2
			check(t, c.want.Allocate(0))
			checkSamePictures(t, pages, []*raster.Page{&c.want})
			again := read(t, write(t, pages...))
			checkSamePictures(t, again, pages)
			checkEqual(t, "photometric", layoutOf(t, again[0]).photometric, layoutOf(t, pages[0]).photometric)
		})
	}
}

func TestUnsupportedNamesTheCause(t *testing.T) {
	for cause, changes := range map[string]tags{
		"JPEG":         {259: 7, 262: 6},
		"LZMA":         {259: 34925},
		"number 12345": {259: 12345},
		"CMYK":         {262: 5, 277: 4},
		"complex":      {339: 6, 258: 64},
		"mixed depths": {262: 2, 277: 3, 258: []int{5, 6, 5}},
		"predictor 9":  {259: 8, 317: 9},
		"128 bits":     {258: 128},
	} {
		_, _, err := tryRead(build(changes, oneToFour), 0)
		checkFails[raster.UnsupportedError](t, err, cause)
	}
}

// allocated returns the bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestDamageIsRefusedBeforeAllocation(t *testing.T) {
	const side = 40000
	badSum := []byte(deflated(oneToFour))
	badSum[len(badSum)-1]++
	sharedStrip := func(n int) typed { return typed{ifd.Long, n, string(binary.LittleEndian.AppendUint32(nil, dataAt))} }
	for cause, files := range map[string][][]byte{
		"not a TIFF":           {[]byte("II\x2b\x01\x08\x00\x00\x00")},
		"header":               {nil, []byte("II+\x00\x08\x00\x00\x00"), build(tags{273: 4}, oneToFour), build(tags{273: 0, 279: nil}, oneToFour)},
		"directory is missing": {[]byte("MM\x00*\x00\x00\x00\x00")},
		"loop":                 {link(build(nil, oneToFour), 8)},
		"its directory":        {link(build(nil, oneToFour), 1<<30)},
		"its tag 273":          {build(tags{273: typed{ifd.Long, 1 << 30, "\x08"}}, oneToFour)},
		"no width":             {build(tags{256: nil}, oneToFour), build(tags{322: 16}, oneToFour)},
		"tiles of width":       {build(tags{257: 64, 258: 1, 259: 4, 322: 1 << 24, 323: 64}, strings.Repeat("\xff", 200))},
		"no strips":            {build(tags{273: nil}, oneToFour)},
		"needs 40000 strips":   {build(tags{256: side, 257: side, 278: 1}, oneToFour)},
		"its image data": {
			build(nil, "\x01\x02\x03"), build(tags{273: 1 << 30}, oneToFour),
			build(tags{256: side, 257: side}, oneToFour), build(tags{322: 1 << 20, 323: 16, 259: 8}, oneToFour),
			build(tags{256: side, 257: side, 259: 5}, oneToFour), build(tags{256: side, 257: side, 259: 4, 258: 1}, oneToFour),
		},
		"too short for a page": {build(tags{278: 1, 273: []int{dataAt, dataAt + 1}, 279: []int{1, 3}}, oneToFour)},
		"far more data": {
			build(tags{256: side, 257: side, 273: 0, 279: 0}, ""), build(tags{256: side / 2, 257: side / 2, 258: 1, 273: 0, 279: 0}, ""),
			build(tags{256: side, 257: side, 278: 1, 273: sharedStrip(side), 279: sharedStrip(side)}, strings.Repeat("\x40\x9c\x00\x00", side)),
		},
		"ends early": {
			build(tags{259: 8}, deflated("\x01")), build(tags{259: 32773}, "\x03\x01"), build(tags{259: 4, 258: 1}, "\x80"),
			build(tags{256: side, 257: side, 259: 8}, deflated(oneToFour)+strings.Repeat(".", 2<<20)),
		},
		"checksum":           {build(tags{259: 8}, string(badSum))},
		"invalid LZW code":   {build(tags{259: 5}, "\x80\x7f\xff\xff")},
		"more than one bit":  {build(tags{259: 4}, oneToFour)},
		"colour map":         {build(tags{262: 3, 258: 4}, oneToFour)},
		"too few":            {build(tags{262: 2}, oneToFour)},
		"stack of 99 images": {build(tags{270: "ImageJ=1\nimages=99\n"}, oneToFour+oneToFour)},
	} {
		for _, file := range files {
			t.Run(cause, func(t *testing.T) {
				var err error
				if n := allocated(func() { _, _, err = tryRead(file, 0) }); n > 8<<20 {
					t.Errorf("allocated %d bytes", n)
				}
				checkFails[raster.FormatError](t, err, cause)
			})
		}
	}
}

func TestLimits(t *testing.T) {
	_, _, err := tryRead(build(nil, oneToFour), 3)
	checkFails[raster.LimitError](t, err, "3 pixels")

	overlapping := tags{}
	for tag := range 50 {
		overlapping[60000+tag] = typed{ifd.Byte, 1000, "\x08"}
	}
	_, _, err = tryRead(build(overlapping, oneToFour), 0)
	checkFails[raster.LimitError](t, err, "overlap")
}

func TestStackCannotMultiplyItsProfile(t *testing.T) {
	profile := typed{ifd.Undefined, 1 << 20, "\x08"}
	file := build(tags{256: 1, 257: 1, 279: 1, 34675: profile, 270: "ImageJ=1\nimages=999\n"}, strings.Repeat(".", 1<<20))
	_, _, err := tryRead(file, 0)
	checkFails[raster.FormatError](t, err, "far more data")
}

func TestRereadingIsRationed(t *testing.T) {
	file := make([]byte, 1<<20)
	r, reads := newRationedReader(bytes.NewReader(file), int64(len(file))), 0
	for ; reads < 1000; reads++ {
		if _, err := r.ReadAt(file, 0); err != nil {
			break
		}
	}
	checkEqual(t, "whole reads", reads, readsPerByte+spareReads>>20)
}

func TestEveryTruncationIsNoticed(t *testing.T) {
	for _, l := range []layout{{compression: 1}, {compression: 5}} {
		page := storedAs(withNoise(raster.Page{Width: 9, Height: 5, Bits: 8}, 1), l, ascii(305, "the software"))
		file := write(t, page, page)
		for size := range len(file) - 1 { // the last byte is padding
			if _, warnings, err := tryRead(file[:size], 0); err == nil && warnings == "" {
				t.Errorf("%d of %d bytes read without a word", size, len(file))
			}
		}
	}
}

type failingFile struct{ *bytes.Reader }

var errDisk = errors.New("the disk failed")

func (f failingFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset >= dataAt {
		return 0, errDisk
	}
	return f.Reader.ReadAt(p, offset)
}

func TestReadFailureIsNotCalledDamage(t *testing.T) {
	file := build(tags{259: 8}, deflated(oneToFour))
	r, err := newReader(failingFile{bytes.NewReader(file)}, int64(len(file)), 0, nil)
	check(t, err)
	if _, err := r.ReadPage(); !errors.Is(err, errDisk) {
		t.Errorf("got %v", err)
	}
}

func TestWarningsAreNotRepeated(t *testing.T) {
	var heard []string
	warn := warnOnce(func(m string) { heard = append(heard, m) })
	for i := range 1000 {
		warn(strings.Repeat("x", i/2))
	}
	checkEqual(t, "distinct warnings", len(slices.Compact(slices.Clone(heard))), len(heard))
	checkMentions(t, heard[len(heard)-1], "further warnings")
}
