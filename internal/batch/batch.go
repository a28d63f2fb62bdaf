// Package batch finds the files that a command line names, works on them in
// parallel within a memory budget, and reports on each and on all.
package batch

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// Options are the settings of every command that takes many files.
type Options struct {
	Console                *terminal.Console
	Recursive, Quiet, JSON bool
	Threads                int // zero means all cores
	MaxPixels              int64
	Exclude                Patterns
}

// A Job is one input and what is to become of it.
type Job struct {
	Input    string
	Relative string      // its path under an output folder
	Info     fs.FileInfo // nil if Err is set

	Target          files.Target // without a name for a command that writes nothing
	Notes, Warnings []string
	Skip            bool
	Err             error // found while planning
}

func (j *Job) runnable() bool { return j.Err == nil && !j.Skip }

// A Batch runs a command's jobs.
type Batch struct {
	Options
	Tree
	Several         bool     // the arguments could have named more than one file
	Notes, Warnings []string // to go with the summary

	OutputFolders files.Folders
	// Finish, if not nil, runs after the jobs.
	Finish func() error

	cores int // to use
}

// New makes a job of each file that the arguments name, and of the files of one kind in folders.
func New(o Options, args []string, kind Kind) (*Batch, error) {
	if len(args) > 1 && slices.Contains(args, wording.StandardStream) {
		return nil, wording.UsageError("standard input (-) must be the only input")
	}
	if err := o.Exclude.check(); err != nil {
		return nil, err
	}
	f := Finder{Options: o, Kind: kind}
	if f.find(args); len(f.Jobs) == 0 {
		return nil, fmt.Errorf("found no %s in %s", kind.Plural, wording.FirstFew(args))
	}
	b := &Batch{Options: o, Tree: f.Tree, Several: len(args) > 1 || len(f.Folders) > 0}
	b.Notes, b.Warnings = f.leftOut()
	b.cores = min(cmp.Or(b.Threads, math.MaxInt), runtime.GOMAXPROCS(0))
	return b, nil
}

// Run does work for each job that is neither skipped nor failed, and reports on all.
func (b *Batch) Run(v Verb, work func(*Attempt) error) error {
	runtime.GOMAXPROCS(b.cores)
	convert.TuneCollector()
	report := newReporter(b, v)
	b.Console.OnInterrupt(func() {
		b.OutputFolders.Sync()
		report.interrupted()
	})
	pool := newWorkerPool(b)
	// The workers last, as each new goroutine would have to grow its stack again.
	group, stopped := errgroup.WithContext(context.Background())
	var taken atomic.Int64
	for range pool.shares {
		group.Go(func() error {
			for next := taken.Add(1); next <= int64(len(b.Jobs)) && stopped.Err() == nil; next = taken.Add(1) {
				j := b.Jobs[next-1]
				if err := report.finished(pool.run(j, newGauge(&report.bar, j), work)); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	if err != nil {
		err = ReportFailure(err)
	} else if b.Finish != nil {
		err = b.Finish()
	}
	b.OutputFolders.Sync()
	return report.close(err)
}
