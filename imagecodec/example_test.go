package imagecodec_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"log"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func ramp() *image.Gray {
	m := image.NewGray(image.Rect(0, 0, 256, 64))
	for i := range m.Pix {
		m.Pix[i] = byte(i)
	}
	return m
}

func Example() {
	var file bytes.Buffer
	if err := imagecodec.Encode(&file, ramp(), nil); err != nil {
		log.Fatal(err)
	}
	m, format, err := image.Decode(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %T of %v, %v\n", format, m, m.Bounds().Size(), m.At(200, 10))
	// Output: hfi: *image.Gray of (256,64), {200}
}

func ExampleDecodeRegion() {
	var file bytes.Buffer
	options := &imagecodec.Options{Coder: imagecodec.Huffman, Predictor: imagecodec.MED}
	if err := imagecodec.Encode(&file, ramp(), options); err != nil {
		log.Fatal(err)
	}
	m, err := imagecodec.DecodeRegion(bytes.NewReader(file.Bytes()), image.Rect(100, 20, 104, 21))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", m.(*image.Gray).Pix)
	// Output: [100 101 102 103]
}

// A file with several pages, odd depths or metadata goes through pages, and loses nothing.
func ExampleWriter() {
	pgm := []byte("P2 2 1 1000\n7 999\nP2 1 1 15\n3\n")
	in, err := imagefile.NewReader(bytes.NewReader(pgm), int64(len(pgm)), nil)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	out, err := imagecodec.NewWriter(&file, &imagecodec.Options{Effort: 3})
	if err != nil {
		log.Fatal(err)
	}
	if err := copyPages(out, in); err != nil {
		log.Fatal(err)
	}

	for info, err := range imagecodec.Inspect(&file) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d×%d, %d bits\n", info.Page.Width, info.Page.Height, info.Page.Bits)
	}
	// Output:
	// 2×1, 10 bits
	// 1×1, 4 bits
}

func copyPages(out raster.PageWriter, in raster.PageReader) error {
	for {
		page, err := in.ReadPage()
		if errors.Is(err, io.EOF) {
			return out.Close()
		}
		if err == nil {
			err = out.WritePage(page)
		}
		if err != nil {
			return err
		}
	}
}

func ExampleReader_salvage() {
	var file bytes.Buffer
	if err := imagecodec.Encode(&file, ramp(), nil); err != nil {
		log.Fatal(err)
	}
	damaged := file.Bytes()
	damaged[len(damaged)-10] ^= 1

	pages, err := imagecodec.NewReader(bytes.NewReader(damaged), &imagecodec.ReadOptions{
		Salvage: func(d imagecodec.Damage) { fmt.Println("page", d.Page, "lost", d.Lost) },
	})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := pages.ReadPage(); err != nil {
		log.Fatal(err)
	}
	// Output: page 1 lost (0,0)-(256,64)
}

func ExampleOpen() {
	// Two rows of a ramp, stored as an array of 2 × 16 × 16.
	var file bytes.Buffer
	original := &raster.Original{Array: &raster.Array{Shape: []int64{2, 16, 16}, Bits: 8}}
	if err := imagecodec.Encode(&file, ramp().SubImage(image.Rect(0, 0, 256, 2)), &imagecodec.Options{Original: original}); err != nil {
		log.Fatal(err)
	}

	f, err := imagecodec.Open(bytes.NewReader(file.Bytes()), int64(file.Len()), nil)
	if err != nil {
		log.Fatal(err)
	}
	samples := raster.NewPlane(4, 1, 1)
	if _, err := f.ReadPage(1, image.Rect(10, 0, 14, 1), []raster.Plane{samples}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d %d %d\n", f.Pages(), f.Original().Array.Shape, samples.Pix)
	// Output: 1 [2 16 16] [10 11 12 13]
}
