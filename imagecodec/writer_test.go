package imagecodec

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"
	"runtime"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func TestInvalidPagesAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*raster.Page){
		"no width":           func(p *raster.Page) { p.Width = 0 },
		"negative height":    func(p *raster.Page) { p.Height = -1 },
		"no bits":            func(p *raster.Page) { p.Bits = 0 },
		"too many bits":      func(p *raster.Page) { p.Bits = 65 },
		"wrong bits":         func(p *raster.Page) { p.Bits = 16 },
		"unknown type":       func(p *raster.Page) { p.Type = 3 },
		"unknown model":      func(p *raster.Page) { p.Model = 4 },
		"unknown extra":      func(p *raster.Page) { p.Extras, p.Planes = []raster.Extra{3}, append(p.Planes, p.Planes[0]) },
		"orientation":        func(p *raster.Page) { p.Metadata.Orientation = 9 },
		"no planes":          func(p *raster.Page) { p.Planes = nil },
		"too few planes":     func(p *raster.Page) { p.Model = raster.RGB },
		"short plane":        func(p *raster.Page) { p.Planes[0].Pix = p.Planes[0].Pix[1:] },
		"short stride":       func(p *raster.Page) { p.Planes[0].Stride = 0 },
		"other plane size":   func(p *raster.Page) { p.Planes[0].Height-- },
		"no palette":         func(p *raster.Page) { p.Model = raster.Indexed },
		"needless palette":   func(p *raster.Page) { p.Palette = make([]color.NRGBA64, 256) },
		"index past colours": func(p *raster.Page) { p.Model, p.Palette = raster.Indexed, make([]color.NRGBA64, 1) },
		"long key":           func(p *raster.Page) { p.TransparentKey = []uint16{1, 2} },
	} {
		page := slope(t, gray(8, 8), 1)
		spoil(page)
		w, _ := NewWriter(io.Discard, nil)
		if err := w.WritePage(page); !errors.As(err, new(raster.FormatError)) {
			t.Errorf("%s: got error %v", name, err)
		}
		if w.Close() == nil {
			t.Errorf("%s: Close succeeds after the error", name)
		}
	}
}

func TestInvalidOptionsAreRefused(t *testing.T) {
	for _, o := range []Options{
		{Effort: 4}, {Effort: -1}, {Threads: -1}, {MaxPixels: -1}, {Coder: 99}, {Coder: Huffman, Predictor: 9},
		{Order: 1}, {Predictor: MED}, {Coder: Huffman, Effort: 3}, {Coder: Extended, Block: 9}, {Coder: Golomb, Order: 1},
	} {
		var file bytes.Buffer
		if err := Encode(&file, image.NewGray(image.Rect(0, 0, 1, 1)), &o); err == nil || file.Len() > 0 {
			t.Errorf("%+v: got error %v and %d bytes", o, err, file.Len())
		}
	}
}

func TestImagesWithoutAUsableSizeAreRefused(t *testing.T) {
	if err := Encode(io.Discard, &image.Gray{}, nil); !errors.As(err, new(raster.FormatError)) {
		t.Errorf("an empty image: got error %v", err)
	}
	if err := Encode(io.Discard, image.NewUniform(color.Black), nil); !errors.As(err, new(raster.LimitError)) {
		t.Errorf("an endless image: got error %v", err)
	}
	if err := Encode(io.Discard, image.NewGray(image.Rect(0, 0, 4, 4)), &Options{MaxPixels: 15}); !errors.As(err, new(raster.LimitError)) {
		t.Errorf("an image over MaxPixels: got error %v", err)
	}
	if w, _ := NewWriter(io.Discard, nil); w.Close() == nil {
		t.Error("a file without pages was written")
	}
}

func TestWriterDoesNotKeepPages(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var file bytes.Buffer
	var want []*raster.Page
	w, _ := NewWriter(&file, nil)
	for i := range uint64(30) {
		page := slope(t, gray(90, 70), i)
		if err := w.WritePage(page); err != nil {
			t.Fatal(err)
		}
		clear(page.Planes[0].Pix)
		want = append(want, slope(t, gray(90, 70), i))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if w.WritePage(want[0]) == nil {
		t.Error("a closed Writer takes a page")
	}
	wantPages(t, &file, nil, want...)
}

// fullDisk fails once its room is used up.
type fullDisk struct{ room int }

var errFull = errors.New("disk full")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriteErrorsAreReturned(t *testing.T) {
	page := slope(t, gray(200, 100), 1)
	size := len(encodePages(t, nil, page, page, page))
	for _, room := range []int{0, 100, size / 2, size - 1} {
		w, _ := NewWriter(&fullDisk{room}, nil)
		for range 3 {
			_ = w.WritePage(page) // Close must return the error again
		}
		if err := w.Close(); !errors.Is(err, errFull) {
			t.Errorf("with room for %d of %d bytes: got error %v", room, size, err)
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	var got []float64
	encodeTiled(t, 10, &Options{Progress: func(f float64) { got = append(got, f) }}, slope(t, gray(20, 20), 1))
	if want := []float64{0.25, 0.5, 0.75, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
