package imagefile_test

import (
	"bytes"
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/formats"
)

func TestInputThatIsNoImage(t *testing.T) {
	for file, text := range map[string]string{
		"":                           "empty",
		"hello":                      "not an image",
		"BMI,height,weight\n1,2,3\n": "not an image",
		"P53 is a protein":           "not an image",
		"\x89PN":                     "truncated PNG",
		"\x89PNG\n\x1a\n\x00\x00":    "text mode",
	} {
		checkRefused[raster.FormatError](t, []byte(file), text)
	}
	for file, text := range map[string]string{
		"RIFF\x00\x00\x00\x00WEBPVP8L": "WebP",
		"\xff\xfeP\x002\x00":           "UTF-16",
		"P7\nWIDTH 1\n":                "PAM",
		"\x89HFI\x01":                  ".hfi",
	} {
		checkRefused[raster.UnsupportedError](t, []byte(file), text)
	}
}

// oneOfEach returns a small file of each format that is read here.
func oneOfEach() map[raster.Format][]byte {
	return map[raster.Format][]byte{
		raster.PNG:  joinChunks(annotatedPNGs()["gray"]...),
		raster.BMP:  bmpCases["gray as V5 with a profile and no alpha mask"].file.build(),
		raster.PNM:  []byte(pnmCases["14 bits"].file),
		raster.JPEG: buildJPEG(image.NewGray(image.Rect(0, 0, 9, 9))),
		raster.GIF:  buildGIF(1),
	}
}

func TestFormatComesFromTheContent(t *testing.T) {
	for format, file := range oneOfEach() {
		r := must(imagefile.NewReader(bytes.NewReader(file), int64(len(file)), nil))
		checkEqual(t, "format", r.Format(), format)
		checkEqual(t, "source", must(r.ReadPage()).Metadata.Source, format)
	}
}

func TestEveryTruncationIsNamed(t *testing.T) {
	for format, file := range oneOfEach() {
		for size := 2; size < len(file); size++ {
			checkRefused[raster.FormatError](t, file[:size], "truncated "+format.String())
		}
	}
}

func TestMaxPixels(t *testing.T) {
	for _, file := range oneOfEach() {
		_, _, err := readFile(file, 1)
		checkError[raster.LimitError](t, err, "over the limit")
	}
}

var errDisk = errors.New("disk fault")

// A failingDisk fails every read that goes past its good bytes, and every write.
type failingDisk struct{ good []byte }

func (d failingDisk) ReadAt(p []byte, offset int64) (int, error) {
	if n, _ := bytes.NewReader(d.good).ReadAt(p, offset); n < len(p) {
		return n, errDisk
	}
	return len(p), nil
}

func (failingDisk) Write([]byte) (int, error) { return 0, errDisk }

func TestDiskFaultsAreNotMistakenForDamage(t *testing.T) {
	p := photoLike(600, 400)
	for _, extension := range []string{".png", ".bmp", ".pgm"} {
		file := writePages(t, extension, p)
		r := must(imagefile.NewReader(failingDisk{file[:len(file)/2]}, int64(len(file)), nil))
		if _, err := r.ReadPage(); !errors.Is(err, errDisk) {
			t.Errorf("reading %s: %v", extension, err)
		}
		w := must(imagefile.NewWriter(failingDisk{}, r.Format(), nil))
		if err := writeAll(w, []*raster.Page{p}); !errors.Is(err, errDisk) {
			t.Errorf("writing %s: %v", extension, err)
		}
	}
}

func TestARefusalNamesItsPage(t *testing.T) {
	checkRefused[raster.FormatError](t, []byte(severalImages[:len(severalImages)-1]), "page 3: truncated PNM")
	small, large := photoLike(2, 2), photoLike(9, 9)
	for text, pages := range map[string][]*raster.Page{"page 1: 9×9": {large, small}, "page 2: 9×9": {small, large}, "9×9": {large}} {
		_, _, err := readFile(writePages(t, ".tif", pages...), 50)
		if !errors.Is(err, raster.ErrPixelLimit) || !strings.HasPrefix(err.Error(), text) {
			t.Errorf("got %v, want %s…", err, text)
		}
	}
	_, _, err := writeFile(".pgm", small, withPlanes(raster.Page{Width: 1, Bits: 8, Type: raster.Signed}, []int{1}))
	checkError[raster.UnsupportedError](t, err, "page 2: PNM cannot hold signed")
}

func TestOnlyOtherFilesAreNoImages(t *testing.T) {
	for file, want := range map[string]bool{"": true, "hello": true, "%PDF-1.4": true, "\x89PN": false, "P7\nWIDTH 1\n": false} {
		_, _, err := readFile([]byte(file), 0)
		checkEqual(t, file, errors.Is(err, formats.ErrNotImage), want)
	}
}
