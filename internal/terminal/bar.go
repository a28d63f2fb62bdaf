package terminal

import (
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	// Work that ends sooner than this shows no bar.
	barDelay    = 500 * time.Millisecond
	barInterval = 100 * time.Millisecond
)

// A Bar shows progress on a terminal, and keeps other lines clear of it. The
// zero value shows nothing.
type Bar struct {
	Done atomic.Int64

	mu    sync.Mutex
	bar   *progressbar.ProgressBar // nil if none is shown
	drawn bool
}

// Start shows the bar if standard error is a terminal. A total of zero is
// unknown, and gets a spinner.
func (b *Bar) Start(c *Console, label string, total int64) {
	if !Is(c.Err) || os.Getenv("TERM") == "dumb" {
		return
	}
	if total == 0 {
		total = -1
	}
	b.bar = progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(c.Err),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(30),
		progressbar.OptionSetSpinnerChangeInterval(0))
	go func() {
		for time.Sleep(barDelay); b.draw(total); {
			time.Sleep(barInterval)
		}
	}()
}

// draw reports whether the bar is still shown.
func (b *Bar) draw(total int64) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.bar != nil {
		// A full bar would end itself. One that cannot be drawn harms no work.
		_ = b.bar.Set64(max(min(b.Done.Load(), total-1), 0))
		b.drawn = true
	}
	return b.drawn
}

// Pause takes the bar off the screen while print runs, one caller at a time.
func (b *Bar) Pause(print func() error) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
	return print()
}

// Stop takes the bar off the screen for good.
func (b *Bar) Stop() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
	b.bar = nil
}

// End is Stop for a process that is about to end: every later call waits for ever.
func (b *Bar) End() {
	b.mu.Lock()
	b.erase()
}

func (b *Bar) erase() {
	if b.drawn {
		_ = b.bar.Clear()
		b.drawn = false
	}
}
