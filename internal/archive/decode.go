package archive

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/formats"
	"github.com/imghuff/imghuff/internal/wording"
)

// FormatNames returns the formats that Decode can be asked for.
func FormatNames() (names []string) {
	for _, extension := range formats.Writable().Extensions() {
		names = append(names, extension[1:])
	}
	return names
}

var decoding = batch.Verb{Doing: "decoding", Done: "decoded", Line: decodedLine, Totals: decodedSizes}

// Decode turns .hfi files back into images, in the named format if there is one.
func Decode(o batch.Options, args []string, to Destination, d convert.Decoding, format string) error {
	last := args[len(args)-1]
	if to.Path == "" && (endsInNewFolder(o, args) || len(args) > 1 && hasImageExtension(last) && (len(args) == 2 || !files.Exists(last))) {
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
	if d.Extension, err = p.chooseFormat(format); err != nil {
		return err
	}
	for _, j := range b.Jobs {
		extension := d.Extension
		if j.Err == nil && extension == "" && !p.namesFile() {
			extension, j.Err = originalExtension(j, d)
		}
		if j.Err != nil {
			continue
		}
		if p.assign(j, p.place(j, func(input string) string { return stem(input) + extension })); p.SkipExisting {
			resume(j, notEmpty)
		} else if p.Path == "" {
			p.spareOriginal(j, extension, d.Partial())
		}
	}
	if err := p.refuse(p.collisions()); err != nil {
		return err
	}
	return b.Run(decoding, func(a *batch.Attempt) error { return a.Decode(a.Out, a.In, d) })
}

func decodedLine(r *batch.Result) string {
	return fmt.Sprintf("%s -> %s: %s", wording.InputName(r.Input), wording.OutputName(r.Output), decodedSizes(r.InputBytes, r.OutputBytes))
}

func decodedSizes(before, after int64) string { return fmt.Sprintf("%d -> %d bytes", before, after) }

// chooseFormat returns the extension that --format or the output's name asks for, if any.
func (p *plan) chooseFormat(name string) (chosen string, err error) {
	known := strings.Join(FormatNames(), ", ")
	format, ok := imagefile.FormatOf(name)
	if ok {
		chosen = "." + strings.ToLower(strings.TrimPrefix(name, "."))
	} else if name != "" {
		return "", wording.UsageErrorf("--format takes %s; not %q", known, name)
	}
	extension := strings.ToLower(filepath.Ext(p.Path))
	if !p.namesFile() || extensionOf(p.Path) == "" {
		return chosen, nil
	}
	implied, writable := imagefile.FormatOf(extension)
	switch {
	case writable && name == "":
		return extension, nil
	case writable && implied != format:
		return "", wording.UsageErrorf("--format %s contradicts the name %s", name, p.Path)
	case name == "" && !p.inputs.HasName(p.Path) && !files.IsSpecial(p.Path):
		return "", wording.UsageErrorf("cannot write %s files; end the output's name in one of %s, or use --format", extension, known)
	}
	return chosen, nil
}

// spareOriginal moves an output aside when its name is taken, most likely by
// the original. With -f that name is replaced, but never by a part of the
// picture, nor while an earlier output is there to replace: the error that
// suggests -f names that output.
func (p *plan) spareOriginal(j *batch.Job, extension string, partial bool) {
	taken, aside := j.Target.Name, stem(j.Input)+".decoded"+extension
	if !files.Exists(taken) || p.Force && !partial && !files.Exists(aside) {
		return
	}
	p.assign(j, aside)
	j.Notes = append(j.Notes, fmt.Sprintf("%s exists, so the output is %s", taken, j.Target.Name))
}

func originalExtension(j *batch.Job, d convert.Decoding) (string, error) {
	if !j.Info.Mode().IsRegular() {
		return "", errors.New("is not a regular file; name the output with -o")
	}
	in, err := files.OpenNamed(j.Input)
	if err != nil {
		return "", err
	}
	defer in.Close()
	return d.OriginalExtension(in)
}
