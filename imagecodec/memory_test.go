package imagecodec

import (
	"testing"
)

func TestRepeatingPagesGetFewerThreads(t *testing.T) {
	const side, period = 6000, 100
	page := slope(t, gray(side, side), 1)
	header, err := headerFor(page, 0)
	if err != nil {
		t.Fatal(err)
	}
	plain := affordableEncoders(header, page)
	for y := range side {
		row := page.Planes[0].Row(y)
		for x := period; x < side; x += period {
			copy(row[x:], row[:period])
		}
	}
	if repeating := affordableEncoders(header, page); repeating < minThreads || repeating >= plain {
		t.Errorf("a page that repeats gets %d threads, and a plain one %d", repeating, plain)
	}
}
