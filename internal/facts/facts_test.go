package facts

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/wording"
)

func TestTextOfMedicalHeadersIsNeverShown(t *testing.T) {
	for source, shown := range map[raster.Format]bool{raster.TIFF: true, raster.DICOM: false, raster.NIfTI: false} {
		page := raster.FromImage(image.NewGray(image.Rect(0, 0, 3, 2)))
		page.Metadata = raster.Metadata{Source: source, Entries: []raster.Entry{{Name: "header", Data: []byte("Patient name here")}}}
		array := &raster.Array{Shape: []int64{2, 3}, Bits: 8, Fortran: true}
		var hfi, line bytes.Buffer
		w, err := imagecodec.NewWriter(&hfi, &imagecodec.Options{Original: &raster.Original{Source: source, Array: array}})
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(w.WritePage(page), w.Close()); err != nil {
			t.Fatal(err)
		}
		file, err := Read("a.hfi", convert.InputAt(bytes.NewReader(hfi.Bytes()), int64(hfi.Len())))
		if err := cmp.Or(err, wording.WriteJSONLine(&line, file)); err != nil {
			t.Fatal(err)
		}
		text := file.Text()
		if strings.Contains(text, "Patient") != shown || strings.Contains(line.String(), "Patient") != shown ||
			!strings.Contains(text, "original: "+source.String()) || !strings.Contains(text, "shape: 3 x 2") {
			t.Errorf("from %v: %s%s", source, text, &line)
		}
	}
}
