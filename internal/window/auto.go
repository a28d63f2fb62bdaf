package window

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// maxLooks is about how many pixels Auto looks at, evenly spread.
	maxLooks = 1 << 18
	// One value in tailShare is left beyond each end, so that hot pixels and stars do not darken the rest.
	tailShare = 200
	// A value at either end is padding or a mark for missing data if a gap of
	// more than one in gapShare of all the others' range sets it off.
	gapShare = 8
	// Among fewer than minLevels different values, as in a mask, none is padding.
	minLevels = 32
)

// Auto returns a range that shows a page well: all but the darkest and
// brightest 0.5% of its finite values, without padding.
func Auto(p *raster.Page) Range {
	values := withoutPadding(sortedValues(p))
	if len(values) == 0 {
		return Range{0, 1}
	}
	last, tail := len(values)-1, len(values)/tailShare
	for _, r := range []Range{{values[tail], values[last-tail]}, {values[0], values[last]}} {
		if r.Low < r.High {
			return r
		}
	}
	// A flat page is shown as it lies to zero.
	if values[0] > 0 {
		return Range{0, values[0]}
	}
	return Range{values[0], 1}
}

func sortedValues(p *raster.Page) (values []float64) {
	// An odd step does not keep to one colour of a filter array.
	step := p.Width*p.Height/maxLooks | 1
	for p.Width%step == 0 && step > 1 {
		step += 2 // nor to a few columns
	}
	for _, c := range channelsOf(p) {
		for i := 0; i < p.Width*p.Height; i += step {
			if v := c.value(c.plane.At(i%p.Width, i/p.Width)); isFinite(v) {
				values = append(values, v)
			}
		}
	}
	slices.Sort(values)
	return values
}

func withoutPadding(sorted []float64) []float64 {
	levels := slices.Compact(slices.Clone(sorted))
	if len(levels) < minLevels {
		return sorted
	}
	last := len(levels) - 1
	gap := (levels[last-1] - levels[1]) / gapShare
	if levels[last]-levels[last-1] > gap {
		end, _ := slices.BinarySearch(sorted, levels[last])
		sorted = sorted[:end]
	}
	if levels[1]-levels[0] > gap {
		start, _ := slices.BinarySearch(sorted, levels[1])
		sorted = sorted[start:]
	}
	return sorted
}
