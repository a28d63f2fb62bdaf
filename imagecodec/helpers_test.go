package imagecodec

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// everyCoder has options for each coder and effort.
var everyCoder = []Options{
	{Effort: 1}, {}, {Effort: 3},
	{Coder: Huffman},
	{Coder: Huffman, Order: 1},
	{Coder: Huffman, Order: 2, Predictor: MED},
	{Coder: Adaptive, Predictor: Left},
	{Coder: Extended, Block: 3},
	{Coder: ShannonFano},
	{Coder: Tunstall, Predictor: MED},
	{Coder: Golomb, Predictor: MED},
}

func nameOf(o Options) string {
	return fmt.Sprintf("%v,effort=%d,order=%d,%v", o.Coder, o.Effort, o.Order, o.Predictor)
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// noise returns bytes that do not compress.
func noise(n int, seed byte) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}

// filled allocates the page and sets each sample to what value returns.
func filled(t testing.TB, p raster.Page, value func(plane, x, y int) uint64) *raster.Page {
	t.Helper()
	if err := p.Allocate(0); err != nil {
		t.Fatal(err)
	}
	for i, plane := range p.Planes {
		for y := range p.Height {
			for x := range p.Width {
				plane.Set(x, y, value(i, x, y))
			}
		}
	}
	return &p
}

// slope returns a noisy gradient with no zero in its low byte, so that lost samples stand out.
func slope(t testing.TB, p raster.Page, seed uint64) *raster.Page {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	return filled(t, p, func(plane, x, y int) uint64 { return uint64(1 + (x+2*y+9*plane)/3%240 + random.IntN(8)) })
}

func gray(width, height int) raster.Page { return raster.Page{Width: width, Height: height, Bits: 8} }

func encodePages(t testing.TB, o *Options, pages ...*raster.Page) []byte {
	t.Helper()
	return encodeTiled(t, 0, o, pages...)
}

// encodeTiled writes square tiles of a given side, so that a small
// file can have many. Zero leaves the choice to the Writer.
func encodeTiled(t testing.TB, side int, o *Options, pages ...*raster.Page) []byte {
	t.Helper()
	var file bytes.Buffer
	var err error
	w := tiledWriter(t, &file, side, o)
	for _, p := range pages {
		err = errors.Join(err, w.WritePage(p))
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func tiledWriter(t testing.TB, file io.Writer, side int, o *Options) *Writer {
	t.Helper()
	w, err := NewWriter(file, o)
	if err != nil {
		t.Fatal(err)
	}
	if side > 0 {
		w.headerFor = func(p *raster.Page, maxPixels int64) (*container.Header, error) {
			h, err := headerFor(p, maxPixels)
			if err == nil {
				h.TileWidth, h.TileHeight = min(p.Width, side), min(p.Height, side)
			}
			return h, err
		}
	}
	return w
}

// decodePages returns the pages that come before the end or an error.
func decodePages(r io.Reader, o *ReadOptions) (pages []*raster.Page, err error) {
	reader, err := NewReader(r, o)
	for err == nil {
		var page *raster.Page
		if page, err = reader.ReadPage(); err == nil {
			pages = append(pages, page)
		}
	}
	if err == io.EOF { //nolint:errorlint // a wrapped io.EOF would be a fault
		err = nil
	}
	return pages, err
}

func wantPages(t testing.TB, r io.Reader, o *ReadOptions, want ...*raster.Page) {
	t.Helper()
	got, err := decodePages(r, o)
	if err != nil || len(got) != len(want) {
		t.Fatalf("got %d pages and error %v; want %d pages", len(got), err, len(want))
	}
	for i := range want {
		if !reflect.DeepEqual(got[i], want[i]) {
			t.Fatalf("page %d of %d×%d differs", i+1, want[i].Width, want[i].Height)
		}
	}
}

func cropped(t testing.TB, p *raster.Page, r image.Rectangle) *raster.Page {
	t.Helper()
	part := *p
	part.Width, part.Height = r.Dx(), r.Dy()
	return filled(t, part, func(plane, x, y int) uint64 { return p.Planes[plane].At(r.Min.X+x, r.Min.Y+y) })
}

// pipe hides a reader's ability to seek.
func pipe(file []byte) io.Reader { return struct{ io.Reader }{bytes.NewReader(file)} }

// A storedPage is a page of a file, taken apart.
type storedPage struct {
	header *container.Header
	tiles  []container.Tile
}

func takeApart(t testing.TB, file []byte) (pages []storedPage) {
	t.Helper()
	r, err := container.NewReader(bytes.NewReader(file))
	for err == nil {
		var page storedPage
		if page.header, err = r.NextPage(0); err != nil {
			break
		}
		page.tiles = make([]container.Tile, page.header.Tiles())
		for i := 0; i < len(page.tiles) && err == nil; i++ {
			page.tiles[i], err = r.ReadTile(nil, i)
		}
		pages, err = append(pages, page), errors.Join(err, r.EndPage())
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return pages
}

// putTogether writes pages with valid checksums, whatever their tiles hold.
func putTogether(t testing.TB, pages []storedPage) []byte {
	t.Helper()
	var file bytes.Buffer
	w := container.NewWriter(&file)
	for _, page := range pages {
		prepared, err := container.Prepare(page.header, 1)
		err = errors.Join(err, w.BeginPage(prepared))
		for _, tile := range page.tiles {
			err = errors.Join(err, w.WriteTile(tile))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}
