package imagefile_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func exifWithOrientation(orientation byte) string {
	return "MM\x00*\x00\x00\x00\x08\x00\x01" + "\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(orientation)) + "\x00\x00\x00\x00\x00\x00"
}

// buildJPEG returns a file with further segments, each a marker and its data.
func buildJPEG(m image.Image, segments ...string) []byte {
	var plain bytes.Buffer
	mustSucceed(jpeg.Encode(&plain, m, nil))
	file := slices.Clone(plain.Next(2))
	for _, s := range segments {
		file = append(binary.BigEndian.AppendUint16(append(file, 0xff, s[0]), uint16(len(s)+1)), s[1:]...)
	}
	return append(file, plain.Bytes()...)
}

func TestJPEGBecomesAnUprightPNGWithItsMetadata(t *testing.T) {
	profile := iccProfile("GRAY")
	file := buildJPEG(must(photoLike(24, 16).Image()),
		"\xe0JFIF\x00\x01\x02\x01\x00\xfe\x00\x7f\x00\x00", "\xe1Exif\x00\x00"+exifWithOrientation(6), "\xfeplate 7", "\xedPhotoshop",
		"\xe2ICC_PROFILE\x00\x02\x02"+string(profile[100:]), "\xe2ICC_PROFILE\x00\x01\x02"+string(profile[:100]))
	p := readPage(t, file)
	checkEqual(t, "samples", samples(p.Planes[0]), samples(raster.FromImage(must(jpeg.Decode(bytes.NewReader(file)))).Planes[0]))

	written, warnings, err := writeFile(".png", p)
	mustSucceed(err)
	checkOneWarning(t, warnings, "JPEG APP13")
	upright := readPage(t, written)
	if upright.Width != 16 || !raster.SamePixels(upright, p) {
		t.Error("the orientation was not applied exactly once")
	}
	checkEqual(t, "profile", upright.Metadata.ICCProfile, profile)
	checkEqual(t, "resolution", upright.Metadata.Resolution, resolution(raster.Metre, 5000, 10000))
	for _, want := range []chunk{"tEXtComment\x00plate 7", "eXIf" + chunk(exifWithOrientation(1))} {
		if !slices.Contains(splitChunks(written), want) {
			t.Errorf("chunk %q is missing", want)
		}
	}
}

func TestJPEGModelFollowsThePixels(t *testing.T) {
	m := image.NewRGBA(image.Rect(0, 0, 1, 1))
	for c, model := range map[color.RGBA]raster.Model{{90, 90, 90, 255}: raster.Gray, {200, 0, 0, 255}: raster.RGB} {
		m.Set(0, 0, c)
		p := readPage(t, buildJPEG(m))
		checkEqual(t, "model", p.Model, model)
		checkEqual(t, "planes", len(p.Planes), p.ColourPlanes())
	}
}

func TestJPEGFaults(t *testing.T) {
	file := buildJPEG(image.NewGray(image.Rect(0, 0, 8, 8)))
	withFrame := func(frame string) []byte {
		return bytes.Replace(file, []byte("\xff\xc0\x00\x0b\x08\x00\x08\x00\x08\x01"), []byte(frame), 1)
	}
	checkRefused[raster.FormatError](t, withFrame("\xff\xc0\x00\x0b\x08\x80\x00\x80\x00\x01"), "too short for 32768×32768")
	checkRefused[raster.UnsupportedError](t, withFrame("\xff\xc0\x00\x0b\x08\x00\x08\x00\x08\x04"), "CMYK")
	checkRefused[raster.UnsupportedError](t, withFrame("\xff\xc1\x00\x0b\x0c\x00\x08\x00\x08\x01"), "12-bit")
	checkRefused[raster.UnsupportedError](t, withFrame("\xff\xc9\x00\x0b\x08\x00\x08\x00\x08\x01"), "arithmetic")
	readWithWarning(t, append(file, "video"...), "5 bytes after")
}

// buildGIF returns a canvas of 3×1 with frames of the levels 50 and 90 in its last two pixels.
// Level 50 is transparent.
func buildGIF(frames int) []byte {
	palette := color.Palette{color.Gray{90}, color.Gray{50}}
	frame := &image.Paletted{Pix: []byte{1, 0}, Stride: 2, Rect: image.Rect(1, 0, 3, 1), Palette: palette}
	var out bytes.Buffer
	mustSucceed(gif.EncodeAll(&out, &gif.GIF{
		Image: slices.Repeat([]*image.Paletted{frame}, frames), Delay: make([]int, frames),
		Config: image.Config{ColorModel: palette, Width: 3, Height: 1},
	}))
	const screenAndPalette, extensions = 13 + 6, "\x21\xfe\x02hi\x00" + "\x21\xf9\x04\x01\x00\x00\x01\x00"
	return slices.Insert(out.Bytes(), screenAndPalette, []byte(extensions)...)
}

func TestGIFKeepsCanvasTransparencyAndComments(t *testing.T) {
	p := readPage(t, buildGIF(1))
	checkEqual(t, "samples", samples(p.Planes[0]), []int{50, 50, 90})
	checkEqual(t, "key", p.TransparentKey, []uint16{50})
	checkEqual(t, "chunks", splitChunks(writePages(t, ".png", p))[:3], []chunk{ihdr(3, 1, 8, 0, 0), "tEXtComment\x00hi", "tRNS\x00\x32"})
}

func TestGIFFaults(t *testing.T) {
	checkRefused[raster.UnsupportedError](t, buildGIF(2), "animated GIF")
	readWithWarning(t, append(buildGIF(1), "zip"...), "3 bytes after")
	huge := buildGIF(1)
	copy(huge[6:], "\x00\x80\x00\x80")
	checkRefused[raster.FormatError](t, huge, "too short for 32768×32768")
}

// withoutSegment leaves out the first segment with the marker.
func withoutSegment(file []byte, marker byte) []byte {
	at := bytes.Index(file, []byte{0xff, marker})
	return slices.Concat(file[:at], file[at+2+int(binary.BigEndian.Uint16(file[at+2:])):])
}

func TestValidJPEGsThatCannotBeReadAreNotDamaged(t *testing.T) {
	file := buildJPEG(image.NewGray(image.Rect(0, 0, 9, 9)))
	checkRefused[raster.UnsupportedError](t, withoutSegment(file, 0xc4), "Huffman tables")
	checkRefused[raster.UnsupportedError](t, withoutSegment(file, 0xdb), "quantisation tables")
	checkRefused[raster.UnsupportedError](t, slices.Concat(file[:len(file)-2], []byte("\xff\xdc\x00\x04\x00\x09\xff\xd9")), "height after")

	// A scan of the subsampled file's luma alone: 16 flat blocks, with a restart after every other.
	file = buildJPEG(image.NewRGBA(image.Rect(0, 0, 32, 32)), "\xdd\x00\x02")
	file = append(file[:bytes.Index(file, []byte{0xff, 0xda})], "\xff\xda\x00\x08\x01\x01\x00\x00\x3f\x00\x28\xaf"...)
	for restart := range byte(7) {
		file = append(file, 0xff, 0xd0+restart, 0x28, 0xaf)
	}
	checkRefused[raster.UnsupportedError](t, append(file, 0xff, 0xd9), "restart markers")
}
