package tiff

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomPage returns a page in a random layout that the writer can keep.
func randomPage(seed uint64) *raster.Page {
	random := rand.New(rand.NewPCG(seed, 2))
	page := raster.Page{
		Width: oneOf(random, 1, 7, 16, 33, 70), Height: oneOf(random, 1, 5, 16, 35),
		Bits:   oneOf(random, 8, 16, 32, 64, 24, 1+random.IntN(16)),
		Model:  oneOf(random, raster.Gray, raster.WhiteIsZero, raster.RGB),
		Extras: oneOf(random, nil, nil, []raster.Extra{raster.Alpha}, []raster.Extra{raster.Premultiplied, raster.Unspecified}),
	}
	l := layout{
		flags:       layoutFlags(random.IntN(int(oneOfMany))),
		compression: oneOf(random, codec.None, codec.PackBits, codec.LZW, codec.Deflate, codec.ZSTD),
		predictor:   noPredictor, blockHeight: 1 + random.IntN(page.Height),
	}
	if page.Bits%8 == 0 && page.Bits > 8 && random.IntN(3) == 0 {
		page.Type = raster.Float
	} else if random.IntN(4) == 0 {
		page.Type = raster.Signed
	}
	if random.IntN(4) == 0 {
		page = raster.Page{Width: page.Width, Height: page.Height, Bits: 1, Model: oneOf(random, raster.Gray, raster.WhiteIsZero)}
		if l.compression = oneOf(random, codec.FaxRLE, codec.Group3, codec.Group3, codec.Group4); l.compression == codec.Group3 {
			l.t4Options = oneOf(random, 0, 1, 4, 5)
		}
	}
	if l.compression.Predicts() && page.Type == raster.Float {
		l.predictor = oneOf(random, noPredictor, floatPredictor)
	} else if l.compression.Predicts() && page.Bits == 8*page.BytesPerSample() {
		l.predictor = oneOf(random, noPredictor, horizontalPredictor)
	}
	if random.IntN(3) == 0 {
		l.blockWidth, l.blockHeight = oneOf(random, 16, 32), oneOf(random, 16, 48)
	}
	return storedAs(withNoise(page, seed), l)
}

func TestRoundTripKeepsSamplesAndLayout(t *testing.T) {
	for seed := range uint64(600) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			page := randomPage(seed)
			got := read(t, write(t, page))
			checkSamePictures(t, got, []*raster.Page{randomPage(seed)})
			gotLayout, want := layoutOf(t, got[0]), layoutOf(t, page)
			want.statedTags = gotLayout.statedTags
			checkEqual(t, "layout", gotLayout, want)
		})
	}
}

func TestPagesMayDiffer(t *testing.T) {
	var pages []*raster.Page
	for seed := range uint64(40) {
		pages = append(pages, randomPage(seed))
	}
	checkSamePictures(t, read(t, write(t, pages...)), pages)
}

func TestOtherFormatsGetPlainStrips(t *testing.T) {
	page := withNoise(raster.Page{Width: 1000, Height: 300, Bits: 16}, 1)
	page.Metadata = raster.Metadata{
		Source: raster.PNG, Orientation: 6, ICCProfile: []byte("a profile"),
		Resolution: raster.Resolution{Unit: raster.Metre, X: raster.Ratio{Numerator: 11811, Denominator: 1}, Y: raster.Ratio{Numerator: 4e9, Denominator: 1e9}},
	}
	got := read(t, write(t, page))[0]
	l := layoutOf(t, got)
	checkEqual(t, "compression and rows a strip", []int{int(l.compression), l.blockHeight}, []int{1, 131})
	checkEqual(t, "metadata", got.Metadata, raster.Metadata{
		Source: raster.TIFF, Orientation: 6, ICCProfile: []byte("a profile"), Entries: got.Metadata.Entries[:1],
		Resolution: raster.Resolution{Unit: raster.Centimetre, X: raster.Ratio{Numerator: 11811, Denominator: 100}, Y: raster.Ratio{Numerator: 4e7, Denominator: 1e9}},
	})
}

func TestLayoutGivesWayToThePage(t *testing.T) {
	for _, tile := range []image.Point{{5, 5}, {4096, 4096}, {16, 1 << 17}} {
		stored := layout{compression: codec.Group4, predictor: horizontalPredictor, blockWidth: tile.X, blockHeight: tile.Y}
		page := storedAs(withNoise(raster.Page{Width: 99, Height: 9, Bits: 12}, 1), stored)
		got := read(t, write(t, page))
		checkSamePictures(t, got, []*raster.Page{page})
		l := layoutOf(t, got[0])
		checkEqual(t, "compression, predictor and tile width", []int{int(l.compression), l.predictor, l.blockWidth}, []int{8, 1, 0})
	}
}

