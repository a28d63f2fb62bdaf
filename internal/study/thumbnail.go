package study

import (
	"image"
	"slices"

	"github.com/disintegration/imaging"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// upright undoes each TIFF and Exif orientation.
var upright = map[uint8]func(image.Image) *image.NRGBA{
	2: imaging.FlipH, 3: imaging.Rotate180, 4: imaging.FlipV, 5: imaging.Transpose,
	6: imaging.Rotate270, 7: imaging.Transverse, 8: imaging.Rotate90,
}

// Preview returns the picture for the eye. Its contrast is stretched, as
// samples that use a small part of their range would look black.
func (p *Picture) Preview() (image.Image, error) {
	samples, _, err := imagecodec.Symbols(&p.gray, imagecodec.NoPredictor)
	if err != nil {
		return nil, err
	}
	low, high := int(slices.Min(samples)), int(slices.Max(samples))
	if low == high {
		low, high = 0, max(high, 1<<p.Bits-1)
	}
	preview := image.NewGray(image.Rect(0, 0, p.Width, p.Height))
	for i, sample := range samples {
		preview.Pix[i] = uint8((int(sample) - low) * 255 / (high - low))
		if p.gray.Model == raster.WhiteIsZero {
			preview.Pix[i] ^= 0xff
		}
	}
	if turn, ok := upright[p.gray.Metadata.Orientation]; ok {
		return turn(preview), nil
	}
	return preview, nil
}
