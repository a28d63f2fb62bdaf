package archive

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/wording"
)

// findOriginals pairs each job with the file to compare it with, or fails the job.
func findOriginals(b *batch.Batch, against string, exact bool) (map[*batch.Job]string, error) {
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
	originals, listings := map[*batch.Job]string{}, map[string]listing{}
	for _, j := range b.Jobs {
		if j.Err != nil {
			continue
		}
		subfolder, name := filepath.Split(j.Relative)
		folder := files.InFolder(against, subfolder)
		if listings[folder] == nil {
			listings[folder] = listFolder(folder)
		}
		switch found := listings[folder].originalsOf(j, name); len(found) {
		case 0:
			j.Err = fmt.Errorf("no original was found in %s", folder)
		case 1:
			originals[j] = found[0]
		default:
			j.Err = fmt.Errorf("the original could be any of %s", strings.Join(found, ", "))
		}
	}
	addUnarchived(b, against, originals, exact)
	return originals, nil
}

// A listing has the paths of a folder's files, under their names with and without the extension.
type listing map[string][]string

func listFolder(folder string) listing {
	l := listing{}
	entries, _ := os.ReadDir(folder) // its files are then reported as not found
	for _, entry := range entries {
		name, path := entry.Name(), files.InFolder(folder, entry.Name())
		if !entry.Type().IsRegular() && files.IsSpecial(path) {
			continue
		}
		l[name] = append(l[name], path)
		if convert.Stem(name) != name {
			l[convert.Stem(name)] = append(l[convert.Stem(name)], path)
		}
	}
	return l
}

// originalsOf goes by the extension that a .hfi file has stored, or else takes any image of its name.
func (l listing) originalsOf(j *batch.Job, name string) (images []string) {
	candidates := l[convert.Stem(name)]
	if extension, known := storedExtension(j); known {
		for _, path := range candidates {
			if filepath.Base(path) == convert.RestoredName(name, extension) {
				return []string{path}
			}
		}
	}
	for _, path := range candidates {
		if isImageFile(path) || filepath.Base(path) == convert.Stem(name) {
			images = append(images, path)
		}
	}
	return images
}

// addUnarchived adds a failed job for each original that no .hfi file stands
// for, and notes the files that encode would not have taken.
func addUnarchived(b *batch.Batch, against string, originals map[*batch.Job]string, exact bool) {
	paired, archived := map[string]bool{}, inputsOf(b)
	for _, path := range originals {
		paired[filepath.Clean(path)] = true
	}
	kind := imageFiles
	if exact {
		kind = everyFile(archived.HasName)
	}
	wanted := kind.Wanted
	kind.Wanted = func(path string) bool { return paired[filepath.Clean(path)] || wanted(path) }
	found, folders := batch.Finder{Options: b.Options, Kind: kind}, map[string]bool{}
	for _, folder := range b.Folders {
		if folders[folder.Relative] = true; folder.Named {
			found.Search(files.InFolder(against, folder.Relative), folder.Relative)
		}
	}
	for _, j := range found.Jobs {
		if !paired[filepath.Clean(j.Input)] {
			b.Jobs = append(b.Jobs, &batch.Job{Input: j.Input, Err: cmp.Or(j.Err, errUnarchived)})
		}
	}
	others := found.Others
	for _, odd := range found.Oddities {
		if exact {
			b.Jobs = append(b.Jobs, &batch.Job{Input: odd.Path, Err: fmt.Errorf("is a %s, which no archive holds; --exclude passes it over", odd.What)})
		} else {
			others = append(others, odd.Path)
		}
	}
	if len(others) > 0 && !exact {
		b.Notes = append(b.Notes, fmt.Sprintf("the archive lacks %s that only --exact takes: %s",
			wording.Counted(len(others), "other file"), wording.FirstFew(others)))
	}
	for _, folder := range found.Folders {
		if exact && folder.Empty && !folders[folder.Relative] {
			b.Warnings = append(b.Warnings, fmt.Sprintf("the archive lacks the empty folder %s", folder.Path))
		}
	}
}

var errUnarchived = errors.New("has no .hfi file in the archive")

func storedExtension(j *batch.Job) (extension string, known bool) {
	if !j.Info.Mode().IsRegular() || j.Input == wording.StandardStream {
		return "", false
	}
	// Damage is reported when the file is verified.
	_ = withFile(j.Input, func(in convert.Input) error {
		original, err := convert.OriginalOf(in)
		extension, known = original.Extension, original.ExtensionKnown
		return err
	})
	return extension, known
}
