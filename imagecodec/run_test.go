package imagecodec

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"reflect"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// frames returns pages that are each smooth, or else rough but like one another.
func frames(t testing.TB, p raster.Page, count int, alike bool) (pages []*raster.Page) {
	random, rough := seeded(), noise(p.Width*p.Height, 1)
	for i := range uint64(count) {
		if !alike {
			pages = append(pages, filled(t, p, func(_, x, y int) uint64 { return 1 + i*67%150 + uint64(x*x/9+y+random.IntN(2)) }))
			continue
		}
		pages = append(pages, filled(t, p, func(_, x, y int) uint64 { return uint64(1 + int(rough[y*p.Width+x])/2 + random.IntN(3)) }))
	}
	return pages
}

func TestSmallPagesAreCodedTogether(t *testing.T) {
	for _, alike := range []bool{false, true} {
		pages := frames(t, gray(16, 16), 300, alike)
		file := encodePages(t, nil, pages...)
		stored := takeApart(t, file)
		if run := stored[0].header.Run; len(stored) != 1 || run.Unrolled != alike || len(file) > 300*256*2/5 {
			t.Errorf("alike %t: %d page records in %d bytes, unrolled: %t", alike, len(stored), len(file), run.Unrolled)
		}
		wantPages(t, pipe(file), nil, pages...)
		infos, _ := inspectAll(pipe(file))
		tiles, size := len(stored[0].tiles), 0
		for _, tile := range stored[0].tiles {
			size += len(tile.Payload)
		}
		for _, info := range infos {
			for _, use := range info.Coders {
				tiles, size = tiles-use.Tiles, size-int(use.Bytes)
			}
		}
		if len(infos) != len(pages) || infos[7].Page.Height != 16 || tiles != 0 || size != 0 {
			t.Errorf("Inspect gives %d pages, and leaves out %d tiles and %d bytes", len(infos), tiles, size)
		}
		if config, err := DecodeConfig(pipe(file)); err != nil || config.Width != 16 || config.Height != 16 {
			t.Errorf("DecodeConfig gives %+v and error %v", config, err)
		}
	}
}

func TestRunsOfEveryKindOfPage(t *testing.T) {
	var pages []*raster.Page
	for _, kind := range append(describedPages(t),
		slope(t, raster.Page{Width: 5, Height: 1, Bits: 64, Type: raster.Float}, 1),
		slope(t, raster.Page{Width: 1, Height: 5, Bits: 16, Type: raster.Signed, Model: raster.RGB}, 1),
		slope(t, raster.Page{Width: 1, Height: 1, Bits: 8, Metadata: raster.Metadata{Source: 200}}, 1),
	) {
		for i := range 3 {
			page := *kind
			if i == 1 {
				page.Metadata.Entries = []raster.Entry{{Name: "number", Data: fmt.Append(nil, len(pages))}}
			}
			pages = append(pages, &page)
		}
	}
	file := encodePages(t, nil, pages...)
	if records := len(takeApart(t, file)); records != len(pages)/3 {
		t.Errorf("%d pages have %d records", len(pages), records)
	}
	wantPages(t, pipe(file), nil, pages...)
	wantRandomAccess(t, file, pages)
}

func TestLongStacksAreCutIntoRuns(t *testing.T) {
	pages := slices.Repeat([]*raster.Page{slope(t, gray(2, 2), 1)}, 9000)
	pages = append(pages, slices.Repeat([]*raster.Page{slope(t, gray(90, 90), 1)}, 100)...)
	file := encodePages(t, &Options{Effort: 1}, pages...)
	if records := len(takeApart(t, file)); records != 3+2 {
		t.Errorf("got %d page records", records)
	}
	wantPages(t, pipe(file), nil, pages...)
}

func TestPagesOfARunShareNoMemory(t *testing.T) {
	build := func() *raster.Page {
		p := gray(4, 4)
		p.Model, p.Palette = raster.Indexed, make([]color.NRGBA64, 256)
		p.Metadata.Entries = []raster.Entry{{Name: "note", Data: []byte("text")}}
		return slope(t, p, 1)
	}
	spoil := func(p *raster.Page) { p.Palette[0].R, p.Metadata.Entries[0].Data[0], p.Planes[0].Pix[0] = 1, 1, 0 }
	var file bytes.Buffer
	w := tiledWriter(t, &file, 0, nil)
	for range 2 {
		page := build()
		_ = w.WritePage(page) // Close returns the error again
		spoil(page)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	f := open(t, file.Bytes())
	for _, number := range []int{1, 2, 1} {
		page, err := f.ReadPage(number, image.Rectangle{}, nil)
		if err != nil || !reflect.DeepEqual(page, build()) {
			t.Fatalf("page %d differs; error %v", number, err)
		}
		spoil(page)
	}
}

func TestSalvageOfARunNamesEachPage(t *testing.T) {
	for _, alike := range []bool{false, true} {
		want := frames(t, gray(8, 6), 40, alike)
		records := splitRecords(encodeTiled(t, 16, nil, want...))
		got, found := salvage(t, bytes.Join(slices.Delete(records, 3, 4), nil))
		lost := 0
		for i := range want {
			lost += lostPixels(t, got[i], want[i], i+1, found)
		}
		if wantLost := map[bool]int{false: 8 * 16, true: 16 * 16}[alike]; lost != wantLost {
			t.Errorf("alike %t: %d pixels are lost, want %d", alike, lost, wantLost)
		}
	}
}
