package tiff

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func isClear(err error) bool {
	_, format := errors.AsType[raster.FormatError](err)
	_, unsupported := errors.AsType[raster.UnsupportedError](err)
	_, limit := errors.AsType[raster.LimitError](err)
	return format || unsupported || limit
}

// FuzzReader checks that whatever is read can be written and read again.
func FuzzReader(f *testing.F) {
	for _, form := range forms {
		f.Add(form.file)
	}
	for seed := range uint64(100) {
		if file := write(f, randomPage(seed)); len(file) < 1000 {
			f.Add(file)
		}
	}
	f.Add(write(f, imageJStack(0)...))
	f.Fuzz(func(t *testing.T, file []byte) {
		const maxPixels = 1 << 14
		pages, _, err := tryRead(file, maxPixels)
		if err != nil {
			if !isClear(err) {
				t.Fatalf("an error of no known kind: %v", err)
			}
			return
		}
		checkSamePictures(t, read(t, write(t, pages...)), pages)
		checkSamePictures(t, read(t, write(t, pages[0])), pages[:1])
	})
}

// FuzzEntries gives the writer entries such as a forged .hfi file could hold.
func FuzzEntries(f *testing.F) {
	for seed := range uint64(30) {
		f.Add(seed, randomPage(seed).Metadata.Entries[0].Data, "tiff:34665/1", []byte("\x00\x02text\x00"))
	}
	f.Add(uint64(0), imageJStack(oneDirectory)[0].Metadata.Entries[0].Data, "tiff:270", []byte("\x00\x02"+imageJText))
	f.Fuzz(func(t *testing.T, seed uint64, stored []byte, name string, data []byte) {
		page := randomPage(seed)
		page.Metadata.Entries = []raster.Entry{{Name: layoutEntry, Data: stored}, {Name: name, Data: data}}
		file, _, err := tryWrite(classicLimit, page)
		if err == nil {
			checkSamePictures(t, read(t, file)[:1], []*raster.Page{page})
		} else if !isClear(err) {
			t.Fatalf("an error of no known kind: %v", err)
		}
	})
}

// FuzzLocator checks that places lie in the file and fit their pages.
func FuzzLocator(f *testing.F) {
	for _, form := range forms {
		f.Add(form.file)
	}
	for seed := range uint64(100) {
		if file := write(f, randomPage(seed)); len(file) < 1000 {
			f.Add(file)
		}
	}
	f.Add(twoTruncatedSeries())
	f.Add(withDirectory(build(tags{330: 1100}, "abcd"), 1100, tags{273: dataAt}, 0))
	f.Fuzz(func(t *testing.T, file []byte) {
		src := &source.File{ReaderAt: bytes.NewReader(file), Size: int64(len(file)), MaxPixels: 1 << 14, Warn: func(string) {}, Packing: true}
		r, err := Open(src)
		for err == nil {
			var page *raster.Page
			src.Places, src.FindPlaces = nil, nil
			page, err = r.ReadPage()
			for _, place := range src.PagePlaces() {
				if place.Offset < 0 || place.Length < 0 || place.Offset+place.Length > src.Size {
					t.Fatalf("%d bytes at %d are not in the file", place.Length, place.Offset)
				}
				for _, s := range place.Samples {
					if !s.Palette && !s.Rect.Overlaps(locate.Whole(page)) && s.Rect.Min.Y != page.Height {
						t.Fatalf("%v is not on the page", s.Rect)
					}
				}
			}
		}
		if !errors.Is(err, io.EOF) && !isClear(err) {
			t.Fatalf("an error of no known kind: %v", err)
		}
	})
}
