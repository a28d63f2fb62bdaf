package batch

import (
	"io"
	"slices"

	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// An Attempt is one run of a job, with its share of the machine and its outcome.
type Attempt struct {
	convert.Task
	Job     *Job
	In      *files.Input
	Against string // the file that the input was compared with

	gauge      *gauge
	inputBytes int64
	out        *files.Output // nil until something is written
	err        error
}

func newAttempt(j *Job, threads int, maxPixels int64, g *gauge) *Attempt {
	a := &Attempt{Job: j, gauge: g, err: j.Err}
	a.Threads, a.MaxPixels, a.Progress = threads, maxPixels, g.setPage
	a.Notes, a.Warnings = slices.Clone(j.Notes), slices.Clone(j.Warnings)
	return a
}

// run opens the input for work, and keeps the output only if work succeeds.
func (a *Attempt) run(c *terminal.Console, work func(*Attempt) error) (err error) {
	if a.In, err = files.Open(c, a.Job.Input); err != nil {
		return err
	}
	defer a.In.Close()
	a.In.OnRead = a.gauge.setRead
	target := &a.Job.Target
	if target.Name != "" {
		if err := target.Check(); err != nil {
			return err
		}
	}
	target.Like = a.In.Info
	defer func() {
		if a.out != nil {
			a.out.Discard()
		}
	}()
	err = work(a)
	if a.inputBytes = a.In.Size(); err != nil || target.Name == "" {
		return err
	}
	if err := a.open(); err != nil {
		return err
	}
	return a.out.Commit()
}

// Write adds to the job's output. That is created only now, so that a bad input leaves not even a folder.
func (a *Attempt) Write(p []byte) (int, error) {
	if err := a.open(); err != nil {
		return 0, err
	}
	return a.out.Write(p)
}

// WriteAt is [files.Output.WriteAt].
func (a *Attempt) WriteAt(p []byte, offset int64) (int, error) {
	if err := a.open(); err != nil {
		return 0, err
	}
	return a.out.WriteAt(p, offset)
}

// Seek is [files.Output.Seek].
func (a *Attempt) Seek(offset int64, whence int) (int64, error) {
	if err := a.open(); err != nil {
		return 0, err
	}
	return a.out.Seek(offset, whence)
}

func (a *Attempt) open() (err error) {
	if a.out == nil {
		a.out, err = a.Job.Target.Create()
	}
	return err
}

// Written returns the output so far. The job's target must have ReadBack set.
func (a *Attempt) Written() *io.SectionReader { return a.out.Written() }

func (a *Attempt) result() *Result {
	res := &Result{Input: a.Job.Input, Status: statusOK}
	switch {
	case a.err != nil:
		res.Status, res.Error, res.Damage = statusFailed, wording.Explained(a.err).Error(), a.Damage
		return res
	case a.Job.Skip:
		res.Status = statusSkipped
	case len(a.Damage) > 0:
		res.Status, res.Error = statusSalvaged, "damaged; what is intact was written to "+wording.OutputName(a.Job.Target.Name)
	}
	res.Output, res.Against, res.InputBytes, res.Outcome = a.Job.Target.Name, a.Against, a.inputBytes, a.Outcome
	if a.out != nil {
		res.OutputBytes = a.out.Size()
	}
	return res
}
