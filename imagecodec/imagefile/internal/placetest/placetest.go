// Package placetest checks for tests that a file's samples lie where its reader says.
package placetest

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Result is what a reader says of a file.
type Result struct {
	Survey  locate.Survey // as it was after the first page
	Pages   []*raster.Page
	Located int // bytes of the file that lie in places
	Wrong   int // plain bytes that differ from what the places describe, or that only one of them has
}

// Read compares each place with its page, which storedForm gives the form that the places refer to.
func Read(t testing.TB, file []byte, r locate.Reader, storedForm func(*raster.Page) *raster.Page) (result Result) {
	t.Helper()
	for {
		page, err := r.ReadPage()
		if errors.Is(err, io.EOF) {
			return result
		}
		if err != nil {
			t.Fatal(err)
		}
		if result.Pages = append(result.Pages, page); len(result.Pages) == 1 {
			result.Survey = r.Survey()
		}
		stored := storedForm(page)
		for _, place := range r.Places() {
			result.Located += int(place.Length)
			if got := plainBytes(t, file, place); len(place.Samples) > 0 {
				result.Wrong += differences(got, describedBytes(t, stored, place))
			}
		}
	}
}

func plainBytes(t testing.TB, file []byte, place locate.Place) []byte {
	t.Helper()
	data := file[place.Offset:][:place.Length]
	for _, stage := range place.Stages {
		var plain bytes.Buffer
		if _, err := rebuild.Unpack(stage, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), &plain, 1<<30); err != nil {
			t.Fatalf("the place at %d: %v", place.Offset, err)
		}
		data = plain.Bytes()
	}
	return data
}

func describedBytes(t testing.TB, page *raster.Page, place locate.Place) (data []byte) {
	t.Helper()
	var src locate.Source
	for _, s := range place.Samples {
		if err := src.Open(s, page); err != nil {
			t.Fatalf("%+v: %v", s, err)
		}
		for src.Left() > 0 {
			data = append(data, src.Next(src.Left())...)
		}
	}
	return data
}

func differences(a, b []byte) int {
	count := max(len(a), len(b))
	for i := range min(len(a), len(b)) {
		if a[i] == b[i] {
			count--
		}
	}
	return count
}
