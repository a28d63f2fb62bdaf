package drawing

import (
	"image"

	"github.com/disintegration/imaging"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawThumbnail fits the picture into a square at the top of the area and
// returns the height that it took.
func drawThumbnail(area draw.Canvas, picture image.Image) vg.Length {
	const dotsPerPoint = dotsPerInch / 72
	size := picture.Bounds().Size()
	scale := sideWidth * dotsPerPoint / float64(max(size.X, size.Y))
	width, height := max(int(float64(size.X)*scale), 4), max(int(float64(size.Y)*scale), 4)
	filter := imaging.Box
	if scale > 1 {
		filter = imaging.NearestNeighbor // the pixels of a tiny image stay squares
	}
	frame := vg.Rectangle{
		Min: vg.Point{X: area.Min.X, Y: area.Max.Y - vg.Length(height)/dotsPerPoint},
		Max: vg.Point{X: area.Min.X + vg.Length(width)/dotsPerPoint, Y: area.Max.Y},
	}
	area.DrawImage(frame, imaging.Resize(picture, width, height, filter))
	area.SetLineStyle(draw.LineStyle{Color: idealColour, Width: 0.5})
	area.Stroke(frame.Path())
	return frame.Size().Y
}
