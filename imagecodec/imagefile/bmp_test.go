package imagefile_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A bmpFile describes a bitmap for a test to build.
type bmpFile struct {
	headerSize, width, height, bits, compression, colours int32

	masks           []uint32
	palette, pixels string
	profile         []byte
}

func (b bmpFile) build() []byte {
	le := binary.LittleEndian
	info := must(binary.Append(nil, le, []int32{b.headerSize, b.width, b.height, b.bits<<16 | 1, b.compression, 0, 3780, 1890, b.colours, 0}))
	if b.headerSize == 12 {
		info = must(binary.Append(nil, le, []int32{12, b.height<<16 | b.width, b.bits<<16 | 1}))
	}
	info = must(binary.Append(info[:min(len(info), int(b.headerSize))], le, b.masks))
	info = append(info, make([]byte, max(int(b.headerSize)-len(info), 0))...)
	if b.profile != nil {
		copy(info[56:], "DEBM")
		le.PutUint32(info[112:], uint32(len(info)+len(b.palette)+len(b.pixels)))
		le.PutUint32(info[116:], uint32(len(b.profile)))
	}
	head := le.AppendUint32([]byte("BM\x00\x00\x00\x00\x00\x00\x00\x00"), uint32(14+len(info)+len(b.palette)))
	return slices.Concat(head, info, []byte(b.palette+b.pixels), b.profile)
}

// threeGrays is a palette of the levels 30, 10 and 20.
const threeGrays = "\x1e\x1e\x1e\x00\x0a\x0a\x0a\x00\x14\x14\x14\x00"

var bmpCases = map[string]struct {
	file   bmpFile
	bits   int
	planes [][]int
}{
	"1 bit, white first": {
		bmpFile{headerSize: 40, width: 3, height: 2, bits: 1, palette: "\xff\xff\xff\x00\x00\x00\x00\x00", pixels: "\xa0...\x60..."},
		1, [][]int{{1, 0, 0, 0, 1, 0}},
	},
	"4 bits, top-down": {
		bmpFile{headerSize: 40, width: 3, height: -2, bits: 4, colours: 3, palette: threeGrays, pixels: "\x01\x20..\x22\x10.."},
		8, [][]int{{30, 10, 20, 20, 20, 10}},
	},
	"the level in the palette's unused byte": {
		bmpFile{headerSize: 40, width: 2, height: 1, bits: 8, palette: "\x05\x05\x05\x05\x09\x09\x09\x09", pixels: "\x01\x00.."},
		8, [][]int{{9, 5}},
	},
	"OS/2 1.x with a short palette": {
		bmpFile{headerSize: 12, width: 2, height: 1, bits: 8, palette: "\x05\x05\x05\x09\x09\x09", pixels: "\x01\x00.."},
		8, [][]int{{9, 5}},
	},
	"OS/2 2.x cut short": {
		bmpFile{headerSize: 16, width: 2, height: 1, bits: 8, palette: threeGrays, pixels: "\x01\x02.."},
		8, [][]int{{10, 20}},
	},
	"V4 with more colours than declared": {
		bmpFile{headerSize: 108, width: 2, height: 1, bits: 8, colours: 1, palette: threeGrays, pixels: "\x01\x02.."},
		8, [][]int{{10, 20}},
	},
	"RLE8 with a literal, a padded run and a skip": {
		bmpFile{headerSize: 40, width: 3, height: 3, bits: 8, compression: 1, palette: threeGrays,
			pixels: "\x00\x03\x01\x02\x01\x00\x00\x00" + "\x04\x02\x00\x00" + "\x00\x02\x02\x00\x01\x01\x00\x00\x00\x01"},
		8, [][]int{{30, 30, 10, 20, 20, 20, 10, 20, 10}},
	},
	"RLE4": {
		bmpFile{headerSize: 40, width: 8, height: 1, bits: 4, compression: 2, palette: threeGrays,
			pixels: "\x03\x12\x00\x05\x01\x20\x10\x00\x00\x01"},
		8, [][]int{{10, 20, 10, 30, 10, 20, 30, 10}},
	},
	"OS/2 RLE24": {
		bmpFile{headerSize: 64, width: 2, height: 1, bits: 24, compression: 4, pixels: "\x02\x01\x02\x03\x00\x01"},
		8, [][]int{{3, 3}, {2, 2}, {1, 1}},
	},
	"16 bits": {
		bmpFile{headerSize: 40, width: 2, height: 1, bits: 16, pixels: "\x43\x04\x1f\x00"},
		5, [][]int{{1, 0}, {2, 0}, {3, 31}},
	},
	"5-6-5": {
		bmpFile{headerSize: 40, width: 2, height: 1, bits: 16, compression: 3, masks: []uint32{0xf800, 0x7e0, 0x1f}, pixels: "\x21\xf8\xe0\x07"},
		8, [][]int{{255, 0}, {4, 255}, {8, 0}},
	},
	"24 bits with a suggested palette": {
		bmpFile{headerSize: 40, width: 1, height: 2, bits: 24, colours: 3, palette: threeGrays, pixels: "\x01\x02\x03.\x04\x05\x06."},
		8, [][]int{{6, 3}, {5, 2}, {4, 1}},
	},
	"gray as V5 with a profile and no alpha mask": {
		bmpFile{headerSize: 124, width: 2, height: 1, bits: 32, pixels: "\x07\x07\x07\xff\x09\x09\x09\xff", profile: iccProfile("RGB ")},
		8, [][]int{{7, 9}},
	},
	"gray and alpha as bit fields": {
		bmpFile{headerSize: 108, width: 2, height: 1, bits: 32, compression: 3, masks: []uint32{0xff, 0xff00, 0xff000000, 0xff0000},
			pixels: "\x07\x07\x00\x07\x09\x09\x80\x09"},
		8, [][]int{{7, 9}, {0, 128}},
	},
	"10 bits a channel": {
		bmpFile{headerSize: 52, width: 1, height: 1, bits: 32, compression: 3, masks: []uint32{0x3ff00000, 0xffc00, 0x3ff}, pixels: "\xff\x0b\x10\x00"},
		10, [][]int{{1}, {2}, {1023}},
	},
	"varying padding": {
		bmpFile{headerSize: 40, width: 1, height: -2, bits: 32, pixels: "\x07\x07\x07\x01\x09\x09\x09\x02"},
		8, [][]int{{7, 9}},
	},
}

