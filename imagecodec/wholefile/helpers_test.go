package wholefile_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
)

func pack(file []byte, o *wholefile.PackOptions) ([]byte, wholefile.Packed, error) {
	var hfi bytes.Buffer
	packed, err := wholefile.Pack(&hfi, bytes.NewReader(file), int64(len(file)), o)
	return hfi.Bytes(), packed, err
}

// unpack reads as from a pipe.
func unpack(hfi []byte) ([]byte, error) {
	var file bytes.Buffer
	_, err := wholefile.Unpack(&file, struct{ io.Reader }{bytes.NewReader(hfi)}, nil)
	return file.Bytes(), err
}

// roundTrip checks that an exact file comes back, and that one without pages has hardly grown.
func roundTrip(t testing.TB, file []byte, o *wholefile.PackOptions) ([]byte, wholefile.Packed) {
	t.Helper()
	hfi, packed, err := pack(file, o)
	if err != nil {
		t.Fatal(err)
	}
	back, err := unpack(hfi)
	if err != nil {
		t.Fatal(err)
	}
	if packed.Original.Grade == raster.ExactBytes && !bytes.Equal(back, file) {
		t.Fatalf("%d bytes came back as %d others", len(file), len(back))
	}
	if packed.Pages == 0 && len(hfi) > len(file)+len(file)/1000+100 {
		t.Errorf("%d bytes that are kept as they are grew to %d", len(file), len(hfi))
	}
	return hfi, packed
}

func noise(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(data)
	return data
}
