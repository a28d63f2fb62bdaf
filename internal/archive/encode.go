package archive

import (
	"fmt"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/wording"
)

var encoding = batch.Verb{Doing: "encoding", Done: "encoded", Line: encodedLine, Totals: wording.SizeChange}

// Encode writes a .hfi file for each input. With verify, each is checked before it gets its name.
func Encode(o batch.Options, args []string, to Destination, e convert.Encoding, verify bool) error {
	b, err := batch.New(o, args, imageFiles)
	if err != nil {
		return err
	}
	p, err := newPlan(b, to)
	if err != nil {
		return err
	}
	for _, j := range b.Jobs {
		p.assign(j, p.nameFor(j, hfiExtension))
		j.Target.ReadBack = verify
	}
	if err := p.checkCollisions(); err != nil {
		return err
	}
	return b.Run(encoding, func(a *batch.Attempt) error {
		e := e
		if verify {
			e.ReadBack = a.Written
		}
		return a.Encode(a, a.In, e)
	})
}

func encodedLine(r *batch.Result) string {
	return fmt.Sprintf("%s -> %s: %s, %.2f bits/pixel",
		wording.InputName(r.Input), wording.OutputName(r.Output), wording.SizeChange(r.InputBytes, r.OutputBytes), r.BitsPerPixel)
}
