package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"time"
)

// A timer takes the best or the median of several runs, by the same rule for every codec.
type timer struct {
	runs   int
	budget time.Duration
	cpu    bool
	median bool
	// With neither of these, garbage is collected when Go sees fit, as in any program.
	collect bool // every run can reuse the memory of the last
	fresh   bool // every run gets its memory from the system
}

func (t timer) String() string {
	clock, memory, statistic := "elapsed", "with no forced garbage collection", "least"
	if t.cpu {
		clock = "processor"
	}
	if t.median {
		statistic = "median"
	}
	switch {
	case t.fresh:
		memory = "in fresh memory"
	case t.collect:
		memory = "in reused memory"
	}
	return fmt.Sprintf("One thread, %s; %s %s time of %d runs, or of as many as begin within %v.",
		memory, statistic, clock, t.runs, t.budget)
}

var started = time.Now()

func (t timer) now() time.Duration {
	if t.cpu {
		return processorTime()
	}
	return time.Since(started)
}

func (t timer) prepareMemory() {
	switch {
	case t.fresh:
		debug.FreeOSMemory()
	case t.collect:
		runtime.GC()
	}
}

// measure times work. After each run, and off the clock, it calls check.
func (t timer) measure(work, check func() error) (time.Duration, error) {
	var times []time.Duration
	for spent := time.Duration(0); len(times) == 0 || len(times) < t.runs && spent < t.budget; {
		t.prepareMemory()
		start := t.now()
		err := work()
		took := max(t.now()-start, 1)
		if err == nil {
			err = check()
		}
		if err != nil {
			return 0, err
		}
		times, spent = append(times, took), spent+took
	}
	slices.Sort(times)
	if t.median {
		return times[len(times)/2], nil
	}
	return times[0], nil
}
