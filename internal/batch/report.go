package batch

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Result is what became of one input. docs/commands.md documents its JSON form.
type Result struct {
	Input       string `json:"input"`
	Output      string `json:"output,omitempty"`
	Against     string `json:"against,omitempty"`
	Status      string `json:"status"`
	Error       string `json:"error,omitempty"`
	InputBytes  int64  `json:"input_bytes,omitempty"`
	OutputBytes int64  `json:"output_bytes,omitempty"`
	convert.Outcome
}

const (
	statusOK       = "ok"
	statusSkipped  = "skipped"
	statusSalvaged = "salvaged"
	statusFailed   = "failed"
)

// Failure returns the result of an input that failed.
func Failure(input string, err error) *Result {
	return &Result{Input: input, Status: statusFailed, Error: wording.Explained(err).Error()}
}

// A Verb words a command's reports.
type Verb struct {
	Doing, Done string
	Line        func(*Result) string                       // for a file that succeeded
	Totals      func(inputBytes, outputBytes int64) string // for the summary
}

// A reporter prints each result as it comes, and a summary.
type reporter struct {
	batch   *Batch
	verb    Verb
	results *os.File
	chatty  bool
	bar     terminal.Bar
	started time.Time

	statuses                map[string]int
	inputBytes, outputBytes int64
}

func newReporter(b *Batch, v Verb) *reporter {
	r := &reporter{batch: b, verb: v, results: b.Console.Out, chatty: !b.Quiet && !b.JSON, started: time.Now(), statuses: map[string]int{}}
	if len(b.Jobs) > 0 && isStandardOutput(b.Console, b.Jobs[0].Target.Name) {
		r.results = b.Console.Err
	}
	if r.chatty {
		var total int64
		for _, j := range b.Jobs {
			total += 2 * j.weight()
		}
		r.bar.Start(b.Console, v.Doing, total)
	}
	return r
}

// isStandardOutput also recognises other names for it, such as /dev/stdout.
func isStandardOutput(c *terminal.Console, name string) bool {
	info, err := os.Stat(name)
	return name == wording.StandardStream || err == nil && name != os.DevNull && c.StreamOf(info) == c.Out
}

// finished reports on one job. It fails only if the report cannot be written, or a pipe has closed.
func (r *reporter) finished(a *Attempt) error {
	if terminal.IsClosedPipe(a.err) {
		return a.err
	}
	a.gauge.finish()
	res := a.result()
	return r.bar.Pause(func() error {
		if r.statuses[res.Status]++; res.Status == statusOK {
			r.inputBytes, r.outputBytes = r.inputBytes+res.InputBytes, r.outputBytes+res.OutputBytes
		}
		return r.print(res)
	})
}

func (r *reporter) print(res *Result) (err error) {
	console, prefix := r.batch.Console, wording.InputName(res.Input)+": "
	switch {
	case r.batch.JSON:
		err = wording.WriteJSONLine(r.results, res)
	case r.chatty && res.Status == statusOK:
		_, err = fmt.Fprintln(r.results, wording.Printable(r.verb.Line(res)))
	case r.chatty && res.Status == statusSkipped && !r.batch.Several:
		console.Print(fmt.Sprintf("%sskipped, as %s exists", prefix, res.Output))
	}
	if r.chatty {
		console.PrintEach(prefix+"note: ", res.Notes)
	}
	console.PrintEach(prefix+"warning: ", res.Warnings)
	for _, damage := range res.Damage {
		console.Print(prefix + damage.String())
	}
	if res.Error != "" {
		console.Print(prefix + res.Error)
	}
	return err
}

// ReportFailure words an error in writing a report.
func ReportFailure(err error) error {
	return fmt.Errorf("cannot write the report: %w", wording.Cause(err))
}

// close prints the summary and returns the command's error.
func (r *reporter) close(err error) error {
	r.bar.Stop()
	if err != nil {
		return err
	}
	r.batch.Console.PrintEach("warning: ", r.batch.Warnings)
	if r.batch.Several && r.chatty {
		r.batch.Console.PrintEach("note: ", r.batch.Notes)
		fmt.Fprintln(r.batch.Console.Err, r.summary())
	}
	if r.statuses[statusFailed]+r.statuses[statusSalvaged] > 0 {
		return wording.ErrReported
	}
	return nil
}

// interrupted says what was finished. No line follows it.
func (r *reporter) interrupted() {
	r.bar.End()
	left := len(r.batch.Jobs)
	for _, n := range r.statuses {
		left -= n
	}
	r.batch.Console.Print(fmt.Sprintf("interrupted: %s; %d not done", r.summary(), left))
}

func (r *reporter) summary() string {
	parts := []string{fmt.Sprintf("%s %s", wording.Counted(r.statuses[statusOK], "file"), r.verb.Done)}
	if r.statuses[statusOK] > 0 {
		parts[0] += " (" + r.verb.Totals(r.inputBytes, r.outputBytes) + ")"
	}
	for _, status := range []string{statusSkipped, statusSalvaged, statusFailed} {
		if n := r.statuses[status]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return fmt.Sprintf("%s in %.1f s", strings.Join(parts, ", "), time.Since(r.started).Seconds())
}
