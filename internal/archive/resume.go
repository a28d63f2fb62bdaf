package archive

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/wording"
)

// resume decides, for --skip-existing, what becomes of a job whose output may
// exist. One that is whole is skipped. An empty one is what a kill can leave,
// and is replaced. Any other is not ours to overwrite.
func resume(j *batch.Job, whole func(convert.Input) error) {
	name := j.Target.Name
	info, err := os.Stat(name)
	if j.Err != nil || name == wording.StandardStream || err != nil || !info.Mode().IsRegular() || os.SameFile(info, j.Info) {
		return
	}
	switch err := withFile(name, whole); {
	case err != nil && info.Size() == 0:
		j.Target.Force = true
	case err != nil:
		j.Err = fmt.Errorf("%s exists but cannot be skipped (%w); remove it, or use -f to overwrite it", name, wording.Cause(err))
	default:
		j.Skip = true
		if j.Info.ModTime().Sub(info.ModTime()) > timeStep(info.ModTime()) {
			j.Warnings = append(j.Warnings, fmt.Sprintf("it is newer than %s, which was not written again", name))
		}
	}
}

// timeStep returns how much a file system may have rounded a time down.
func timeStep(t time.Time) time.Duration {
	if t.Nanosecond() == 0 {
		return 2 * time.Second // as on FAT
	}
	if t.Nanosecond()%int(10*time.Millisecond) == 0 {
		return 10 * time.Millisecond // as on exFAT
	}
	return time.Microsecond
}

func notEmpty(in convert.Input) error {
	if in.Size() == 0 {
		return io.ErrUnexpectedEOF
	}
	return nil
}
