package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// tags maps a tag to a value for build: an int or []int (as longs), a string,
// a typed value, or nil to leave the tag out.
type tags map[int]any

// typed is a value of any type, already little-endian.
type typed struct {
	kind  ifd.Type
	count int
	data  string
}

// dataAt is where build puts the data: after the directory, as ImageJ does.
const dataAt = 1024

// build makes a little-endian file of one directory without the package's
// help. The tags amend those of an 8-bit gray page of 2×2 in one strip.
func build(changes tags, data string) []byte {
	all := tags{256: 2, 257: 2, 258: 8, 262: 1, 273: dataAt, 279: len(data)}
	maps.Copy(all, changes)
	file := append([]byte("II*\x00\x08\x00\x00\x00"), buildDirectory(all, 8)...)
	return append(append(file, make([]byte, dataAt-len(file))...), data...)
}

// buildDirectory lists the tags in falling order, which readers must put up with.
func buildDirectory(all tags, at int) []byte {
	le := binary.LittleEndian
	maps.DeleteFunc(all, func(_ int, v any) bool { return v == nil })
	table, values := le.AppendUint16(nil, uint16(len(all))), []byte(nil)
	for _, tag := range slices.Backward(slices.Sorted(maps.Keys(all))) {
		v := typedValue(all[tag])
		table = le.AppendUint32(le.AppendUint16(le.AppendUint16(table, uint16(tag)), uint16(v.kind)), uint32(v.count))
		if len(v.data) <= 4 {
			table = append(table, (v.data + "\x00\x00\x00\x00")[:4]...)
		} else {
			table, values = le.AppendUint32(table, uint32(at+6+12*len(all)+len(values))), append(values, v.data...)
		}
	}
	return append(le.AppendUint32(table, 0), values...)
}

func typedValue(value any) typed {
	switch v := value.(type) {
	case int:
		return typedValue([]int{v})
	case []int:
		var data []byte
		for _, number := range v {
			data = binary.LittleEndian.AppendUint32(data, uint32(number))
		}
		return typed{ifd.Long, len(v), string(data)}
	case string:
		return typed{ifd.ASCII, len(v) + 1, v + "\x00"}
	}
	return value.(typed)
}

// link makes the directory of a file from build point to another.
func link(file []byte, next int) []byte {
	binary.LittleEndian.PutUint32(file[10+12*int(file[8]):], uint32(next))
	return file
}

func newReader(r io.ReaderAt, size, maxPixels int64, warn func(string)) (*Reader, error) {
	pages, err := Open(&source.File{ReaderAt: r, Size: size, Format: raster.TIFF, MaxPixels: maxPixels, Warn: warnOnce(warn)})
	reader, _ := pages.(*Reader)
	return reader, err
}

func tryRead(file []byte, maxPixels int64) (pages []*raster.Page, warnings string, err error) {
	r, err := newReader(bytes.NewReader(file), int64(len(file)), maxPixels, func(m string) { warnings += m + "\n" })
	for err == nil {
		var page *raster.Page
		if page, err = r.ReadPage(); err == nil {
			pages = append(pages, page)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return pages, warnings, err
}

func read(t testing.TB, file []byte) []*raster.Page {
	t.Helper()
	pages, _, err := tryRead(file, 0)
	check(t, err)
	return pages
}

func tryWrite(limit int64, pages ...*raster.Page) (file []byte, warnings string, err error) {
	var out bytes.Buffer
	w := NewWriter(&out, 2, func(m string) { warnings += m + "\n" })
	w.limit = limit
	for _, page := range pages {
		if err := w.WritePage(page); err != nil {
			return nil, warnings, err
		}
	}
	err = w.Close()
	return out.Bytes(), warnings, err
}

func write(t testing.TB, pages ...*raster.Page) []byte {
	t.Helper()
	file, _, err := tryWrite(classicLimit, pages...)
	check(t, err)
	return file
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkEqual[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// checkMentions requires an empty text if want is empty.
func checkMentions(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("got the message %q, want one with %q", got, want)
	}
}

func checkFails[E error](t testing.TB, err error, want string) {
	t.Helper()
	typedErr, ok := errors.AsType[E](err)
	if !ok {
		t.Fatalf("got the error %#v, want a %T with %q", err, typedErr, want)
	}
	checkMentions(t, err.Error(), want)
}

// checkSamePictures compares all but the metadata.
func checkSamePictures(t testing.TB, got, want []*raster.Page) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d pages, want %d", len(got), len(want))
	}
	for i := range got {
		a, b := *got[i], *want[i]
		a.Metadata, b.Metadata = raster.Metadata{}, raster.Metadata{}
		if !reflect.DeepEqual(a, b) {
			t.Errorf("page %d differs", i+1)
		}
	}
}

// samplesOf lists the samples of each plane of each page.
func samplesOf(pages ...*raster.Page) (planes [][]uint64) {
	for _, page := range pages {
		for _, plane := range page.Planes {
			var values []uint64
			for i := range plane.Width * plane.Height {
				values = append(values, plane.At(i%plane.Width, i/plane.Width))
			}
			planes = append(planes, values)
		}
	}
	return planes
}

// withNoise fills a page with runs of random samples, some repeating the row above.
func withNoise(page raster.Page, seed uint64) *raster.Page {
	random := rand.New(rand.NewPCG(seed, 1))
	for range page.PlaneCount() {
		plane := raster.NewPlane(page.Width, page.Height, page.BytesPerSample())
		var v uint64
		for i := range page.Width * page.Height {
			x, y := i%page.Width, i/page.Width
			if choice := random.IntN(4); choice == 0 {
				v = wrapped(random.Uint64(), page.Bits, page.Type == raster.Signed)
			} else if choice == 1 && y > 0 {
				v = plane.At(x, y-1)
			}
			plane.Set(x, y, v)
		}
		page.Planes = append(page.Planes, plane)
	}
	return &page
}

// storedAs makes the page look as if it had been read from a file with the layout and tags.
func storedAs(page *raster.Page, l layout, fields ...ifd.Field) *raster.Page {
	l.shape = shapeOf(page)
	l.state(tagPhotometric, tagExtraSamples)
	page.Metadata.Source = raster.TIFF
	page.Metadata.Entries = appendEntries([]raster.Entry{l.entry()}, entryPrefix, fields)
	return page
}

func ascii(tag ifd.Tag, s string) ifd.Field {
	return ifd.Field{Tag: tag, Type: ifd.ASCII, Data: []byte(s + "\x00")}
}

func layoutOf(t testing.TB, page *raster.Page) layout {
	t.Helper()
	l, err := parseLayout(page.Metadata.Entries[0].Data)
	check(t, err)
	return l
}

func tagsOf(t testing.TB, page *raster.Page) ifd.Directory {
	t.Helper()
	fields, err := parseEntries(page.Metadata.Entries)
	check(t, err)
	return fields
}
