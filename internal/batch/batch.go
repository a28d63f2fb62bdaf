// Package batch finds the files that a command line names, works on them in
// parallel within a memory budget, and reports on each and on all.
package batch

import (
	"cmp"
	"context"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"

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
}

// A Job is one input and what is to become of it.
type Job struct {
	Input    string
	Relative string      // its path under an output folder
	Info     fs.FileInfo // nil if Err is set

	Target files.Target // without a name for a command that writes nothing
	Notes  []string
	Skip   bool
	Err    error // found while planning
}

func (j *Job) runnable() bool { return j.Err == nil && !j.Skip }

// A Batch runs a command's jobs.
type Batch struct {
	Options
	Jobs    []*Job
	Several bool     // the arguments could have named more than one file
	Notes   []string // to go with the summary
	cores   int      // to use
}

// New makes a job of each file that the arguments name, and of the files of one kind in folders.
func New(o Options, args []string, kind Kind) (*Batch, error) {
	if len(args) > 1 && slices.Contains(args, wording.StandardStream) {
		return nil, wording.UsageError("standard input (-) must be the only input")
	}
	f := finder{console: o.Console, kind: kind, recursive: o.Recursive}
	jobs, err := f.find(args)
	if err != nil {
		return nil, err
	}
	b := &Batch{Options: o, Jobs: jobs, Several: len(args) > 1 || f.sawFolder, Notes: f.notes()}
	b.cores = min(cmp.Or(b.Threads, math.MaxInt), runtime.GOMAXPROCS(0))
	return b, nil
}

// Run does work for each job that is neither skipped nor failed, and reports on all.
func (b *Batch) Run(v Verb, work func(*Attempt) error) error {
	runtime.GOMAXPROCS(b.cores)
	convert.TuneCollector()
	report := newReporter(b, v)
	pool := newWorkerPool(b)
	group, stopped := errgroup.WithContext(context.Background())
	group.SetLimit(int(pool.shares))
	for _, j := range b.Jobs {
		if stopped.Err() != nil {
			break
		}
		group.Go(func() error { return report.finished(pool.run(j, newGauge(&report.bar, j), work)) })
	}
	err := group.Wait()
	syncFolders(b.Jobs)
	return report.close(err)
}

// syncFolders makes the new names last through a power cut, where the system can sync a folder.
func syncFolders(jobs []*Job) {
	done := map[string]bool{}
	for _, j := range jobs {
		folder := filepath.Dir(j.Target.Name)
		if done[folder] || !j.runnable() || j.Target.Name == "" || j.Target.Name == wording.StandardStream {
			continue
		}
		done[folder] = true
		if dir, err := os.Open(folder); err == nil {
			_ = dir.Sync()
			_ = dir.Close()
		}
	}
}