func TestBytesDoNotDependOnThreads(t *testing.T) {
	page := storedAs(withNoise(raster.Page{Width: 1500, Height: 1100, Bits: 8}, 1), layout{compression: codec.LZW, blockHeight: 50})
	want := write(t, page)
	checkSamePictures(t, read(t, want), []*raster.Page{page})
	for _, threads := range []int{1, 5} {
		var out bytes.Buffer
		w := NewWriter(&out, threads, nil)
		check(t, errors.Join(w.WritePage(page), w.Close()))
		if !bytes.Equal(out.Bytes(), want) {
			t.Errorf("%d threads give other bytes", threads)
		}
	}
}

func TestDamageIsFoundInAnyStrip(t *testing.T) {
	page := storedAs(withNoise(raster.Page{Width: 1500, Height: 1100, Bits: 8}, 1), layout{compression: codec.Deflate, blockHeight: 50})
	file := write(t, page)
	for _, at := range []int{len(file) / 10, len(file) * 9 / 10} {
		flipped := slices.Clone(file)
		flipped[at] ^= 1
		_, _, err := tryRead(flipped, 0)
		checkFails[raster.FormatError](t, err, "damaged")
	}
}

func crop(page *raster.Page, area image.Rectangle) *raster.Page {
	part := *page
	part.Width, part.Height, part.Planes = area.Dx(), area.Dy(), nil
	for _, plane := range page.Planes {
		part.Planes = append(part.Planes, plane.Sub(area))
	}
	return &part
}

func TestPlanesWithAStride(t *testing.T) {
	for seed := range uint64(50) {
		page := randomPage(seed)
		part := crop(page, image.Rect(page.Width/3, page.Height/3, page.Width, page.Height))
		checkEqual(t, "samples", samplesOf(read(t, write(t, part))...), samplesOf(part))
	}
}

func TestSizeDecidesOnBigTIFF(t *testing.T) {
	page := withNoise(raster.Page{Width: 100, Height: 100, Bits: 8}, 1)
	for limit, magic := range map[int64]string{20000: "II*", 10050: "II+"} {
		file, _, err := tryWrite(limit, page)
		check(t, err)
		checkEqual(t, "magic", string(file[:3]), magic)
		checkSamePictures(t, read(t, file), []*raster.Page{page})
	}
}

func TestAFileBecomesBigTIFFWhenItGrows(t *testing.T) {
	var plain, stack []*raster.Page
	for seed := range uint64(5) {
		plain = append(plain, withNoise(raster.Page{Width: 21, Height: 9, Bits: 8}, seed))
	}
	// These tags are more than the stack's first page lets the writer expect.
	for _, page := range imageJStack(0)[1:] {
		stack = append(stack, storedAs(page, layoutOf(t, page), ascii(305, strings.Repeat("x", 300))))
	}
	stack = slices.Concat(imageJStack(0)[:1], stack, plain)
	for limit := int64(101); limit < 3500; limit += 37 {
		piped, _, err := tryWrite(limit, plain...)
		check(t, err)
		checkEqual(t, "the file and the pipe agree", writeToFile(t, limit, plain), piped)
		checkEqual(t, "BigTIFF", piped[2] == '+', int64(len(write(t, plain...))) > limit)
		checkSamePictures(t, read(t, piped), plain)
		checkSamePictures(t, read(t, writeToFile(t, limit, stack)), stack)
	}
}

// writeToFile writes after other bytes, which must stay.
func writeToFile(t *testing.T, limit int64, pages []*raster.Page) []byte {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "out.tif"))
	check(t, err)
	_, err = file.WriteString("before")
	check(t, err)
	w := NewWriter(file, 1, nil)
	w.limit = limit
	for _, page := range pages {
		check(t, w.WritePage(page))
	}
	check(t, errors.Join(w.Close(), file.Close()))
	written, err := os.ReadFile(file.Name())
	check(t, err)
	return bytes.TrimPrefix(written, []byte("before"))
}

func TestWriterRefusesWhatWouldBeLost(t *testing.T) {
	with := func(page raster.Page, v uint64) *raster.Page {
		page.Width, page.Height = 21, 2
		check(t, page.Allocate(0))
		page.Planes[0].Set(2, 1, v)
		return &page
	}
	for _, page := range []*raster.Page{
		with(raster.Page{Bits: 1}, 2), with(raster.Page{Bits: 12}, 4096),
		with(raster.Page{Bits: 12, Type: raster.Signed}, 2048), with(raster.Page{Bits: 12, Type: raster.Signed}, 0xf7ff),
	} {
		_, _, err := tryWrite(classicLimit, page)
		checkFails[raster.FormatError](t, err, "beyond its declared depth")
	}
	_, _, err := tryWrite(classicLimit, with(raster.Page{Bits: 8, MaxValue: 100}, 0))
	checkFails[raster.UnsupportedError](t, err, "maxval")
	_, _, err = tryWrite(classicLimit)
	checkFails[raster.UnsupportedError](t, err, "at least one page")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errDisk }

func TestWriteFailureIsReported(t *testing.T) {
	w := NewWriter(fullDisk{}, 1, nil)
	if err := errors.Join(w.WritePage(randomPage(1)), w.Close()); !errors.Is(err, errDisk) {
		t.Errorf("got %v", err)
	}
}
