package batch

import (
	"context"
	"errors"

	"golang.org/x/sync/semaphore"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/memory"
)

const (
	// maxBudgetBytes is the memory that the pages of files in progress share.
	maxBudgetBytes = 1 << 30
	// budgetBytesPerPixel allows for 16-bit RGBA, or for a narrower page and its conversions.
	budgetBytesPerPixel = 8
)

// A workerPool divides the cores and the memory budget into equal shares.
type workerPool struct {
	batch          *Batch
	shares         int64
	pixelsPerShare int64
	free           *semaphore.Weighted
}

func newWorkerPool(b *Batch) *workerPool {
	var runnable int64
	for _, j := range b.Jobs {
		if j.runnable() {
			runnable++
		}
	}
	p := &workerPool{batch: b, shares: max(min(runnable, int64(b.cores)), 1)}
	p.free = semaphore.NewWeighted(p.shares)
	if p.shares > 1 {
		p.pixelsPerShare = max(min(maxBudgetBytes, memory.Available()/2)/budgetBytesPerPixel/p.shares, 1)
	}
	return p
}

// run tries a job on one share. A file's size says little about its pages, so
// the share is enforced as a pixel limit, which readers check before they
// allocate. A job that hits it starts again with more, and at last runs alone.
func (p *workerPool) run(j *Job, gauge *gauge, work func(*Attempt) error) *Attempt {
	if !j.runnable() {
		return newAttempt(j, 0, 0, gauge)
	}
	shares := int64(1)
	if !j.Info.Mode().IsRegular() { // a pipe cannot start again
		shares = p.shares
	}
	for ; ; shares = min(4*shares, p.shares) {
		alone, threads, maxPixels := shares == p.shares, p.batch.Threads, p.batch.MaxPixels
		if !alone {
			threads, maxPixels = p.batch.cores*int(shares)/int(p.shares), min(maxPixels, shares*p.pixelsPerShare)
		}
		a := newAttempt(j, threads, maxPixels, gauge)
		if a.err = p.free.Acquire(context.Background(), shares); a.err == nil {
			a.err = a.run(p.batch.Console, work)
			p.free.Release(shares)
		}
		if alone || !errors.As(a.err, new(raster.LimitError)) {
			return a
		}
	}
}
