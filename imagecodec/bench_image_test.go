package imagecodec_test

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	_ "image/png"
	"os"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
)

var benchmarkImage = flag.String("image", "../samples/photo.png", "the PNG or .hfi `file` that BenchmarkImage codes")

// BenchmarkImage needs no cgo, so it also serves to count instructions under an emulator.
func BenchmarkImage(b *testing.B) {
	data, err := os.ReadFile(*benchmarkImage)
	if err != nil {
		b.Fatal(err)
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		b.Fatal(err)
	}
	pixels := picture.Bounds().Dx() * picture.Bounds().Dy()
	for effort := 1; effort <= 3; effort++ {
		var file bytes.Buffer
		encode := func(b *testing.B) {
			file.Reset()
			if err := imagecodec.Encode(&file, picture, &imagecodec.Options{Effort: effort}); err != nil {
				b.Fatal(err)
			}
		}
		b.Run(fmt.Sprint("encode-", effort), func(b *testing.B) {
			for b.Loop() {
				encode(b)
			}
			b.ReportMetric(float64(pixels), "pixels/op")
		})
		b.Run(fmt.Sprint("decode-", effort), func(b *testing.B) {
			encode(b)
			for b.Loop() {
				if _, err := imagecodec.Decode(bytes.NewReader(file.Bytes())); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(pixels), "pixels/op")
		})
	}
}
