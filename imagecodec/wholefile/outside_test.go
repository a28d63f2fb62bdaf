package wholefile_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

// convert writes the pages of a .hfi file in another format.
func convert(t *testing.T, hfi []byte, format raster.Format, warn func(string)) []byte {
	t.Helper()
	r, err := imagecodec.NewReader(bytes.NewReader(hfi), nil)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	w, err := imagefile.NewWriter(&out, format, &imagefile.WriteOptions{Array: r.Original().Array, Warn: warn})
	for err == nil {
		var p *raster.Page
		if p, err = r.ReadPage(); err == nil {
			err = w.WritePage(p)
		}
	}
	if errors.Is(err, io.EOF) {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// splitNPY returns a .npy file's dictionary and its elements.
func splitNPY(file []byte) (string, []byte) {
	dictionary, elements, _ := bytes.Cut(file[10:], []byte("\n"))
	return strings.TrimSpace(string(dictionary)), elements
}

func TestInstrumentFilesGiveWhatTheirLibrariesRead(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs Python and DCMTK")
	}
	python, folder := testenv.Python(t, "astropy", "mrcfile", "nibabel", "pydicom"), t.TempDir()
	testenv.Tool(t, "dcmconv")
	if out, err := exec.Command(python, "testdata/instruments.py", folder, testenv.Shared(t, "originals")).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	wanted, _ := filepath.Glob(filepath.Join(folder, "*.want"))
	if len(wanted) < 200 {
		t.Fatalf("only %d files were made", len(wanted))
	}
	for _, path := range wanted {
		name := strings.TrimSuffix(path, ".want")
		t.Run(filepath.Base(name), func(t *testing.T) {
			file, _ := os.ReadFile(name)
			want, _ := os.ReadFile(path)
			hfi, packed := roundTrip(t, file, nil)
			if grade := packed.Original.Grade; grade == raster.PixelsOnly || grade == raster.ExactContent && !strings.HasSuffix(name, ".gz") {
				t.Errorf("the grade is %d", grade)
			}
			gotHeader, got := splitNPY(convert(t, hfi, raster.NPY, nil))
			wantHeader, want := splitNPY(want)
			if gotHeader != wantHeader || !bytes.Equal(got, want) {
				t.Errorf("got %s, want %s; equal elements: %v", gotHeader, wantHeader, bytes.Equal(got, want))
			}
			// A wrong layout would have the samples stored twice.
			pixels, _, _ := pack(convert(t, hfi, raster.NPY, nil), nil)
			if header := max(len(file)-len(want), 1500); len(hfi) > len(pixels)*11/10+header {
				t.Errorf("%d bytes, where the samples alone take %d", len(hfi), len(pixels))
			}
		})
	}
}
