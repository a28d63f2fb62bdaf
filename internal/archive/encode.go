package archive

import (
	"fmt"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/formats"
	"github.com/imghuff/imghuff/internal/wording"
)

var encoding = batch.Verb{Doing: "encoding", Done: "encoded", Line: encodedLine, Totals: wording.SizeChange}

// Encode writes a .hfi file for each input. With verify, each is checked before it gets its name.
func Encode(o batch.Options, args []string, to Destination, e convert.Encoding, verify bool) error {
	// To --exact, a .hfi file is an input like any other.
	if to.Path == "" && endsInOutput(o, args, hasHFIExtension) && (!e.Exact || !files.Exists(args[len(args)-1])) {
		return forgottenFlag("encode", "-o", o, args)
	}
	kind := imageFiles
	if e.Exact && to.Path == "" {
		kind = everyFile(func(string) bool { return true })
	} else if e.Exact {
		kind = everyFile(insideOutput(to.Path, args))
	}
	b, err := batch.New(o, args, kind)
	if err != nil {
		return err
	}
	p, err := newPlan(b, to)
	if err != nil {
		return err
	}
	if err := p.nameEncoded(e.Exact); err != nil {
		return err
	}
	for _, j := range b.Jobs {
		j.Target.ReadBack = verify
		if extension := formats.Readable().ExtensionOf(j.Target.Name); extension != "" {
			j.Warnings = append(j.Warnings, fmt.Sprintf("%s is a .hfi file, and no %s file as its name says", j.Target.Name, strings.ToUpper(extension[1:])))
		}
		if p.SkipExisting {
			resume(j, func(output convert.Input) error { return checkEncoded(output, j, e.Exact) })
		}
	}
	if e.Exact {
		p.carryFolders(args, true)
	}
	return b.Run(encoding, func(a *batch.Attempt) error {
		e := e
		if a.In.Info != nil {
			e.Name = a.Job.Input
		}
		if verify {
			e.ReadBack = a.Out.Written
		}
		return a.Encode(a.Out, a.In, e)
	})
}

// nameEncoded gives each job its output. Inputs that would share one keep their extensions.
func (p *plan) nameEncoded(keepExtensions bool) error {
	keep := func(input string) string { return input + hfiExtension }
	replace := func(input string) string {
		if keepExtensions {
			return keep(input)
		}
		return convert.EncodedName(input)
	}
	for _, j := range p.batch.Jobs {
		p.assign(j, p.place(j, replace))
	}
	// A name that keeps its extension may collide in turn: a.png.hfi with that of a.png.bmp.
	for {
		collisions, renamed := p.collisions(), false
		for _, pair := range collisions {
			for _, j := range pair {
				if name := p.place(j, keep); name != j.Target.Name {
					p.assign(j, name)
					renamed = true
				}
			}
		}
		if !renamed {
			return p.refuse(collisions)
		}
	}
}

func encodedLine(r *batch.Result) string {
	line := fmt.Sprintf("%s -> %s: %s", wording.InputName(r.Input), wording.OutputName(r.Output), wording.SizeChange(r.InputBytes, r.OutputBytes))
	if r.Pixels > 0 {
		line += fmt.Sprintf(", %.2f bits/pixel", r.BitsPerPixel)
	}
	return line + ", " + r.GradeText()
}
