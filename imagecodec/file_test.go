package imagecodec

import (
	"bytes"
	"errors"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func open(t testing.TB, file []byte) *File {
	t.Helper()
	f, err := Open(bytes.NewReader(file), int64(len(file)), nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func randomRegion(random *rand.Rand, p *raster.Page) image.Rectangle {
	x, y := random.IntN(p.Width), random.IntN(p.Height)
	return image.Rect(x, y, x+1+random.IntN(p.Width-x), y+1+random.IntN(p.Height-y))
}

// wantRandomAccess reads every page, and a region of it, from several goroutines.
func wantRandomAccess(t *testing.T, file []byte, pages []*raster.Page) {
	t.Helper()
	f := open(t, file)
	if f.Pages() != len(pages) {
		t.Fatalf("got %d pages, want %d", f.Pages(), len(pages))
	}
	var readers sync.WaitGroup
	for seed := range uint64(2) {
		readers.Go(func() {
			random := rand.New(rand.NewPCG(seed, 0))
			for _, i := range random.Perm(len(pages)) {
				want, region := *pages[i], randomRegion(random, pages[i])
				whole, err1 := f.ReadPage(i+1, image.Rectangle{}, nil)
				part, err2 := f.ReadPage(i+1, region, nil)
				described, err3 := f.Describe(i + 1)
				want.Planes = nil
				if err := errors.Join(err1, err2, err3); err != nil ||
					!reflect.DeepEqual([]*raster.Page{whole, part, described}, []*raster.Page{pages[i], cropped(t, pages[i], region), &want}) {
					t.Errorf("page %d or its region %v differs; error %v", i+1, region, err)
					return
				}
			}
		})
	}
	readers.Wait()
	for _, page := range []int{-1, 0, len(pages) + 1} {
		if errorOf(f.Describe(page)) == nil || errorOf(f.ReadPage(page, image.Rectangle{}, nil)) == nil {
			t.Errorf("there is a page %d", page)
		}
	}
}

// mixedParts has pages of many tiles and of one, runs, and recipes.
func mixedParts(t testing.TB, count int) (parts []part) {
	random := seeded()
	for i := range uint64(count) {
		switch random.IntN(6) {
		case 0:
			parts = append(parts, part{recipe: noise(random.IntN(300), 1)})
		case 1, 2:
			parts = append(parts, part{page: slope(t, gray(1+random.IntN(40), 1+random.IntN(40)), i)})
		default:
			parts = append(parts, part{page: slope(t, gray(2, 2), i)})
		}
	}
	return parts
}

func TestRandomAccess(t *testing.T) {
	parts := mixedParts(t, 250)
	pages := pagesOf(parts)
	for _, spacing := range []int64{1, 200, 1 << 30} {
		file := encodeParts(t, &Options{Effort: 1}, exactTIFF, 8, spacing, parts...)
		wantRandomAccess(t, file, pages)
		region := image.Rect(0, 0, 1, 1)
		var corners []*raster.Page
		for i, page := range pages {
			wantPages(t, bytes.NewReader(file), &ReadOptions{Page: i + 1}, page)
			corners = append(corners, cropped(t, page, region))
		}
		wantPages(t, bytes.NewReader(file), &ReadOptions{Region: region}, corners...)
	}
}

func TestRandomAccessToGoldenFiles(t *testing.T) {
	names, _ := filepath.Glob("testdata/golden/*.hfi")
	if len(names) < 5 {
		t.Fatalf("found only %v", names)
	}
	for _, name := range names {
		file, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		pages, _ := decodePages(pipe(file), nil)
		wantRandomAccess(t, file, pages)
	}
}

func TestRandomAccessSurvivesADamagedIndex(t *testing.T) {
	parts := mixedParts(t, 300)
	file := encodeParts(t, &Options{Effort: 1}, exactTIFF, 8, 1, parts...)
	for _, typ := range []byte{0x51, 0x52} {
		records := splitRecords(slices.Clone(file))
		record := records[slices.IndexFunc(records, func(r []byte) bool { return r[0] == typ })]
		record[len(record)/2]++
		damaged := bytes.Join(records, nil)
		wantRandomAccess(t, damaged, pagesOf(parts))
		wantFault(t, "a damaged index", damaged, "the index")
		if got, _ := salvage(t, damaged); !reflect.DeepEqual(got, pagesOf(parts)) {
			t.Error("salvaging loses pixels with the index")
		}
	}
}

type countingReaderAt struct {
	file         []byte
	reads, bytes int
}

func (c *countingReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	c.reads, c.bytes = c.reads+1, c.bytes+len(p)
	return bytes.NewReader(c.file).ReadAt(p, offset)
}

func TestAnyPageOrTileTakesFewReads(t *testing.T) {
	random := seeded()
	noisy := func(width, height int) *raster.Page {
		return filled(t, gray(width, height), func(_, _, _ int) uint64 { return random.Uint64() })
	}
	stack := encodePages(t, &Options{Effort: 1}, slices.Repeat([]*raster.Page{noisy(100, 100)}, 1500)...)
	mosaic := encodeTiled(t, 50, &Options{Effort: 1}, noisy(1500, 1500))
	for name, c := range map[string]struct {
		file   []byte
		page   int
		region image.Rectangle
	}{
		"a page in a leaf":   {stack, 700, image.Rectangle{}},
		"the next page":      {stack, 701, image.Rectangle{}},
		"a page in the root": {stack, 1500, image.Rectangle{}},
		"a tile":             {mosaic, 1, image.Rect(910, 1210, 920, 1220)},
	} {
		source := &countingReaderAt{file: c.file}
		f, err := Open(source, int64(len(c.file)), nil)
		if err == nil {
			_, err = f.ReadPage(c.page, c.region, nil)
		}
		if err != nil || source.reads > 12 || source.bytes > 50000 {
			t.Errorf("%s: %d reads of %d bytes in all; error %v", name, source.reads, source.bytes, err)
		}
		r := &countingReader{ReadSeeker: bytes.NewReader(c.file)}
		if _, err := decodePages(r, &ReadOptions{Page: c.page, Region: c.region}); err != nil || r.read > 50000 {
			t.Errorf("%s: a Reader reads %d bytes; error %v", name, r.read, err)
		}
	}
}

func TestReadingIntoTheCallersPlanes(t *testing.T) {
	pages := []*raster.Page{slope(t, gray(50, 40), 1), slope(t, gray(12, 12), 2), slope(t, gray(12, 12), 3)}
	f, region := open(t, encodeTiled(t, 16, nil, pages...)), image.Rect(2, 3, 12, 11)
	for i, page := range pages {
		canvas, want := raster.NewPlane(30, 30, 1), raster.NewPlane(30, 30, 1)
		place := image.Rect(5, 5, 15, 13)
		copyPlane(want.Sub(place), page.Planes[0].Sub(region))
		if _, err := f.ReadPage(i+1, region, []raster.Plane{canvas.Sub(place)}); err != nil || !reflect.DeepEqual(canvas, want) {
			t.Errorf("page %d differs; error %v", i+1, err)
		}
		for _, wrong := range [][]raster.Plane{{}, {canvas}, {raster.NewPlane(10, 8, 2)}} {
			if _, err := f.ReadPage(i+1, region, wrong); err == nil {
				t.Errorf("page %d goes into planes that do not suit it", i+1)
			}
		}
	}
}
