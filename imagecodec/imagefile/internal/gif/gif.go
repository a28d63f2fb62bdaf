// Package gif reads still GIF files: the indices through imaging, and the
// palette and extensions that it changes or passes over.
package gif

import (
	"bytes"
	"errors"
	"image"

	"github.com/disintegration/imaging"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// maxPixelsPerByte is the best that GIF's LZW can do: 4096 pixels in 12 bits.
	maxPixelsPerByte = 4096 * 8 / 12.0

	// The frame need not fill the canvas, so a file may be short by this many
	// bytes of LZW codes: about 16 megapixels.
	canvasAllowance = 6 << 10
)

// Decode reads a file that starts with "GIF8".
func Decode(f *source.File) (*raster.Page, error) {
	data, err := f.Bytes(0, f.Size)
	if err != nil {
		return nil, err
	}
	b := &blocks{file: f, rest: data, page: &raster.Page{Model: raster.Indexed, Bits: 8}, transparent: -1}
	if err := b.walk(); err != nil {
		return nil, err
	}
	p := b.page
	if err := f.Allocate(p, b.codeBytes+canvasAllowance, maxPixelsPerByte); err != nil {
		return nil, err
	}
	if err := source.Reserve(b.frameBytes); err != nil {
		return nil, err
	}
	m, err := imaging.Decode(bytes.NewReader(data))
	frame, paletted := m.(*image.Paletted)
	if errors.Is(err, image.ErrFormat) || err == nil && !paletted {
		return nil, f.Damaged("unknown version")
	}
	if err != nil {
		return nil, f.Damaged("%v", err)
	}
	b.paint(frame)
	return p, nil
}

// paint puts the frame on the canvas, which is transparent if the file has a transparent index.
func (b *blocks) paint(frame *image.Paletted) {
	p, canvas := b.page, b.page.Planes[0]
	if b.transparent >= 0 {
		for len(p.Palette) <= b.transparent {
			p.Palette = append(p.Palette, black)
		}
		p.Palette[b.transparent].A = 0
		for i := range canvas.Pix {
			canvas.Pix[i] = byte(b.transparent)
		}
	}
	for y := frame.Rect.Min.Y; y < frame.Rect.Max.Y; y++ {
		copy(canvas.Row(y)[frame.Rect.Min.X:frame.Rect.Max.X], frame.Pix[frame.PixOffset(frame.Rect.Min.X, y):])
	}
}
