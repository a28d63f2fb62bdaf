package imagefile_test

import (
	"image/color"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

var (
	alpha         = []raster.Extra{raster.Alpha}
	premultiplied = []raster.Extra{raster.Premultiplied}
)

func resolution(unit raster.Unit, x, y uint32) raster.Resolution {
	return raster.Resolution{Unit: unit, X: raster.Ratio{Numerator: x, Denominator: 1}, Y: raster.Ratio{Numerator: y, Denominator: 1}}
}

// conversions lists kinds of page with the extensions that hold them. The others must refuse.
func conversions() map[string]struct {
	page  *raster.Page
	holds string
} {
	const gray, colour, deepGray = "png bmp tif pgm ppm pnm", "png bmp tif ppm pnm", "png tif pgm ppm pnm"
	indexed := func(bits int, palette ...color.NRGBA64) *raster.Page {
		return withPlanes(raster.Page{Width: 2, Bits: bits, Model: raster.Indexed, Palette: palette}, []int{1, 0})
	}
	return map[string]struct {
		page  *raster.Page
		holds string
	}{
		"1 bit":               {withPlanes(raster.Page{Width: 2, Bits: 1}, []int{0, 1}), gray + " pbm"},
		"1 bit, zero white":   {withPlanes(raster.Page{Width: 2, Bits: 1, Model: raster.WhiteIsZero}, []int{0, 1}), gray + " pbm"},
		"black and white":     {withPlanes(raster.Page{Width: 2, Bits: 8}, []int{0, 255}), gray + " pbm"},
		"2 bits":              {withPlanes(raster.Page{Width: 2, Bits: 2}, []int{1, 3}), gray},
		"maxval 51":           {withPlanes(raster.Page{Width: 2, Bits: 6, MaxValue: 51}, []int{1, 51}), gray},
		"maxval 1000":         {withPlanes(raster.Page{Width: 2, Bits: 10, MaxValue: 1000}, []int{1, 999}), deepGray},
		"12 bits, zero white": {withPlanes(raster.Page{Width: 2, Bits: 12, Model: raster.WhiteIsZero}, []int{1, 4095}), deepGray},
		"16 bits":             {withPlanes(raster.Page{Width: 2, Bits: 16}, []int{1, 257}), deepGray},
		"RGB":                 {withPlanes(raster.Page{Width: 1, Bits: 4, Model: raster.RGB}, []int{1}, []int{2}, []int{3}), colour},
		"gray as RGB":         {withPlanes(raster.Page{Width: 1, Bits: 8, Model: raster.RGB}, []int{1}, []int{1}, []int{1}), gray},
		"alpha":               {withPlanes(raster.Page{Width: 2, Bits: 4, Extras: alpha}, []int{1, 2}, []int{0, 9}), "png bmp tif"},
		"opaque alpha":        {withPlanes(raster.Page{Width: 1, Bits: 8, Extras: premultiplied}, []int{1}, []int{255}), gray},
		"key":                 {withPlanes(raster.Page{Width: 2, Bits: 2, TransparentKey: []uint16{2}}, []int{1, 2}), "png bmp tif"},
		"key and alpha":       {withPlanes(raster.Page{Width: 2, Bits: 8, TransparentKey: []uint16{2}, Extras: alpha}, []int{1, 2}, []int{7, 9}), "png bmp tif"},
		"colour over alpha":   {withPlanes(raster.Page{Width: 1, Bits: 8, Extras: premultiplied}, []int{9}, []int{1}), "tif"},
		"palette":             {indexed(3, opaque(1, 2, 3), opaque(4, 5, 6)), colour},
		"palette with twins":  {indexed(1, opaque(9, 9, 9), opaque(9, 9, 9)), gray},
		"palette of 16 bits":  {indexed(8, opaque(1, 2, 3), color.NRGBA64{R: 0x1200, A: 0xffff}), "png tif ppm pnm"},
		"palette with alpha":  {indexed(2, opaque(1, 2, 3), color.NRGBA64{R: 0x1212, A: 0x8080}), "png bmp tif"},
		"index past palette":  {indexed(8, opaque(1, 2, 3)), colour},
		"signed":              {withPlanes(raster.Page{Width: 1, Bits: 16, Type: raster.Signed}, []int{-5}), "tif"},
		"float":               {withPlanes(raster.Page{Width: 1, Bits: 32, Type: raster.Float}, []int{0x3f800000}), "tif"},
		"32 bits":             {withPlanes(raster.Page{Width: 1, Bits: 32}, []int{70000}), "tif"},
		"bands":               {withPlanes(raster.Page{Width: 1, Bits: 8, Extras: []raster.Extra{raster.Unspecified}}, []int{1}, []int{2}), "tif"},
	}
}

func TestConversionLooksTheSameOrIsRefused(t *testing.T) {
	untouched := conversions()
	for name, c := range conversions() {
		for _, extension := range strings.Fields("png bmp tif pbm pgm ppm pnm") {
			t.Run(name+" to "+extension, func(t *testing.T) {
				file, _, err := writeFile(extension, c.page)
				checkEqual(t, "the caller's page", c.page, untouched[name].page)
				if !strings.Contains(c.holds, extension) {
					checkError[raster.UnsupportedError](t, err, ".tif")
				} else if err != nil || !raster.SamePixels(readPage(t, file), c.page) {
					t.Errorf("the picture changed (error %v)", err)
				}
			})
		}
	}
}

func TestOrientationIsAppliedOrCarried(t *testing.T) {
	shown := [][]int{
		1: {1, 2, 3, 4, 5, 6}, {3, 2, 1, 6, 5, 4}, {6, 5, 4, 3, 2, 1}, {4, 5, 6, 1, 2, 3},
		{1, 4, 2, 5, 3, 6}, {4, 1, 5, 2, 6, 3}, {6, 3, 5, 2, 4, 1}, {3, 6, 2, 5, 1, 4},
	}
	for orientation := uint8(1); orientation <= 8; orientation++ {
		for extension, bits := range map[string]int{".png": 16, ".bmp": 8, ".pgm": 16} {
			p := withPlanes(raster.Page{Width: 3, Bits: bits, Metadata: raster.Metadata{Orientation: orientation}}, shown[1])
			got := readPage(t, writePages(t, extension, p))
			checkEqual(t, extension, samples(got.Planes[0]), shown[orientation])
			checkEqual(t, "transposed", got.Width == 2, orientation >= 5)
			checkEqual(t, "orientation in TIFF", max(readPage(t, writePages(t, ".tif", p)).Metadata.Orientation, 1), orientation)
		}
	}
}

func TestOddDepthsAreScaled(t *testing.T) {
	file := writePages(t, ".png", withPlanes(raster.Page{Width: 3, Bits: 12}, []int{1, 2048, 4095}))
	checkEqual(t, "PNG", samples(readPage(t, file).Planes[0]), []int{16, 32776, 65535})
	checkEqual(t, "significant bits", splitChunks(file)[1], "sBIT\x0c")
	file = writePages(t, ".bmp", withPlanes(raster.Page{Width: 3, Bits: 7, MaxValue: 100}, []int{1, 50, 100}))
	checkEqual(t, "BMP", samples(readPage(t, file).Planes[0]), []int{3, 128, 255})
}

func TestPremultipliedAlphaIsDividedOut(t *testing.T) {
	file, warnings, err := writeFile(".png", withPlanes(raster.Page{Width: 2, Bits: 8, Extras: premultiplied}, []int{17, 0}, []int{51, 0}))
	mustSucceed(err)
	checkOneWarning(t, warnings, "premultiplication")
	checkEqual(t, "gray", samples(readPage(t, file).Planes[0]), []int{85, 0})
}

func TestResolutionAndProfileAreCarried(t *testing.T) {
	p := readPage(t, joinChunks(ihdr(1, 1, 8, 2, 0), iccp(iccProfile("RGB ")), idat("\x00\x07\x07\x07"), "IEND"))
	p.Metadata.Resolution = resolution(raster.Inch, 254, 127)
	for _, extension := range []string{".tif", ".bmp", ".png"} {
		p = readPage(t, writePages(t, extension, p))
		checkEqual(t, "profile in "+extension, p.Metadata.ICCProfile, iccProfile("RGB "))
	}
	checkEqual(t, "resolution", p.Metadata.Resolution, resolution(raster.Metre, 10000, 5000))
}

func TestLossesAreNamedInOneWarning(t *testing.T) {
	p := readPage(t, joinChunks(annotatedPNGs()["gray"]...))
	p.TransparentKey = nil
	p.Metadata.Entries = append(p.Metadata.Entries, raster.Entry{Name: "other:\x1b[2J"})
	_, warnings, err := writeFile(".pgm", p, p)
	mustSucceed(err)
	checkOneWarning(t, warnings, "gamma", "tEXt", "ICC profile", "resolution", `other:\x1b[2J`)
	checkEqual(t, "mentions of gamma", strings.Count(warnings[0], "gamma"), 1)
}

func TestGrayPaletteIsLeftWhenALevelIsNotInIt(t *testing.T) {
	p := readPage(t, bmpCases["4 bits, top-down"].file.build())
	p.Planes[0].Set(0, 0, 99)
	checkEqual(t, "samples", samples(readPage(t, writePages(t, ".bmp", p)).Planes[0]), samples(p.Planes[0]))
}

func TestWriterRefusals(t *testing.T) {
	p := withPlanes(raster.Page{Width: 1, Bits: 8}, []int{1})
	for _, extension := range []string{".png", ".bmp"} {
		_, _, err := writeFile(extension, p, p)
		checkError[raster.UnsupportedError](t, err, "more than one page; use .tif")
	}
	_, _, err := writeFile(".png")
	checkError[raster.UnsupportedError](t, err, "at least one page")
	_, _, err = writeFile(".png", &raster.Page{Width: 1, Height: 1, Bits: 8})
	checkError[raster.FormatError](t, err, "invalid page")
	for _, bits := range []int{7, 12} {
		_, _, err = writeFile(".png", withPlanes(raster.Page{Width: 9, Bits: bits}, []int{0, 0, 0, 0, 0, 0, 0, 0, 1 << bits}))
		checkError[raster.FormatError](t, err, "beyond its declared depth")
	}
	_, err = imagefile.NewWriter(io.Discard, raster.JPEG, nil)
	checkError[raster.UnsupportedError](t, err, "JPEG cannot be written")
}

func TestEveryWriterTakesAMaxvalBeyondTheDepth(t *testing.T) {
	p := withPlanes(raster.Page{Width: 2, Bits: 8, MaxValue: 1000}, []int{0, 250})
	hfi, err := imagecodec.NewWriter(io.Discard, nil)
	mustSucceed(err)
	mustSucceed(hfi.WritePage(p))
	for extension, want := range map[string]uint64{".pgm": 250, ".tif": 16384, ".png": 16384} {
		checkEqual(t, extension, readPage(t, writePages(t, extension, p)).Planes[0].At(1, 0), want)
	}
}

func TestExtensions(t *testing.T) {
	for extension, want := range map[string]raster.Format{".PNG": raster.PNG, "tiff": raster.TIFF, "Pgm": raster.PNM, ".jpg": 0, "": 0} {
		if got, ok := imagefile.FormatOf(extension); got != want || ok != (want != raster.NoFormat) {
			t.Errorf("FormatOf(%q) = %v, %v", extension, got, ok)
		}
	}
	var got []string
	for source := range raster.GIF + 1 {
		_, extension := imagefile.OriginalFormat(&raster.Page{Bits: 8, Metadata: raster.Metadata{Source: source}})
		got = append(got, extension)
	}
	_, forFloat := imagefile.OriginalFormat(&raster.Page{Bits: 32, Type: raster.Float})
	if got = append(got, forFloat); !slices.Equal(got, strings.Fields(".png .png .bmp .tif .pgm .png .png .tif")) {
		t.Errorf("original extensions: %v", got)
	}
}
