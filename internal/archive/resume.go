package archive

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/imghuff/imghuff/imagecodec/raster"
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

// checkEncoded reports why an existing .hfi file cannot stand for a job's input.
func checkEncoded(output convert.Input, j *batch.Job, exact bool) error {
	original, err := convert.CheckWhole(output)
	switch {
	case err != nil:
		return err
	case exact && original.Grade != raster.ExactBytes:
		return errors.New("it was not stored exactly")
	case hasHFIExtension(j.Input) || !j.Info.Mode().IsRegular():
		return nil
	case original.ExtensionKnown && original.Extension != convert.Extension(j.Input):
		return fmt.Errorf("it was made from a file with the extension %q", original.Extension)
	case original.LengthKnown && original.Grade != raster.ExactContent && original.Length != j.Info.Size():
		j.Warnings = append(j.Warnings, fmt.Sprintf("it has %d bytes, but %s was made from %d", j.Info.Size(), j.Target.Name, original.Length))
	}
	return nil
}

// checkDecoded reports why an existing file cannot be what a route gives.
func checkDecoded(output convert.Input, route convert.Route) error {
	exact := route.Restores && route.Original.Grade == raster.ExactBytes
	if exact && output.Size() != route.Original.Length || !exact && output.Size() == 0 {
		return fmt.Errorf("it has %d bytes, not %d", output.Size(), route.Original.Length)
	}
	return nil
}