func TestBMPEveryForm(t *testing.T) {
	for name, c := range bmpCases {
		t.Run(name, func(t *testing.T) {
			p := readPage(t, c.file.build())
			var planes [][]int
			for _, plane := range p.Planes {
				planes = append(planes, samples(plane))
			}
			checkEqual(t, "samples", planes, c.planes)
			checkEqual(t, "bits", p.Bits, c.bits)
			checkEqual(t, "profile", p.Metadata.ICCProfile, c.file.profile)
			if c.file.headerSize >= 40 {
				checkEqual(t, "resolution", p.Metadata.Resolution, resolution(raster.Metre, 3780, 1890))
			}
			written := checkWritesBack(t, p)
			checkEqual(t, "bits a pixel written", int32(written[28]), c.file.bits)
		})
	}
}

func TestBMPKeepsPadding(t *testing.T) {
	p := readPage(t, bmpCases["varying padding"].file.build())
	if file := writePages(t, ".bmp", p); !bytes.HasSuffix(file, []byte("\x09\x09\x09\x02\x07\x07\x07\x01")) {
		t.Errorf("the file ends in %x", file[len(file)-8:])
	}
	_, warnings, _ := writeFile(".png", p)
	checkOneWarning(t, warnings, "unused bits")
}

func TestBMPLeavesBitFieldsThatNoLongerHoldTheSamples(t *testing.T) {
	p := readPage(t, bmpCases["5-6-5"].file.build())
	p.Planes[0].Set(0, 0, 1)
	if !raster.SamePixels(readPage(t, writePages(t, ".bmp", p)), p) {
		t.Error("the changed sample was rounded")
	}
}

func TestBMPAnnouncesWhatItDrops(t *testing.T) {
	file := bmpFile{headerSize: 40, width: 1, height: 1, bits: 8, compression: 1, palette: threeGrays, pixels: "\x09\x01\x00\x01"}
	readWithWarning(t, file.build(), "past the end of their rows")
	file.pixels = "\x01\x01\x00\x01trailing"
	readWithWarning(t, file.build(), "8 bytes after")
}

func TestBMPRefusesDamage(t *testing.T) {
	for text, file := range map[string]bmpFile{
		"header of 66 bytes":        {headerSize: 66, width: 1, height: 1, bits: 24, pixels: "...."},
		"depth of 7 bits":           {headerSize: 40, width: 1, height: 1, bits: 7, pixels: "...."},
		"compression 1":             {headerSize: 40, width: 1, height: 1, bits: 24, compression: 1, pixels: "...."},
		"-1×1":                      {headerSize: 40, width: -1, height: 1, bits: 24, pixels: "...."},
		"uses colour 3":             {headerSize: 40, width: 1, height: 1, bits: 8, palette: threeGrays, pixels: "\x03..."},
		"masks":                     {headerSize: 40, width: 1, height: 1, bits: 16, compression: 3, masks: []uint32{3, 6, 8}, pixels: "...."},
		"too short for 20000×20000": {headerSize: 40, width: 20000, height: 20000, bits: 24, pixels: "...."},
		"too short for 30000×30000": {headerSize: 40, width: 30000, height: 30000, bits: 8, compression: 1, palette: threeGrays, pixels: "\x00\x01"},
		"ends too early":            {headerSize: 40, width: 2, height: 2, bits: 8, compression: 1, palette: threeGrays, pixels: "\x02\x01\x00\x00"},
	} {
		checkRefused[raster.FormatError](t, file.build(), text)
	}
	checkRefused[raster.UnsupportedError](t, bmpFile{headerSize: 124, width: 1, height: 1, compression: 4}.build(), "JPEG inside")
}

func TestBMPAlphaMaskNeedsBitFields(t *testing.T) {
	for _, size := range []int32{56, 108, 124} {
		for compression, planes := range map[int32]int{0: 3, 3: 4} {
			b := bmpFile{headerSize: size, width: 1, height: 1, bits: 32, compression: compression,
				masks: []uint32{0xff0000, 0xff00, 0xff, 0xff000000}, pixels: "\x01\x02\x03\x00"}
			p := readPage(t, b.build())
			checkEqual(t, "planes", len(p.Planes), planes)
			checkEqual(t, "planes written back", len(readPage(t, writePages(t, ".bmp", p)).Planes), planes)
		}
	}
}

func TestBMPWithBytesBeforeItsPixels(t *testing.T) {
	readWithWarning(t, bmpFile{headerSize: 40, width: 1, height: 1, bits: 24, palette: "note", pixels: "abc."}.build(), "bytes 54 to 57")
}
