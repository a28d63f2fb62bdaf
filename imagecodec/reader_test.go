package imagecodec

import (
	"bytes"
	"errors"
	"image"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func TestRegions(t *testing.T) {
	page := slope(t, gray(50, 40), 1)
	file := encodeTiled(t, 16, nil, page)
	random := seeded()
	for range 200 {
		x, y := random.IntN(50), random.IntN(40)
		region := image.Rect(x, y, x+1+random.IntN(50-x), y+1+random.IntN(40-y))
		want, _ := cropped(t, page, region).Image()
		for _, r := range []io.Reader{bytes.NewReader(file), pipe(file)} {
			if got, err := DecodeRegion(r, region); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("region %v differs; error %v", region, err)
			}
		}
	}
	for _, region := range []image.Rectangle{{}, image.Rect(3, 3, 3, 9), image.Rect(-1, 0, 5, 5), image.Rect(45, 0, 51, 5)} {
		if _, err := DecodeRegion(bytes.NewReader(file), region); err == nil {
			t.Errorf("region %v was accepted", region)
		}
	}
}

func TestOnePage(t *testing.T) {
	pages := describedPages(t)
	file := encodeTiled(t, 4, nil, pages...)
	for i, page := range pages {
		wantPages(t, bytes.NewReader(file), &ReadOptions{Page: i + 1}, page)
		wantPages(t, pipe(file), &ReadOptions{Page: i + 1}, page)
	}
	if _, err := decodePages(pipe(file), &ReadOptions{Page: 4}); err == nil || !strings.Contains(err.Error(), "the last is page 3") {
		t.Errorf("page 4 of 3: got error %v", err)
	}
}

type countingReader struct {
	io.ReadSeeker
	read int
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.ReadSeeker.Read(p)
	c.read += n
	return n, err
}

func TestSeekableInputIsReadOnlyWhereNeeded(t *testing.T) {
	random := seeded()
	page := filled(t, gray(900, 600), func(_, _, _ int) uint64 { return random.Uint64() })
	file := encodeTiled(t, 300, nil, page, page)
	const tile, headers = 300 * 300, 20000
	for name, c := range map[string]struct {
		read func(io.Reader) error
		most int
	}{
		"region": {func(r io.Reader) error { _, err := DecodeRegion(r, image.Rect(700, 400, 800, 500)); return err }, tile},
		"page":   {func(r io.Reader) error { _, err := decodePages(r, &ReadOptions{Page: 2}); return err }, 6 * tile},
		"config": {func(r io.Reader) error { _, err := DecodeConfig(r); return err }, 0},
		"info":   {func(r io.Reader) error { _, err := inspectAll(r); return err }, 0},
	} {
		r := &countingReader{ReadSeeker: bytes.NewReader(file)}
		if err := c.read(r); err != nil || r.read > c.most+headers {
			t.Errorf("%s: read %d of %d bytes; error %v", name, r.read, len(file), err)
		}
	}
}

func inspectAll(r io.Reader) (pages []PageInfo, err error) {
	for page, err := range Inspect(r) {
		if err != nil {
			return pages, err
		}
		pages = append(pages, page)
	}
	return pages, nil
}

func TestInspect(t *testing.T) {
	pages := describedPages(t)
	file := encodeTiled(t, 4, &Options{Coder: Huffman}, pages...)
	infos, err := inspectAll(pipe(file))
	if err != nil || len(infos) != len(pages) {
		t.Fatalf("got %d pages and error %v", len(infos), err)
	}
	for i, stored := range takeApart(t, file) {
		want := PageInfo{Version: 2, Page: *pages[i], TileWidth: 4, TileHeight: 4, Coders: []CoderUse{{Coder: Huffman}}}
		want.Page.Planes = nil
		for _, tile := range stored.tiles {
			want.Coders[0].Tiles++
			want.Coders[0].Bytes += int64(len(tile.Payload))
		}
		if !reflect.DeepEqual(infos[i], want) {
			t.Errorf("page %d: got %+v, want %+v", i+1, infos[i], want)
		}
	}
}

func TestPixelLimit(t *testing.T) {
	page := slope(t, gray(20, 10), 1)
	file := encodePages(t, nil, page)
	wantPages(t, pipe(file), &ReadOptions{MaxPixels: 200}, page)
	if _, err := decodePages(pipe(file), &ReadOptions{MaxPixels: 199}); !errors.As(err, new(raster.LimitError)) {
		t.Errorf("got error %v", err)
	}
	region := image.Rect(5, 5, 10, 10)
	wantPages(t, pipe(file), &ReadOptions{MaxPixels: 25, Region: region}, cropped(t, page, region))

	huge := takeApart(t, file)
	huge[0].header.Page.Width, huge[0].header.Page.Height, huge[0].header.TileWidth, huge[0].header.TileHeight = 1e5, 1e5, 1000, 1000
	if _, err := Decode(pipe(putTogether(t, huge))); !errors.As(err, new(raster.LimitError)) {
		t.Errorf("ten gigapixels: got error %v", err)
	}
}

func TestReadErrorsAreReturned(t *testing.T) {
	pages := describedPages(t)
	file := encodeTiled(t, 4, nil, pages...)
	wantPages(t, iotest.OneByteReader(pipe(file)), nil, pages...)
	failure := errors.New("input/output error")
	for n := range len(file) + 1 {
		if _, err := decodePages(io.MultiReader(pipe(file[:n]), iotest.ErrReader(failure)), nil); !errors.Is(err, failure) {
			t.Fatalf("after %d bytes: got error %v", n, err)
		}
	}
}
