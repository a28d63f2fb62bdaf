package study

import (
	"image"
	"math"

	"github.com/disintegration/imaging"

	"github.com/imghuff/imghuff/histogram"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/window"
)

// upright undoes each TIFF and Exif orientation.
var upright = map[uint8]func(image.Image) *image.NRGBA{
	2: imaging.FlipH, 3: imaging.Rotate180, 4: imaging.FlipV, 5: imaging.Transpose,
	6: imaging.Rotate270, 7: imaging.Transverse, 8: imaging.Rotate90,
}

// Preview returns the picture for the eye. Its contrast is stretched, as
// samples that use a small part of their range would look black.
func (p *Picture) Preview() image.Image {
	contrast := window.Auto(&p.gray)
	preview, plane := image.NewGray(image.Rect(0, 0, p.Width, p.Height)), p.gray.Planes[0]
	for i := range preview.Pix {
		preview.Pix[i] = contrast.Level(window.Number(&p.gray, plane.At(i%p.Width, i/p.Width)))
		if p.gray.Model == raster.WhiteIsZero {
			preview.Pix[i] ^= 0xff
		}
	}
	var shown image.Image = preview
	// A sky or a dark field has its detail just above black.
	const dark = 64
	if level := median(preview.Pix); level > 0 && level < dark {
		shown = imaging.AdjustGamma(preview, math.Log(float64(level)/255)/math.Log(dark/255.0))
	}
	if turn, ok := upright[p.gray.Metadata.Orientation]; ok {
		return turn(shown)
	}
	return shown
}

func median(levels []uint8) uint16 {
	bins, left := histogram.Of(levels), uint64(len(levels)/2)
	for ; left >= bins[0].Count; bins = bins[1:] {
		left -= bins[0].Count
	}
	return bins[0].Symbol
}
