// Package arrays cuts an N-dimensional array into pages.
package arrays

import (
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// MaxElements bounds an array, so that no count of its bytes or bits overflows.
const MaxElements = 1 << 52

// A Run is a number of pages of one size.
type Run struct {
	Width, Height int
	Count         int64
}

// Elements returns the product of the axes, and false if one is negative or they are too many.
func Elements(shape []int64) (int64, bool) {
	if len(shape) > raster.MaxAxes || slices.ContainsFunc(shape, func(n int64) bool { return n < 0 }) {
		return 0, false
	}
	if slices.Contains(shape, 0) {
		return 0, true
	}
	product := int64(1)
	for _, n := range shape {
		if n > MaxElements/product {
			return 0, false
		}
		product *= n
	}
	return product, true
}

// SplitChannels takes a short last axis behind two long ones for a picture's
// planes, since pages of so few columns would code badly. It returns the other axes.
func SplitChannels(shape []int64) (rest []int64, planes int) {
	const mostChannels, shortestSide = 4, 16
	n := len(shape)
	if n < 3 || shape[n-1] < 2 || shape[n-1] > mostChannels || min(shape[n-2], shape[n-3]) < shortestSide {
		return shape, 1
	}
	return shape[:n-1], int(shape[n-1])
}

// Cut returns the pages that hold an array's elements in order. The shape has
// the slowest axis first and no colour axis, and Elements accepts it.
//
// The last two axes are a page's rows and columns, unless that would be beyond
// the limits or make one long line. Then the elements are folded into other pages.
func Cut(shape []int64) []Run {
	const (
		longestLine = 1 << 15
		foldedWidth = 1 << 12
		foldedPage  = 1 << 22 // pixels
	)
	elements, _ := Elements(shape)
	if elements == 0 {
		return nil
	}
	if n := len(shape); n >= 3 && shape[n-1] == 1 { // one channel
		shape = shape[:n-1]
	}
	shape = append([]int64{1, 1}, shape...)
	height, width := shape[len(shape)-2], shape[len(shape)-1]
	count := elements / (height * width)
	switch {
	case width > math.MaxInt32 || width == elements && width > longestLine:
		width = foldedWidth
	case count <= raster.MaxPages && height <= math.MaxInt32:
		return []Run{{int(width), int(height), count}}
	}
	rows := elements / width
	height = min(max(foldedPage/width, rows/(raster.MaxPages-2)+1), math.MaxInt32)
	runs := []Run{{int(width), int(height), rows / height}, {int(width), int(rows % height), 1}, {int(elements % width), 1, 1}}
	return slices.DeleteFunc(runs, func(r Run) bool { return r.Width == 0 || r.Height == 0 || r.Count == 0 })
}
