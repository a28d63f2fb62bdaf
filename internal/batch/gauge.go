package batch

import (
	"sync"

	"github.com/imghuff/imghuff/internal/terminal"
)

// A gauge is one job's part of the progress bar. It counts each input byte
// twice, when it is read and when its page is done, and only moves forward.
type gauge struct {
	mu       sync.Mutex
	bar      *terminal.Bar
	size     int64
	read     int64 // bytes of the input
	finished int64 // those of them whose pages are done
	credited int64
}

func newGauge(bar *terminal.Bar, j *Job) *gauge { return &gauge{bar: bar, size: j.weight()} }

func (j *Job) weight() int64 {
	if !j.runnable() || !j.Info.Mode().IsRegular() {
		return 0
	}
	return j.Info.Size()
}

func (g *gauge) setRead(read int64) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.read = min(read, g.size)
	g.advanceTo(g.read + g.finished)
}

// setPage takes the fraction of the current page that is done.
func (g *gauge) setPage(fraction float64) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.advanceTo(g.read + g.finished + int64(fraction*float64(g.read-g.finished)))
	if fraction == 1 {
		g.finished = g.read
	}
}

func (g *gauge) finish() {
	g.setRead(g.size)
	g.setPage(1)
}

func (g *gauge) advanceTo(position int64) {
	if gain := position - g.credited; gain > 0 {
		g.credited += gain
		g.bar.Done.Add(gain)
	}
}
