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
	last := args[len(args)-1]
	if to.Path == "" && (endsInNewFolder(o, args) || len(args) > 1 && hasHFIExtension(last) && (len(args) == 2 || !files.Exists(last))) {
		return forgottenFlag("encode", "-o", o, args)
	}
	b, err := batch.New(o, args, imageFiles)
	if err != nil {
		return err
	}
	p, err := newPlan(b, to)
	if err != nil {
		return err
	}
	if err := p.nameEncoded(false); err != nil {
		return err
	}
	for _, j := range b.Jobs {
		j.Target.ReadBack = verify
		if extension := formats.Readable().ExtensionOf(j.Target.Name); extension != "" {
			j.Warnings = append(j.Warnings, fmt.Sprintf("%s is a .hfi file, and no %s file as its name says", j.Target.Name, strings.ToUpper(extension[1:])))
		}
		if p.SkipExisting {
			resume(j, convert.CheckWhole)
		}
	}
	return b.Run(encoding, func(a *batch.Attempt) error {
		e := e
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
		// Without its extension, a.png.png would come back as a.png.
		if keepExtensions || extensionOf(stem(input)) == extensionOf(input) {
			return keep(input)
		}
		return stem(input) + hfiExtension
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
	return fmt.Sprintf("%s -> %s: %s, %.2f bits/pixel",
		wording.InputName(r.Input), wording.OutputName(r.Output), wording.SizeChange(r.InputBytes, r.OutputBytes), r.BitsPerPixel)
}
