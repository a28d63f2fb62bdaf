package viewer

import (
	"errors"
	"image"
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/window"
)

// A region is a part of a page as it is stored, with one dot of the result for each Step×Step pixels.
// The script asks only for what the screen shows, so a page may be larger than a canvas can be.
type region struct{ X, Y, Width, Height, Step int }

type painted struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// paint writes a region as rows of red, green, blue and alpha bytes.
func (j *job) paint() (painted, error) {
	source := j.page
	if j.Residuals {
		source = j.residuals
	}
	p, err := source()
	if err != nil {
		return painted{}, err
	}
	r := j.Region
	if bounds := image.Rect(r.X, r.Y, r.X+r.Width, r.Y+r.Height); min(r.Width, r.Height, r.Step) < 1 || !bounds.In(image.Rect(0, 0, p.Width, p.Height)) {
		return painted{}, errOutside
	}
	if j.Window == nil {
		return painted{}, errors.New("there is no window to paint with")
	}
	size, pixels := r.paint(p, window.Range(*j.Window))
	_, err = j.out.Write(pixels)
	return size, err
}

// paint averages the pixels of each dot, so that print and thin lines turn gray and do not break up.
func (r region) paint(p *raster.Page, contrast window.Range) (painted, []byte) {
	size := painted{(r.Width + r.Step - 1) / r.Step, (r.Height + r.Step - 1) / r.Step}
	pixels := make([]byte, 4*size.Width*size.Height)
	l := lookOf(p, contrast)
	levels, alphas := make([]uint8, r.Width), make([]uint8, r.Width)
	sums := make([][]uint64, len(l.colours)+1) // alpha comes last
	for c := range sums {
		sums[c] = make([]uint64, size.Width)
	}
	for dotRow := range size.Height {
		top := r.Y + dotRow*r.Step
		rows := min(r.Step, r.Y+r.Height-top)
		for y := top; y < top+rows; y++ {
			if l.alpha != nil {
				l.alpha(alphas, r.X, y)
				addDots(sums[len(l.colours)], alphas, r.Step)
			}
			for c, colour := range l.colours {
				if colour(levels, r.X, y); l.alpha != nil && !l.premultiplied {
					multiply(levels, alphas)
				}
				addDots(sums[c], levels, r.Step)
			}
		}
		r.finishRow(pixels[4*size.Width*dotRow:], sums, rows, l.alpha != nil)
	}
	return size, pixels
}

func multiply(levels, alphas []uint8) {
	for i, alpha := range alphas {
		levels[i] = uint8((uint(levels[i])*uint(alpha) + math.MaxUint8/2) / math.MaxUint8)
	}
}

func addDots(sums []uint64, levels []uint8, step int) {
	for dot := range sums {
		var sum uint64
		for _, level := range levels[dot*step : min((dot+1)*step, len(levels))] {
			sum += uint64(level)
		}
		sums[dot] += sum
	}
}

// finishRow turns the sums of so many rows into pixels, and clears them.
func (r region) finishRow(pixels []byte, sums [][]uint64, rows int, hasAlpha bool) {
	colours, alphas := sums[:len(sums)-1], sums[len(sums)-1]
	for dot, alpha := range alphas {
		pixel, area := (*[4]byte)(pixels[4*dot:]), uint64(rows*min(r.Step, r.Width-dot*r.Step))
		if pixel[3] = math.MaxUint8; hasAlpha {
			pixel[3], alpha = uint8((alpha+area/2)/area), max(alpha, 1)
		} else {
			alpha = area * math.MaxUint8
		}
		for c, colour := range colours {
			pixel[c] = uint8(min((colour[dot]*math.MaxUint8+alpha/2)/alpha, math.MaxUint8))
		}
		if len(colours) == 1 {
			pixel[1], pixel[2] = pixel[0], pixel[0]
		}
	}
	for _, row := range sums {
		clear(row)
	}
}
