package auto

import (
	"github.com/imghuff/imghuff/imagecodec/internal/phrases"
	"github.com/imghuff/imghuff/imagecodec/internal/probe"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A fields tile is for a mosaic of filters, or interlaced rows. Its inner tile
// has the columns of each phase of a period side by side, and likewise the rows.

func encodeFields(dst []byte, tile raster.Plane, period phrases.Period, level int) []byte {
	across, down := period.Across, period.Down
	inner := borrowTile(tile.Width, tile.Height, tile.BytesPerSample)
	defer inner.release()
	rearrange(inner.Plane, tile, byPhase(tile.Width, across), byPhase(tile.Height, down))
	return appendInner(append(dst, byte(across), byte(down)), inner.Plane, level, Fields)
}

func decodeFields(tile raster.Plane, payload []byte) error {
	if len(payload) < 2 || payload[0] == 0 || payload[1] == 0 {
		return raster.FormatError("fields tile has no period")
	}
	inner := borrowTile(tile.Width, tile.Height, tile.BytesPerSample)
	defer inner.release()
	if err := decodeInner(inner.Plane, payload[2:], Fields); err != nil {
		return err
	}
	rearrange(tile, inner.Plane, inverse(byPhase(tile.Width, int(payload[0]))), inverse(byPhase(tile.Height, int(payload[1]))))
	return nil
}

// byPhase lists the numbers below n in order of their remainders.
func byPhase(n, period int) []int {
	order := make([]int, 0, n)
	for phase := range period {
		for i := phase; i < n; i += period {
			order = append(order, i)
		}
	}
	return order
}

func inverse(order []int) []int {
	places := make([]int, len(order))
	for place, i := range order {
		places[i] = place
	}
	return places
}

// periodOf returns the distance in a direction at which samples are most alike. A longer one must be clearly better.
func periodOf(tile raster.Plane, dx, dy int) int {
	const places, clearly = 512, 512 / 5 // a fifth of a bit for each place
	longest := min(phrases.MaxPeriod, (dx*tile.Width+dy*tile.Height)/2)
	var sizes [phrases.MaxPeriod + 1]int
	for x, y := range probe.Places(places, tile.Width-dx*longest, tile.Height-dy*longest) {
		for period := 1; period <= longest; period++ {
			sizes[period] += probe.StepSize(uint16(tile.At(x, y)), uint16(tile.At(x+dx*period, y+dy*period)))
		}
	}
	best := 1
	for period := 2; period <= longest; period++ {
		if sizes[period]+clearly < sizes[best] {
			best = period
		}
	}
	return best
}
