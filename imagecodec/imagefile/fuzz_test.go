package imagefile_test

import (
	"bytes"
	"errors"
	"image"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const fuzzMaxPixels = 1 << 14

func isError[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// checkAnyFile checks that a file is refused with one of the package's errors,
// or else survives being written back and converted.
func checkAnyFile(t *testing.T, file []byte) {
	pages, _, err := readFile(file, fuzzMaxPixels)
	if err != nil {
		if !isError[raster.FormatError](err) && !isError[raster.UnsupportedError](err) && !isError[raster.LimitError](err) {
			t.Fatalf("error of type %T: %v", err, err)
		}
		return
	}
	checkPacking(t, file, len(pages))
	_, own := imagefile.OriginalFormat(pages[0])
	for _, extension := range []string{own, [...]string{".png", ".bmp", ".pnm", ".tif"}[len(file)%4]} {
		written, _, err := writeFile(extension, pages...)
		if extension != own && isError[raster.UnsupportedError](err) {
			continue
		}
		if err != nil {
			t.Fatalf("writing %s: %v", extension, err)
		}
		back, _, err := readFile(written, fuzzMaxPixels)
		rounded := extension == ".bmp" && extension != own // which has no 16 bits to scale odd depths to
		if err != nil || !rounded && !slices.EqualFunc(pages, back, raster.SamePixels) {
			t.Fatalf("the picture changed in %s (error %v)", extension, err)
		}
	}
}

// checkPacking checks that a file that can be read has as many pages for packing, and places that fit them.
func checkPacking(t *testing.T, file []byte, pages int) {
	r, _, err := locate.Open(bytes.NewReader(file), int64(len(file)), fuzzMaxPixels, nil)
	mustSucceed(err)
	for range pages {
		stored := locate.StoredForm(must(r.ReadPage()))
		for _, place := range r.Places() {
			for _, s := range place.Samples {
				if err := new(locate.Source).Open(s, stored); err != nil || place.Offset+place.Length > int64(len(file)) {
					t.Fatalf("%+v: %v", place, err)
				}
			}
		}
	}
}

func FuzzPNG(f *testing.F) {
	for i, form := range pngForms {
		f.Add(joinChunks(randomPNG(form, 5, 4, byte(i%2))...), true)
	}
	for _, chunks := range annotatedPNGs() {
		f.Add(joinChunks(chunks...), false)
	}
	// The CRCs are repaired, and the image data may be given before deflating, so that changes get past the checksums.
	f.Fuzz(func(t *testing.T, file []byte, deflateData bool) {
		if deflateData {
			checkAnyFile(t, deflateImageData(splitChunks(file)))
			return
		}
		checkAnyFile(t, file)
		if repaired := joinChunks(splitChunks(file)...); !slices.Equal(repaired, file) {
			checkAnyFile(t, repaired)
		}
	})
}

func FuzzBMP(f *testing.F) {
	for _, c := range bmpCases {
		f.Add(c.file.build())
	}
	f.Fuzz(checkAnyFile)
}

func FuzzPNM(f *testing.F) {
	for _, c := range pnmCases {
		f.Add([]byte(c.file))
	}
	f.Add([]byte(severalImages))
	f.Fuzz(checkAnyFile)
}

func FuzzJPEGAndGIF(f *testing.F) {
	f.Add(buildGIF(1))
	f.Add(buildJPEG(image.NewGray(image.Rect(0, 0, 9, 9)), "\xe1Exif\x00\x00"+exifWithOrientation(6), "\xfetext"))
	f.Add(buildJPEG(image.NewRGBA(image.Rect(0, 0, 9, 9)), "\xe2ICC_PROFILE\x00\x01\x01"+string(iccProfile("RGB ")[:40])))
	f.Fuzz(checkAnyFile)
}
