package batch

import (
	"cmp"
	"fmt"
	"runtime/debug"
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
	Out     *files.Output // nil for a command that writes nothing
	Against string        // the file that the input was compared with

	gauge      *gauge
	inputBytes int64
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
	// A fault of ours that one file brings out must not stop the others.
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error, please report it: %v\n%s", fault, debug.Stack())
		}
	}()
	if a.In, err = files.Open(c, a.Job.Input); err != nil {
		return err
	}
	defer a.In.Close()
	a.In.OnRead = a.gauge.setRead
	if target := a.Job.Target; target.Name != "" {
		target.Like = a.In.Info
		if a.Out, err = target.Prepare(); err != nil {
			return err
		}
		defer a.Out.Discard()
	}
	err = work(a)
	a.inputBytes = a.In.Size()
	if err = cmp.Or(a.In.CheckUnchanged(), err); err != nil || a.Out == nil {
		return err
	}
	return a.Out.Commit()
}

func (a *Attempt) result() *Result {
	res := &Result{Input: a.Job.Input, Status: statusOK}
	switch {
	case a.err != nil:
		res.Status, res.Error, res.Damage = statusFailed, wording.Explained(a.err).Error(), a.Damage
		if a.Against != "" { // they are of the original, and hold whatever became of the job
			res.Warnings = a.Warnings
		}
		return res
	case a.Job.Skip:
		res.Status = statusSkipped
	case len(a.Damage) > 0:
		res.Status, res.Error = statusSalvaged, "damaged; what is intact was written to "+wording.OutputName(a.Job.Target.Name)
	}
	res.Output, res.Against, res.InputBytes, res.Outcome = a.Job.Target.Name, a.Against, a.inputBytes, a.Outcome
	if a.Out != nil {
		res.OutputBytes = a.Out.Size()
	}
	return res
}
