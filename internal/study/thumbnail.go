package study

import (
	"image"
	"math"
	"slices"

	"github.com/disintegration/imaging"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// upright undoes each TIFF and Exif orientation.
var upright = map[uint8]func(image.Image) *image.NRGBA{
	2: imaging.FlipH, 3: imaging.Rotate180, 4: imaging.FlipV, 5: imaging.Transpose,
	6: imaging.Rotate270, 7: imaging.Transverse, 8: imaging.Rotate90,
}

// Preview returns the picture for the eye. Its contrast is stretched, as
// samples that use a small part of their range would look black.
func (p *Picture) Preview() image.Image {
	low, high := p.window()
	preview, plane := image.NewGray(image.Rect(0, 0, p.Width, p.Height)), p.gray.Planes[0]
	for i := range preview.Pix {
		// Halves cannot overflow. NaN stays black.
		if level := (p.number(plane.At(i%p.Width, i/p.Width))/2 - low/2) / (high/2 - low/2); level > 0 {
			preview.Pix[i] = uint8(255 * min(level, 1))
		}
		if p.gray.Model == raster.WhiteIsZero {
			preview.Pix[i] ^= 0xff
		}
	}
	if turn, ok := upright[p.gray.Metadata.Orientation]; ok {
		return turn(preview)
	}
	return preview
}

// window returns the values to show as black and white. It leaves out the
// darkest and brightest few, such as stars, unless they are all there is to see.
func (p *Picture) window() (low, high float64) {
	const looked, tailShare = 1 << 18, 200
	var values []float64
	for i := 0; i < p.Pixels; i += p.Pixels/looked | 1 {
		if v := p.number(p.gray.Planes[0].At(i%p.Width, i/p.Width)); !math.IsNaN(v) && !math.IsInf(v, 0) {
			values = append(values, v)
		}
	}
	slices.Sort(values)
	for _, tail := range []int{len(values) / tailShare, 0} {
		if len(values) > 0 && values[tail] < values[len(values)-1-tail] {
			return values[tail], values[len(values)-1-tail]
		}
	}
	return 0, math.Exp2(float64(p.Bits)) - 1
}
