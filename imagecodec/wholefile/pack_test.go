package wholefile_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
)

func picture() *image.Gray {
	img := image.NewGray(image.Rect(0, 0, 101, 70))
	for i, n := range noise(len(img.Pix)) {
		img.Pix[i] = byte(i%101+i/101) + n%4
	}
	return img
}

func written(format raster.Format, pages int) []byte {
	var file bytes.Buffer
	page := &raster.Page{Width: 101, Height: 70, Bits: 8, Planes: []raster.Plane{{Width: 101, Height: 70, BytesPerSample: 1, Stride: 101, Pix: picture().Pix}}}
	w, _ := imagefile.NewWriter(&file, format, nil)
	for range pages {
		_ = w.WritePage(page)
	}
	_ = w.Close()
	return file.Bytes()
}

func encoded(encode func(io.Writer, image.Image) error) []byte {
	var file bytes.Buffer
	_ = encode(&file, picture())
	return file.Bytes()
}

var (
	pngFile  = encoded(png.Encode)
	jpegFile = encoded(func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) })
	gifFile  = encoded(func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) })
)

func TestWhatIsKeptByDefault(t *testing.T) {
	const refused = raster.Grade(99)
	for name, c := range map[string]struct {
		file    []byte
		grade   raster.Grade
		warning string
	}{
		"TIFF":            {written(raster.TIFF, 3), raster.ExactBytes, ""},
		"BMP":             {written(raster.BMP, 1), raster.ExactBytes, ""},
		"PGM and more":    {append(written(raster.PNM, 2), "more"...), raster.ExactBytes, ""},
		"plain PGM":       {[]byte("P2 2 1 255 1 2\n"), raster.PixelsOnly, ""},
		"PNG":             {pngFile, raster.PixelsOnly, ""},
		"PNG and more":    {slices.Concat(pngFile, []byte("more")), raster.ExactBytes, ""},
		"JPEG":            {jpegFile, raster.PixelsOnly, "only --exact keeps the JPEG"},
		"GIF":             {gifFile, raster.PixelsOnly, "only --exact keeps the GIF"},
		"an unread image": {[]byte("RIFF\x00\x00\x00\x00WEBPVP8 "), raster.ExactBytes, ""},
		"cut short":       {pngFile[:300], refused, ""},
		"a cut stack":     {written(raster.PNM, 2)[:9000], refused, ""},
		"no image":        {noise(3 << 20), refused, ""},
		"empty":           {nil, refused, ""},
	} {
		t.Run(name, func(t *testing.T) {
			if _, packed := roundTrip(t, c.file, &wholefile.PackOptions{Exact: true}); packed.Original.Grade != raster.ExactBytes {
				t.Errorf("with Exact: %+v", packed)
			}
			if c.grade == refused {
				if _, _, err := pack(c.file, nil); !errors.As(err, new(raster.FormatError)) {
					t.Errorf("got %v, want a FormatError", err)
				}
				return
			}
			var warnings string
			_, packed := roundTrip(t, c.file, &wholefile.PackOptions{Warn: func(w string) { warnings += w }})
			if packed.Original.Grade != c.grade || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("%+v, %q", packed, warnings)
			}
		})
	}
}

func TestAFileWithoutPagesTellsTheLibraryWhy(t *testing.T) {
	hfi, _ := roundTrip(t, jpegFile, &wholefile.PackOptions{Exact: true})
	if _, err := imagecodec.Decode(bytes.NewReader(hfi)); !errors.Is(err, imagecodec.ErrNoPages) || !strings.Contains(err.Error(), "JPEG") {
		t.Errorf("got %v", err)
	}
}

func TestTheCallersLimitIsAnErrorEvenWithExact(t *testing.T) {
	_, _, err := pack(pngFile, &wholefile.PackOptions{Exact: true, Options: imagecodec.Options{MaxPixels: 100}})
	if !errors.Is(err, raster.ErrPixelLimit) {
		t.Errorf("got %v", err)
	}
}

func TestEveryDamageIsNoticed(t *testing.T) {
	hfi, _ := roundTrip(t, dicomFile("MONOCHROME2 ", 2, 1), nil)
	for i := range hfi {
		flipped := slices.Clone(hfi)
		flipped[i] ^= 0x10
		for _, damaged := range [][]byte{flipped, hfi[:i]} {
			if _, err := unpack(damaged); err == nil {
				t.Fatalf("damage at byte %d passed", i)
			}
		}
	}
}

type failingWriter struct{}

var errFull = errors.New("the disk is full")

func (failingWriter) Write([]byte) (int, error) { return 0, errFull }

func TestAFailureToWriteIsNotDamage(t *testing.T) {
	for _, file := range [][]byte{pngFile, written(raster.TIFF, 2), noise(1000)} {
		hfi, _ := roundTrip(t, file, &wholefile.PackOptions{Exact: true})
		_, unpacking := wholefile.Unpack(failingWriter{}, bytes.NewReader(hfi), nil)
		_, packing := wholefile.Pack(failingWriter{}, bytes.NewReader(file), int64(len(file)), &wholefile.PackOptions{Exact: true})
		if !errors.Is(unpacking, errFull) || !errors.Is(packing, errFull) || errors.Is(unpacking, imagecodec.ErrDamaged) {
			t.Errorf("packing: %v; unpacking: %v", packing, unpacking)
		}
	}
}

func FuzzPack(f *testing.F) {
	fuzzPack(f, written(raster.TIFF, 2), written(raster.BMP, 1), written(raster.PNM, 2), pngFile)
}

func Example() {
	original := []byte("P5 2 2 255\n\x00\x40\x80\xffa note after the pixels")

	var hfi, restored bytes.Buffer
	packed, err := wholefile.Pack(&hfi, bytes.NewReader(original), int64(len(original)), &wholefile.PackOptions{Exact: true})
	if err == nil {
		_, err = wholefile.Unpack(&restored, &hfi, nil)
	}
	fmt.Println(packed.Original.Source, packed.Pages, bytes.Equal(restored.Bytes(), original), err)
	// Output: PNM 1 true <nil>
}
