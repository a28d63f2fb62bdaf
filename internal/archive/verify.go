package archive

import (
	"fmt"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/wording"
)

var verifying = batch.Verb{
	Doing: "verifying", Done: "verified", Line: verifiedLine,
	Totals: func(inputBytes, _ int64) string { return wording.Counted(inputBytes, "byte") },
}

// Verify checks .hfi files, and compares them with the file or folder that
// against names, if any. With exact, nothing less than the same bytes will do.
func Verify(o batch.Options, args []string, against string, exact bool) error {
	if against == "" && len(args) == 2 && hasHFIExtension(args[0]) && hasImageExtension(args[1]) {
		return forgottenFlag("verify", "--against", o, args)
	}
	b, err := batch.New(o, args, hfiFiles)
	if err != nil {
		return err
	}
	if against == "" {
		return b.Run(verifying, func(a *batch.Attempt) error { return a.Verify(a.In, exact) })
	}
	originals, err := findOriginals(b, against, exact)
	if err != nil {
		return err
	}
	return b.Run(verifying, func(a *batch.Attempt) error {
		a.Against = originals[a.Job]
		in, err := files.Open(o.Console, a.Against)
		original := convert.Original{Input: in, Name: wording.InputName(a.Against)}
		if err != nil {
			return original.Unreadable(err)
		}
		defer in.Close()
		return a.Compare(a.In, original, exact)
	})
}

func verifiedLine(r *batch.Result) string {
	line := fmt.Sprintf("%s: OK, %s", wording.InputName(r.Input), wording.Counted(r.Pages, "page"))
	if r.Against != "" {
		line += fmt.Sprintf(", the same %s as %s", r.Same, wording.InputName(r.Against))
	}
	return line + "; grade: " + r.GradeText()
}
