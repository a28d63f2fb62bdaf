package codec

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func decompress(data []byte, p Params) ([]byte, error) {
	var d Decoder
	d.StartPage(p)
	row := make([]byte, p.RowBytes)
	if err := d.StartBlock(bytes.NewReader(data)); err != nil {
		return nil, err
	}
	if err := d.ReadRow(row); err != nil {
		return nil, err
	}
	return row, d.FinishBlock(0)
}

func checkRoundTrip(t *testing.T, e *Encoder, scheme Scheme, row []byte) []byte {
	t.Helper()
	p := Params{Scheme: scheme, RowBytes: len(row), Width: 8 * len(row)}
	code, err := e.Append(nil, row, p)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := decompress(code, p); err != nil || !bytes.Equal(got, row) {
		t.Fatalf("scheme %d: %d bytes come back changed (error %v)", scheme, len(row), err)
	}
	if int64(len(code))*p.MaxRatio() < int64(len(row)) {
		t.Errorf("scheme %d: %d bytes in %d pass MaxRatio", scheme, len(row), len(code))
	}
	return code
}

// The examples are those of TIFF 6.0, sections 9 and 13.
func TestSpecificationExamples(t *testing.T) {
	row := "\xaa\xaa\xaa\x80\x00\x2a\xaa\xaa\xaa\xaa\x80\x00\x2a\x22\xaa\xaa\xaa\xaa\xaa\xaa\xaa\xaa\xaa\xaa"
	if got := checkRoundTrip(t, new(Encoder), PackBits, []byte(row)); string(got) != "\xfe\xaa\x02\x80\x00\x2a\xfd\xaa\x03\x80\x00\x2a\x22\xf7\xaa" {
		t.Errorf("PackBits gives % x", got)
	}
	// The codes 256, 7, 258, 8, 8, 258, 6, 6 and 257, in nine bits each.
	want := []byte{0x80, 0x01, 0xe0, 0x40, 0x80, 0x44, 0x08, 0x0c, 0x06, 0x80, 0x80}
	if got := checkRoundTrip(t, new(Encoder), LZW, []byte{7, 7, 7, 8, 8, 7, 7, 6, 6}); !bytes.Equal(got, want) {
		t.Errorf("LZW gives % x, want % x", got, want)
	}
}

func TestBlankRowsStayWithinMaxRatio(t *testing.T) {
	for _, scheme := range []Scheme{None, PackBits, LZW, Deflate, ZSTD, FaxRLE, Group3} {
		checkRoundTrip(t, new(Encoder), scheme, make([]byte, 1<<20))
	}
}

// Wherever the data ends, the end code must have the width that the reader expects.
func TestLZWEndsAroundEachWidthChange(t *testing.T) {
	random, noise := rand.New(rand.NewPCG(1, 2)), make([]byte, 4300)
	for i := range noise {
		noise[i] = byte(random.Uint32())
	}
	var e Encoder
	var d Decoder
	for n := 1; n <= len(noise); n++ {
		if near := n % 256; near > 128 && near < 224 || n > 2000 && n < 3800 {
			continue // far from where the width changes
		}
		p := Params{Scheme: LZW, RowBytes: n}
		d.StartPage(p)
		var got bytes.Buffer
		if err := d.StartBlock(bytes.NewReader(checkRoundTrip(t, &e, LZW, noise[:n]))); err != nil {
			t.Fatal(err)
		}
		if _, err := got.ReadFrom(d.out); err != nil || got.Len() != n {
			t.Fatalf("%d bytes: read %d up to the end code (error %v)", n, got.Len(), err)
		}
	}
}

// FuzzPackBitsAndLZW takes its input both as PackBits code and as a row to compress.
func FuzzPackBitsAndLZW(f *testing.F) {
	f.Add([]byte("\xfe\xaa\x02\x80\x00\x2a\x80\x00\x01"), uint16(6))
	var e Encoder
	f.Fuzz(func(t *testing.T, data []byte, last uint16) {
		if row, err := decompress(data, Params{Scheme: PackBits, RowBytes: int(last) + 1}); err == nil {
			data = row
		}
		if len(data) > 0 {
			checkRoundTrip(t, &e, PackBits, data)
			checkRoundTrip(t, &e, LZW, data)
		}
	})
}
