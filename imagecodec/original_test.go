package imagecodec

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func originalOf(t *testing.T, file []byte) raster.Original {
	t.Helper()
	r, err := NewReader(pipe(file), nil)
	if err != nil {
		t.Fatal(err)
	}
	return r.Original()
}

func TestTheOriginalComesBack(t *testing.T) {
	for _, want := range []raster.Original{
		{},
		exactTIFF,
		{Source: 201, ExtensionKnown: true, LengthKnown: true, Note: "naïve"},
		{Extension: ".nii.gz", ExtensionKnown: true, Grade: raster.ExactContent, Length: 1 << 50, LengthKnown: true},
		{Extension: ".", ExtensionKnown: true},
		{Array: &raster.Array{Shape: []int64{}, Bits: 8, Bool: true}},
		{Array: &raster.Array{Shape: []int64{1 << 40, 0, 3}, Type: raster.Float, Bits: 16, Fortran: true}},
		{Array: &raster.Array{Shape: slices.Repeat([]int64{1}, raster.MaxAxes), Bits: 64}},
	} {
		file := encodeParts(t, nil, want, 0, 0, part{page: slope(t, gray(1, 1), 1)})
		infos, _ := inspectAll(pipe(file))
		for _, got := range []raster.Original{originalOf(t, file), open(t, file).Original(), infos[0].Original} {
			if !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
		}
	}
}

func TestAHarmfulExtensionIsUnknown(t *testing.T) {
	for _, extension := range []string{"tif", "./a", `.a\b`, "..", ".a:b", ".a\x00", ".\x1b[2J", ".\u009b", ".\xff", "." + strings.Repeat("a", 64)} {
		written := encodeParts(t, nil, raster.Original{Extension: extension, ExtensionKnown: true}, 0, 0)
		// A stranger's file has it all the same.
		forged := forgedRecord(0x72, slices.Concat([]byte{0, 0, byte(32 + len(extension))}, []byte(extension)))
		forged = withChecksumsRepaired(slices.Concat(written[:signatureBytes], forged, written[len(written)-5:]))
		for _, file := range [][]byte{written, forged} {
			if got := originalOf(t, file); got != (raster.Original{}) {
				t.Errorf("%q comes back as %+v", extension, got)
			}
		}
	}
}

func TestANoteIsShortPlainText(t *testing.T) {
	got := originalOf(t, encodeParts(t, nil, raster.Original{Note: "a\x1b" + strings.Repeat("é", 200)}, 0, 0)).Note
	if want := "a " + strings.Repeat("é", 126); got != want {
		t.Errorf("got %q", got)
	}
}

func TestPagesMustMakeUpTheArray(t *testing.T) {
	page := slope(t, raster.Page{Width: 4, Height: 2, Bits: 8, Model: raster.RGB}, 1)
	for name, c := range map[string]struct {
		array raster.Array
		pages int
		valid bool
	}{
		"a stack":        {raster.Array{Shape: []int64{2, 2, 4, 3}, Bits: 8}, 2, true},
		"other axes":     {raster.Array{Shape: []int64{48}, Bits: 8}, 2, true},
		"no elements":    {raster.Array{Shape: []int64{5, 0}, Bits: 32}, 0, true},
		"a page too few": {raster.Array{Shape: []int64{48}, Bits: 8}, 1, false},
		"no page":        {raster.Array{Bits: 8}, 0, false},
		"another type":   {raster.Array{Shape: []int64{24}, Type: raster.Signed, Bits: 8}, 1, false},
		"no depth":       {raster.Array{Shape: []int64{0}}, 0, false},
		"negative":       {raster.Array{Shape: []int64{-1, -24}, Bits: 8}, 1, false},
		"overflow":       {raster.Array{Shape: []int64{1 << 32, 1 << 32}, Bits: 8}, 0, false},
		"too many axes":  {raster.Array{Shape: make([]int64, raster.MaxAxes+1), Bits: 8}, 0, false},
	} {
		var file bytes.Buffer
		w := tiledWriter(t, &file, 0, &Options{Original: &raster.Original{Array: &c.array}})
		for range c.pages {
			_ = w.WritePage(page) // Close returns the error again
		}
		if err := w.Close(); (err == nil) != c.valid {
			t.Errorf("%s: got error %v", name, err)
		} else if c.valid && open(t, file.Bytes()).Pages() != c.pages {
			t.Errorf("%s: the pages are not all there", name)
		}
	}
	if _, err := NewWriter(io.Discard, &Options{Original: &exactTIFF}); err == nil {
		t.Error("a file without a recipe may claim to be exact")
	}
}

// forgedRecord returns a short record without a valid checksum.
func forgedRecord(typ byte, body []byte) []byte {
	return slices.Concat([]byte{typ, byte(len(body))}, body, make([]byte, 4))
}

func TestRecordsAndFlagsOfLaterVersions(t *testing.T) {
	parts := fullParts(t, 1)
	records := splitRecords(encodeParts(t, nil, exactTIFF, 6, 0, parts...))
	for i := 2; i < len(records); i++ {
		with := func(typ byte) []byte {
			return withChecksumsRepaired(bytes.Join(slices.Insert(slices.Clone(records), i, forgedRecord(typ, []byte("news"))), nil))
		}
		for _, optional := range []byte{0x40, 0x4F, 0x53, 0x5F} {
			if got, err := decodeParts(pipe(with(optional)), nil); err != nil || !reflect.DeepEqual(got, parts) {
				t.Fatalf("type %#x as record %d: got error %v", optional, i, err)
			}
			wantPages(t, bytes.NewReader(with(optional)), &ReadOptions{Salvage: func(d Damage) { t.Errorf("reported: %v", d) }}, pagesOf(parts)...)
		}
		for _, required := range []byte{0x60, 0x67, 0x68, 0x6F} {
			for _, o := range []*ReadOptions{nil, {Salvage: func(Damage) {}}} {
				if _, err := decodePages(bytes.NewReader(with(required)), o); !errors.Is(err, ErrTooNew) {
					t.Fatalf("type %#x as record %d: got error %v", required, i, err)
				}
			}
		}
	}
	for name, record := range map[string][]byte{
		"a file flag":      forgedRecord(0x72, []byte{0x80, 4, 0, 0}),
		"a grade":          forgedRecord(0x72, []byte{3, 0, 0}),
		"a page flag":      forgedRecord(0x70, []byte{1, 1, 0, 0x88, 0, 8}),
		"a way of packing": forgedRecord(0x70, []byte{1, 1, 0, 8, 0, 4}),
	} {
		if _, err := decodePages(pipe(withChecksumsRepaired(slices.Concat(records[0], record))), nil); !errors.Is(err, ErrTooNew) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
}
