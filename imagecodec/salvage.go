package imagecodec

import (
	"errors"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
)

// Damage is one thing that is wrong with a file, as [ReadOptions.Salvage] hears of it.
type Damage struct {
	Page int // counted from 1
	// Lost is where samples of at least one plane are lost, in the coordinates
	// of the stored page. It is empty for other kinds of damage.
	Lost  image.Rectangle
	Cause string
}

func newSalvager(r io.Reader, report func(Damage)) (container.Source, error) {
	seeker, ok := r.(io.ReadSeeker)
	if !ok {
		return nil, errors.New("imagecodec: salvaging needs an input that can seek")
	}
	return container.NewSalvager(seeker, func(page int, cause string) {
		report(Damage{Page: page + 1, Cause: cause})
	})
}

// lostAreas gathers cells that come in reading order, and joins neighbours
// wherever that makes a rectangle.
type lostAreas []image.Rectangle

func (l *lostAreas) add(cell image.Rectangle) {
	areas := *l
	if n := len(areas); n > 0 && cell.In(areas[n-1]) {
		return
	}
	for len(areas) > 0 {
		last := areas[len(areas)-1]
		beside := last.Max.X == cell.Min.X && last.Min.Y == cell.Min.Y && last.Max.Y == cell.Max.Y
		above := last.Max.Y == cell.Min.Y && last.Min.X == cell.Min.X && last.Max.X == cell.Max.X
		if !beside && !above {
			break
		}
		areas, cell = areas[:len(areas)-1], last.Union(cell)
	}
	*l = append(areas, cell)
}

// reportLost reports what is lost of the i-th page, where it touches the region.
func (d *decoding) reportLost(i int, region image.Rectangle, report func(Damage)) {
	for _, area := range d.lost {
		if run := d.header.Run; run != nil {
			area = areaInPage(area, run, i)
		}
		if !region.Empty() {
			area = area.Intersect(region)
		}
		if !area.Empty() {
			report(Damage{Page: d.header.Number + i + 1, Lost: area, Cause: "tiles are damaged or missing"})
		}
	}
}
