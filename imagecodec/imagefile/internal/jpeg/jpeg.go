// Package jpeg reads JPEG files: the pixels through imaging, and the segments
// that it passes over.
package jpeg

import (
	"bytes"
	"image"

	"github.com/disintegration/imaging"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Signature starts every JPEG file.
const Signature = "\xff\xd8\xff"

// maxPixelsPerByte is the best that Huffman-coded JPEG can do: one bit for an 8×8 block.
const maxPixelsPerByte = 8 * 64

// Decode reads a file that starts with a start-of-image marker.
func Decode(f *source.File) (*raster.Page, error) {
	data, err := f.Bytes(0, f.Size)
	if err != nil {
		return nil, err
	}
	s := &segments{file: f, profile: map[byte][]byte{}}
	if err := s.walk(data); err != nil {
		return nil, err
	}
	if err := f.CheckBacked(&s.page, s.scanBytes, maxPixelsPerByte); err != nil {
		return nil, err
	}
	if err := source.Reserve(s.memory()); err != nil {
		return nil, err
	}
	m, err := imaging.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, s.explain(err)
	}
	p := toPage(m)
	p.Metadata = s.page.Metadata
	return p, nil
}

func toPage(m image.Image) *raster.Page {
	if _, gray := m.(*image.Gray); gray {
		return raster.FromImage(m)
	}
	p := raster.FromImage(imaging.Clone(m)) // exact, since the samples have 8 bits
	p.Planes, p.Extras = p.Planes[:3:3], nil
	return p
}
