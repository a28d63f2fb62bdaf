package archive

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/wording"
)

var decoding = batch.Verb{Doing: "decoding", Done: "decoded", Line: decodedLine, Totals: decodedSizes}

// Decode turns .hfi files back into their originals, or into images of their pages.
func Decode(o batch.Options, args []string, to Destination, d convert.Decoding) error {
	if to.Path == "" && endsInOutput(o, args, hasImageExtension) {
		return forgottenFlag("decode", "-o", o, args)
	}
	b, err := batch.New(o, args, hfiFiles)
	if err != nil {
		return err
	}
	p, err := newPlan(b, to)
	if err != nil {
		return err
	}
	if d.Name, err = p.formatName(d.Format); err != nil {
		return err
	}
	routes := make(map[*batch.Job]convert.Route, len(b.Jobs))
	for _, j := range b.Jobs {
		if j.Err != nil {
			continue
		}
		// A pipe's route is found when it is read.
		if !j.Info.Mode().IsRegular() || j.Input == wording.StandardStream {
			j.Err = p.planPipe(j, d)
		} else if routes[j], j.Err = p.planFile(j, d); errors.As(j.Err, new(wording.UsageError)) {
			return j.Err
		}
	}
	if err := p.refuse(p.collisions()); err != nil {
		return err
	}
	p.carryFolders(args, false)
	return b.Run(decoding, func(a *batch.Attempt) (err error) {
		route, known := routes[a.Job]
		if !known {
			if route, err = d.Route(a.In); err != nil {
				return err
			}
		}
		return a.Decode(a.Out, a.In, route)
	})
}

func decodedLine(r *batch.Result) string {
	return fmt.Sprintf("%s -> %s: %s, %s", wording.InputName(r.Input), wording.OutputName(r.Output), decodedSizes(r.InputBytes, r.OutputBytes), r.GradeText())
}

func decodedSizes(before, after int64) string { return fmt.Sprintf("%d -> %d bytes", before, after) }

// formatName returns the output's name if that has a say in the format.
func (p *plan) formatName(format string) (string, error) {
	if !p.namesFile() {
		return "", nil
	}
	asked, _ := imagefile.FormatOf(format)
	implied, writable := imagefile.FormatOf(convert.Extension(p.Path))
	switch {
	case writable && format != "" && implied != asked:
		return "", wording.UsageErrorf("--format %s contradicts the name %s", format[1:], p.Path)
	case !writable && (p.inputs.HasName(p.Path) || files.IsSpecial(p.Path)):
		return "", nil // the one is refused later, and the other takes any format
	}
	return p.Path, nil
}

func (p *plan) planPipe(j *batch.Job, d convert.Decoding) error {
	if !p.namesFile() && d.Format == "" {
		return errors.New("is not a regular file; name the output with -o")
	}
	p.planOutput(j, convert.Route{Decoding: d}, func(hfi string) string { return convert.Stem(hfi) + d.Format })
	return j.Err
}

func (p *plan) planFile(j *batch.Job, d convert.Decoding) (route convert.Route, err error) {
	var rename func(string) string
	err = withFile(j.Input, func(in convert.Input) (err error) {
		if route, err = d.Route(in); err == nil && !p.namesFile() {
			rename, err = route.NameFor(in)
		}
		return err
	})
	if err != nil {
		return route, err
	}
	p.planOutput(j, route, rename)
	return route, j.Err
}

func (p *plan) planOutput(j *batch.Job, route convert.Route, rename func(string) string) {
	p.assign(j, p.place(j, rename))
	if p.SkipExisting {
		resume(j, func(output convert.Input) error { return checkDecoded(output, route) })
	} else if p.Path == "" {
		p.spareOriginal(j, route.Partial())
	}
	// Only --gray and --strip leave a note in a file of this grade.
	if original := route.Original; p.Force && original.Grade == raster.PixelsOnly && original.Note != "" && mayBeOriginal(j, original) {
		j.Warnings = append(j.Warnings, fmt.Sprintf("%s was replaced, but this file was %s and holds less than its original did", j.Target.Name, original.Note))
	}
}

// mayBeOriginal reports whether a job's output exists under the name that its original had.
func mayBeOriginal(j *batch.Job, original raster.Original) bool {
	name := convert.RestoredName(filepath.Base(j.Input), original.Extension)
	return filepath.Base(j.Target.Name) == name && files.Exists(j.Target.Name)
}

// spareOriginal moves an output aside when its name is taken, most likely by
// the original. With -f that name is replaced, but never by a part of the
// picture, nor while an earlier output is there to replace: the error that
// suggests -f names that output.
func (p *plan) spareOriginal(j *batch.Job, partial bool) {
	taken := j.Target.Name
	aside := convert.Stem(taken) + ".decoded" + convert.Extension(taken)
	if !files.Exists(taken) || p.Force && !partial && !files.Exists(aside) {
		return
	}
	p.assign(j, aside)
	j.Notes = append(j.Notes, fmt.Sprintf("%s exists, so the output is %s", taken, j.Target.Name))
}
