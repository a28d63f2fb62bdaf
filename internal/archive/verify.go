package archive

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/wording"
)

var verifying = batch.Verb{
	Doing: "verifying", Done: "verified", Line: verifiedLine,
	Totals: func(inputBytes, _ int64) string { return wording.Counted(inputBytes, "byte") },
}

// Verify checks .hfi files, and compares them with the file or folder that against names, if any.
func Verify(o batch.Options, args []string, against string) error {
	b, err := batch.New(o, args, hfiFiles)
	if err != nil {
		return err
	}
	if against == "" {
		return b.Run(verifying, func(a *batch.Attempt) error { return a.Verify(a.In) })
	}
	originals, err := findOriginals(b, against)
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
		return a.Compare(a.In, original)
	})
}

func verifiedLine(r *batch.Result) string {
	line := fmt.Sprintf("%s: OK, %s", wording.InputName(r.Input), wording.Counted(r.Pages, "page"))
	if r.Against != "" {
		line += ", the same pixels as " + wording.InputName(r.Against)
	}
	return line
}

// findOriginals pairs each job with the image to compare it with, or fails the job.
func findOriginals(b *batch.Batch, against string) (map[*batch.Job]string, error) {
	info, err := files.StatInput(b.Console, against)
	switch {
	case against == wording.StandardStream && b.Jobs[0].Input == wording.StandardStream:
		return nil, wording.UsageError("only one of the two files can be standard input")
	case err != nil:
		return nil, wording.InFile(against, err)
	case !info.IsDir() && b.Several:
		return nil, wording.UsageError("with several inputs or a folder, --against must name a folder")
	case !info.IsDir():
		return map[*batch.Job]string{b.Jobs[0]: against}, nil
	}
	originals, folders := map[*batch.Job]string{}, map[string]map[string][]string{}
	for _, j := range b.Jobs {
		if j.Err != nil {
			continue
		}
		subfolder, name := filepath.Split(j.Relative)
		folder := files.InFolder(against, subfolder)
		if folders[folder] == nil {
			folders[folder] = imagesByStem(folder)
		}
		switch found := folders[folder][stem(name)]; len(found) {
		case 0:
			j.Err = fmt.Errorf("no original was found in %s", folder)
		case 1:
			originals[j] = found[0]
		default:
			j.Err = fmt.Errorf("the original could be any of %s", strings.Join(found, ", "))
		}
	}
	return originals, nil
}

func imagesByStem(folder string) map[string][]string {
	images := map[string][]string{}
	entries, _ := os.ReadDir(folder) // its files are then reported as not found
	for _, entry := range entries {
		if path := files.InFolder(folder, entry.Name()); !files.IsSpecial(path) && isImageFile(path) {
			images[stem(entry.Name())] = append(images[stem(entry.Name())], path)
		}
	}
	return images
}
