package imagecodec

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func crc(seed uint32, data []byte) uint32 {
	return crc32.Update(seed, crc32.MakeTable(crc32.Castagnoli), data)
}

// withChecksumsRepaired computes every check in a file from the format's description.
func withChecksumsRepaired(file []byte) []byte {
	file = slices.Clone(file)
	records := splitRecords(file)
	fileSum := crc(0, file[:min(len(file), signatureBytes)])
	pageSum, chain := fileSum, uint32(0)
	for i := 1; i < len(records); i++ {
		record := records[i]
		stored := record[len(record)-4:]
		if isMark(record) {
			chain = crc(chain, record[:1])
			binary.LittleEndian.PutUint32(stored, chain)
			continue
		}
		seed := fileSum
		if typ := record[0] & 0x7F; typ < 0x50 || typ >= 0x60 && typ < 0x68 || typ == 0x71 {
			seed = pageSum
		}
		if _, head := recordSize(record, isVersion1(file)); head > 0 {
			binary.LittleEndian.PutUint16(record[head:], uint16(crc(seed, record[:head])))
		}
		sum := crc(seed, record[:len(record)-4])
		binary.LittleEndian.PutUint32(stored, sum)
		if chain = crc(chain, stored); isPage(record) {
			pageSum = sum
		}
	}
	return file
}

func TestChecksumsAreAsSpecified(t *testing.T) {
	file := encodeTiled(t, 4, nil, describedPages(t)...)
	blanked := slices.Clone(file)
	for _, record := range splitRecords(blanked)[1:] {
		clear(record[len(record)-4:])
	}
	if !bytes.Equal(withChecksumsRepaired(blanked), file) {
		t.Error("the checksums in a file are not those that the format describes")
	}
}

func addSeeds(f *testing.F) {
	deep := gray(40, 36)
	deep.Bits = 16
	stripes := filled(f, gray(70, 40), func(_, x, y int) uint64 { return uint64((x/3+y/5)%2) * 255 })
	repeats := filled(f, gray(64, 40), func(_, x, y int) uint64 { return uint64((x%16*37 + y%4*91) * 13) })
	flat := filled(f, gray(5, 5), func(_, _, _ int) uint64 { return 7 })
	for _, o := range everyCoder {
		f.Add(encodePages(f, &o, slope(f, gray(40, 36), 1)))
		f.Add(encodePages(f, &o, slope(f, deep, 2)))
		f.Add(encodePages(f, &o, stripes, repeats, flat))
	}
	f.Add(encodeTiled(f, 4, nil, describedPages(f)...))
	f.Add(encodeParts(f, nil, exactTIFF, 6, 1, fullParts(f, 1)...))
	f.Add(encodeParts(f, nil, raster.Original{Note: "why", Array: &raster.Array{Shape: []int64{2, 0}, Bits: 8}}, 0, 0,
		part{recipe: make([]byte, 999)}, part{recipe: make([]byte, 99999)}))
	f.Add(encodePages(f, nil, frames(f, gray(6, 5), 20, true)...))
	for _, name := range []string{"pages-tiny.hfi", "source-png.hfi"} {
		version1, err := os.ReadFile("testdata/golden/" + name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(version1)
	}
	f.Add(encodeTiled(f, 3, nil, slope(f, raster.Page{Width: 5, Height: 4, Bits: 32, Type: raster.Float}, 3)))
}

// FuzzDecode gets past the checksums by repairing them. Whatever decodes must
// encode again, and must decode alike in a region and when salvaged.
func FuzzDecode(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		const maxPixels = 1 << 13
		file := withChecksumsRepaired(data)
		_, inspectErr := inspectAll(pipe(file))
		pages, err := decodePages(pipe(file), &ReadOptions{MaxPixels: maxPixels, Threads: 1})
		_, _ = decodeParts(pipe(file), &ReadOptions{MaxPixels: maxPixels, Threads: 1}) // recipes may be malformed where the pixels are not
		var last *raster.Page
		opened, lastErr := Open(bytes.NewReader(file), int64(len(file)), &ReadOptions{MaxPixels: maxPixels, Threads: 1})
		if lastErr == nil {
			last, lastErr = opened.ReadPage(opened.Pages(), image.Rectangle{}, nil)
		}
		damaged := false
		salvaging := &ReadOptions{MaxPixels: maxPixels, Threads: 1, Salvage: func(Damage) { damaged = true }}
		if err != nil {
			if _, salvageErr := decodePages(bytes.NewReader(file), salvaging); salvageErr == nil && !damaged {
				t.Fatalf("salvaging reports nothing of: %v", err)
			}
			return
		}
		if wantPages(t, bytes.NewReader(file), salvaging, pages...); damaged || inspectErr != nil {
			t.Fatalf("the file decodes, but salvaging reports damage (%t) or Inspect fails (%v)", damaged, inspectErr)
		}
		// Reading in order does not hold the index to the records.
		if slices.ContainsFunc(splitRecords(file), func(r []byte) bool { return r[0]&0x7F == 0x52 }) {
			return
		}
		if !reflect.DeepEqual(last, pages[len(pages)-1]) {
			t.Fatalf("the last page differs with random access; error %v", lastErr)
		}
		first := pages[0]
		if m, err := first.Image(); err == nil {
			m.At(first.Width-1, first.Height-1)
		}
		region := image.Rect(first.Width/2, first.Height/2, first.Width, first.Height)
		wantPages(t, bytes.NewReader(file), &ReadOptions{Page: 1, Region: region}, cropped(t, first, region))
		encodePages(t, &Options{Effort: 1}, pages...)
	})
}
