package batch

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/terminal"
)

func TestPagesInProgressStayWithinTheBudget(t *testing.T) {
	const shares, share, limit = 8, 100, 5000
	pool := &workerPool{&Batch{Options: Options{Console: &terminal.Console{}, MaxPixels: limit}, cores: shares}, shares, share, semaphore.NewWeighted(shares)}
	info, err := os.Stat("workers_test.go")
	if err != nil {
		t.Fatal(err)
	}
	var running sync.WaitGroup
	var mu sync.Mutex
	var inProgress int64
	hold := func(pixels int64) {
		mu.Lock()
		defer mu.Unlock()
		if inProgress += pixels; inProgress > max(pixels, shares*share) {
			t.Errorf("%d pixels are in progress", inProgress)
		}
	}
	for _, pixels := range slices.Repeat([]int64{1, 100, 101, 400, 700, limit, limit + 1}, 10) {
		running.Go(func() {
			a := pool.run(&Job{Input: info.Name(), Info: info}, &gauge{}, func(a *Attempt) error {
				if pixels > a.MaxPixels {
					return raster.LimitError("too large")
				}
				hold(pixels)
				time.Sleep(time.Millisecond)
				hold(-pixels)
				return nil
			})
			if (a.err != nil) != (pixels > limit) {
				t.Errorf("%d pixels: got error %v", pixels, a.err)
			}
		})
	}
	running.Wait()
}

func TestAPanicFailsOnlyItsOwnJob(t *testing.T) {
	folder := t.TempDir()
	job := &Job{Input: "workers_test.go", Target: files.Target{Name: filepath.Join(folder, "out")}}
	err := newAttempt(job, 0, 0, &gauge{}).run(&terminal.Console{}, func(a *Attempt) error {
		_, err := a.Out.Write([]byte("half"))
		panic(err)
	})
	if err == nil || !files.IsEmptyFolder(folder) {
		t.Errorf("got error %v, or a file is left", err)
	}
}
