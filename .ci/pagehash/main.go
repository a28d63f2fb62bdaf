// Pagehash prints a hash of the pages in each .hfi file, with their metadata.
// It uses only what the release has, so that it builds against that too.
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/imghuff/imghuff/imagecodec"
)

func main() {
	for _, name := range os.Args[1:] {
		sum, err := hashPages(name)
		if err != nil {
			log.Fatalf("%s: %v", name, err)
		}
		fmt.Printf("%x %s\n", sum, name)
	}
}

func hashPages(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	pages, err := imagecodec.NewReader(file, nil)
	if err != nil {
		return nil, err
	}
	hash := sha256.New()
	for {
		p, err := pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return hash.Sum(nil), nil
		}
		if err != nil {
			return nil, err
		}
		m := p.Metadata
		fmt.Fprintf(hash, "%d %d %d %d %d %d %d %d %d\n", p.Width, p.Height, p.Type, p.Bits, p.MaxValue, p.Model, p.Palette, p.Extras, p.TransparentKey)
		fmt.Fprintf(hash, "%d %d %d %x %x\n", m.Source, m.Orientation, m.Resolution, m.ICCProfile, m.Entries)
		for _, plane := range p.Planes {
			for y := range plane.Height {
				hash.Write(plane.Row(y))
			}
		}
	}
}
