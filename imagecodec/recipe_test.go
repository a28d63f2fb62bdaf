package imagecodec

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// A part of a file is a page, or else a recipe's content.
type part struct {
	page   *raster.Page
	recipe []byte
}

var exactTIFF = raster.Original{Source: raster.TIFF, Extension: ".Tif", ExtensionKnown: true, Grade: raster.ExactBytes, Length: 1234, LengthKnown: true}

// encodeParts gives the index a point every spacing bytes, unless that is zero.
func encodeParts(t testing.TB, o *Options, original raster.Original, side int, spacing int64, parts ...part) []byte {
	t.Helper()
	var file bytes.Buffer
	w := tiledWriter(t, &file, side, o)
	if spacing > 0 {
		w.file.Spacing = spacing
	}
	access.SetOriginal(w, original)
	var err error
	for _, p := range parts {
		if p.page != nil {
			err = errors.Join(err, w.WritePage(p.page))
			continue
		}
		content := slices.Clone(p.recipe)
		err = errors.Join(err, access.WriteRecipe(w, content))
		clear(content)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decodeParts(file io.Reader, o *ReadOptions) (parts []part, err error) {
	r, err := NewReader(file, o)
	if err != nil {
		return nil, err
	}
	access.OnRecipe(r, func(content []byte) error {
		parts = append(parts, part{recipe: append([]byte{}, content...)})
		return nil
	})
	for {
		page, err := r.ReadPage()
		if errors.Is(err, io.EOF) {
			return parts, nil
		}
		if err != nil {
			return parts, err
		}
		parts = append(parts, part{page: page})
	}
}

func pagesOf(parts []part) (pages []*raster.Page) {
	for _, p := range parts {
		if p.page != nil {
			pages = append(pages, p.page)
		}
	}
	return pages
}

func TestRecipesComeBackInTheirPlaces(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	random := seeded()
	choices := []part{
		{page: slope(t, gray(9, 7), 1)}, {page: slope(t, gray(9, 7), 2)}, {page: slope(t, gray(130, 90), 3)},
		{recipe: []byte{}}, {recipe: noise(20, 1)}, {recipe: bytes.Repeat([]byte("header "), 99)},
		{recipe: noise(70000, 2)}, {recipe: bytes.Repeat(noise(999, 3), 99)},
	}
	for range 150 {
		var want []part
		for range random.IntN(9) {
			want = append(want, choices[random.IntN(len(choices))])
		}
		file := encodeParts(t, &Options{Threads: 1}, exactTIFF, 0, 0, want...)
		if !bytes.Equal(file, encodeParts(t, nil, exactTIFF, 0, 0, want...)) {
			t.Fatal("the bytes depend on the threads")
		}
		if got, err := decodeParts(pipe(file), &ReadOptions{Threads: random.IntN(3)}); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %d of %d parts; error %v", len(got), len(want), err)
		}
		if pages := pagesOf(want); len(pages) > 0 {
			wantPages(t, pipe(file), nil, pages...)
			wantPages(t, bytes.NewReader(file), &ReadOptions{Page: len(pages)}, pages[len(pages)-1])
			wantPages(t, bytes.NewReader(file), &ReadOptions{Salvage: func(d Damage) { t.Fatalf("reported: %v", d) }}, pages...)
		}
	}
}

func TestIncompressibleRecipesHardlyGrow(t *testing.T) {
	for _, size := range []int{0, 1, 100, 5000, 100000, access.MaxRecipeBytes} {
		want := []part{{recipe: noise(size, 1)}}
		file := encodeParts(t, nil, exactTIFF, 0, 0, want...)
		if got, err := decodeParts(pipe(file), nil); err != nil || !reflect.DeepEqual(got, want) || len(file) > size+40 {
			t.Errorf("%d bytes became %d; error %v", size, len(file), err)
		}
	}
	w, _ := NewWriter(io.Discard, nil)
	if err := access.WriteRecipe(w, make([]byte, access.MaxRecipeBytes+1)); !errors.As(err, new(raster.LimitError)) || w.Close() == nil {
		t.Errorf("a recipe over the limit: got error %v", err)
	}
}

func TestManyRecipesDoNotPileUp(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	page := part{page: slope(t, gray(100, 100), 1)}
	file := encodeParts(t, nil, exactTIFF, 0, 0, append([]part{page, page}, slices.Repeat([]part{{recipe: make([]byte, 8000)}}, 200)...)...)
	r, _ := NewReader(pipe(file), nil)
	taken, mostWaiting := 0, 0
	access.OnRecipe(r, func([]byte) error {
		taken, mostWaiting = taken+1, max(mostWaiting, len(r.ready)+len(r.pipeline.queue))
		return nil
	})
	for err := error(nil); err == nil; {
		_, err = r.ReadPage()
	}
	if taken != 200 || mostWaiting > 20 {
		t.Errorf("got %d recipes, with up to %d waiting", taken, mostWaiting)
	}
}

func TestAnErrorInTakingARecipeEndsTheReading(t *testing.T) {
	r, _ := NewReader(pipe(encodeParts(t, nil, exactTIFF, 0, 0, part{recipe: []byte{1}}, part{page: slope(t, gray(3, 3), 1)})), nil)
	access.OnRecipe(r, func([]byte) error { return errFull })
	for range 2 {
		if _, err := r.ReadPage(); !errors.Is(err, errFull) {
			t.Errorf("got error %v", err)
		}
	}
}

func TestAFileWithoutPagesSaysWhy(t *testing.T) {
	original := exactTIFF
	original.Note = "CMYK is not read"
	file := encodeParts(t, nil, original, 0, 0, part{recipe: noise(500, 1)})
	opened := open(t, file)
	for name, err := range map[string]error{
		"Reader":        errorOf(decodePages(pipe(file), nil)),
		"salvage":       errorOf(decodePages(bytes.NewReader(file), &ReadOptions{Salvage: func(Damage) {}})),
		"Decode":        errorOf(Decode(pipe(file))),
		"DecodeConfig":  errorOf(DecodeConfig(pipe(file))),
		"DescribeTiles": errorOf(DescribeTiles(pipe(file))),
		"Inspect":       errorOf(inspectAll(pipe(file))),
		"File":          errorOf(opened.ReadPage(1, image.Rectangle{}, nil)),
	} {
		if !errors.Is(err, ErrNoPages) || !errors.As(err, new(raster.UnsupportedError)) || !strings.Contains(fmt.Sprint(err), original.Note) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
	for info, err := range Inspect(pipe(file)) {
		if err == nil || info.Original != original || info.Version != 2 || opened.Original() != original || opened.Pages() != 0 {
			t.Errorf("got %+v", info)
		}
	}
}

func TestSalvageShowsNothingOfARecycledPage(t *testing.T) {
	want, file := smallStack(t, 1)
	access.Recycle(slope(t, gray(12, 10), 9))
	got, found := salvage(t, bytes.Join(slices.Delete(splitRecords(file), 3, 4), nil))
	if lost := lostPixels(t, got[0], want[0], 1, found); lost != 36 {
		t.Errorf("%d pixels are lost", lost)
	}
}

func TestRecycledPagesAreUsedAgain(t *testing.T) {
	var want []*raster.Page
	for i, width := range []int{120, 120, 120, 150, 9, 9, 9, 120} {
		want = append(want, slope(t, gray(width, 100), uint64(i)))
	}
	r, _ := NewReader(pipe(encodePages(t, nil, want...)), &ReadOptions{Threads: 1})
	var last *byte
	for i := range want {
		page, err := r.ReadPage()
		if err != nil || !reflect.DeepEqual(page, want[i]) {
			t.Fatalf("page %d differs; error %v", i+1, err)
		}
		if reused := &page.Planes[0].Pix[0] == last; reused != (i > 0 && want[i-1].Width == page.Width) {
			t.Errorf("page %d: its memory is reused: %t", i+1, reused)
		}
		last = &page.Planes[0].Pix[0]
		access.Recycle(page)
	}
}
