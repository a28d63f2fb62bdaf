package classic

import (
	"bytes"
	"compress/flate"
	"flag"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

var pictureFolder = flag.String("pictures", "", "benchmark on the gray PNG files in this folder")

// pictures returns the files of -pictures, or else the named shared images.
func pictures(t testing.TB, names ...string) (paths []string) {
	if *pictureFolder != "" {
		if paths, _ = filepath.Glob(filepath.Join(*pictureFolder, "*.png")); paths == nil {
			t.Fatalf("no PNG file is in %s", *pictureFolder)
		}
		return paths
	}
	for _, name := range names {
		paths = append(paths, testenv.Shared(t, "corpus", name+".png"))
	}
	return paths
}

// readTile returns up to a megapixel of a picture.
func readTile(t testing.TB, path string) raster.Plane {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	m, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	plane := raster.FromImage(m).Planes[0]
	return plane.Sub(image.Rect(0, 0, min(plane.Width, 1024), min(plane.Height, 1024)))
}

func reportTimePerPixel(b *testing.B, tile raster.Plane) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*tile.Width*tile.Height), "ns/pixel")
}

func benchmarkDecode(b *testing.B, tile raster.Plane, p Params) {
	payload, out := roundTrip(b, tile, p), raster.NewPlane(tile.Width, tile.Height, tile.BytesPerSample)
	for b.Loop() {
		if err := Decode(p.Coder, out, payload); err != nil {
			b.Fatal(err)
		}
	}
	reportTimePerPixel(b, tile)
	b.ReportMetric(8*float64(len(payload))/float64(tile.Width*tile.Height), "bits/pixel")
}

// BenchmarkCoders runs every coder on a photo. 1000 ns/pixel is a second a megapixel.
func BenchmarkCoders(b *testing.B) {
	tile := readTile(b, pictures(b, "photo/kodim05")[0])
	for _, p := range variants {
		for _, p.Predictor = range []Predictor{None, MED} {
			b.Run(label(p)+"/encode", func(b *testing.B) {
				for b.Loop() {
					encode(b, tile, p)
				}
				reportTimePerPixel(b, tile)
			})
			b.Run(label(p)+"/decode", func(b *testing.B) { benchmarkDecode(b, tile, p) })
		}
	}
}

// BenchmarkAgainstFlate decodes the same samples with static Huffman and with
// compress/flate in its Huffman-only mode.
func BenchmarkAgainstFlate(b *testing.B) {
	for _, path := range pictures(b, "photo/kodim05", "photo/clic_100a02c2", "medical16/wg04_ct1", "screen/gb82_graph") {
		tile, name := readTile(b, path), filepath.Base(path)
		b.Run(name+"/flate", func(b *testing.B) { benchmarkFlate(b, tile) })
		for _, p := range []Params{{Coder: Huffman}, {Coder: Huffman, Predictor: MED}, {Coder: Huffman, Order: 1}} {
			b.Run(name+"/"+label(p), func(b *testing.B) { benchmarkDecode(b, tile, p) })
		}
	}
}

func benchmarkFlate(b *testing.B, tile raster.Plane) {
	var samples []byte
	for y := range tile.Height {
		samples = append(samples, tile.Row(y)...)
	}
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.HuffmanOnly) // fails only on an invalid level
	if _, err := w.Write(samples); err != nil || w.Close() != nil {
		b.Fatal("flate failed to compress")
	}
	for b.Loop() {
		if _, err := io.ReadFull(flate.NewReader(bytes.NewReader(packed.Bytes())), samples); err != nil {
			b.Fatal(err)
		}
	}
	reportTimePerPixel(b, tile)
}
