package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Kind is the files that a command picks up in a folder.
type Kind struct {
	Plural string
	Wanted func(path string) bool
	// Unremarkable says that passing a file over needs no mention.
	Unremarkable func(path string) bool
	WhyLeftOut   string // goes on from "left out 2 files"
	Everything   bool   // the folders are to be kept whole
}

// A Tree is what a search has found, in the order of names.
type Tree struct {
	Jobs    []*Job
	Folders []Folder // each before those in it

	// What was left out:
	Others   []string // files of another kind
	Oddities []Oddity
	Excluded []string
}

// A Folder is one that was searched.
type Folder struct {
	Path     string
	Relative string // its path under an output folder
	Info     fs.FileInfo
	Named    bool // by an argument
	Empty    bool
}

// An Oddity is an entry of a folder that has no content to store.
type Oddity struct {
	Path string
	What string // one of the constants below
}

// The kinds of [Oddity].
const (
	FolderLink  = "folder link"
	BrokenLink  = "broken link"
	SpecialFile = "special file"
)

// A Finder turns names into jobs.
type Finder struct {
	Options
	Kind Kind
	Tree
	seen map[string]bool
}

func (f *Finder) find(args []string) {
	for _, name := range args {
		info, err := files.StatInput(f.Console, name)
		base := filepath.Base(name)
		switch {
		case err != nil || !info.IsDir() || name == wording.StandardStream:
			if !f.excludes(name, base, false) {
				f.add(name, base, info, err)
			}
		case !f.Recursive:
			f.add(name, "", nil, errors.New("is a folder; use -r for the files in it"))
		case len(args) == 1:
			f.Search(name, "")
		default:
			// Several arguments keep their own names, as with cp -r, or their files would mix.
			if absolute, err := filepath.Abs(name); err == nil {
				base = filepath.Base(absolute)
			}
			f.Search(name, base)
		}
	}
}

// Search adds what a folder and its subfolders hold, with relative paths under prefix.
func (f *Finder) Search(folder, prefix string) { f.walk(folder, prefix, "") }

// walk is given the folder's path within the one that is being searched.
func (f *Finder) walk(folder, prefix, within string) {
	info, err := os.Stat(folder)
	var entries []os.DirEntry
	if err == nil {
		entries, err = os.ReadDir(folder)
	}
	relative := filepath.Join(prefix, within)
	if err != nil {
		f.add(folder, relative, nil, err)
	} else {
		f.Folders = append(f.Folders, Folder{folder, relative, info, within == "", len(entries) == 0})
	}
	for _, entry := range entries {
		path, within := files.InFolder(folder, entry.Name()), files.InFolder(within, entry.Name())
		switch {
		case f.excludes(path, within, entry.IsDir()):
		case entry.IsDir():
			f.walk(path, prefix, within)
		case !files.IsTemporaryName(entry.Name()):
			f.consider(path, files.InFolder(prefix, within), entry.Type()&fs.ModeSymlink != 0)
		}
	}
}

func (f *Finder) excludes(path, within string, isFolder bool) bool {
	excluded := f.Exclude.match(within, isFolder)
	if excluded {
		f.Excluded = append(f.Excluded, path)
	}
	return excluded
}

// consider follows links to files, but not to folders, which rules out loops.
func (f *Finder) consider(path, relative string, isLink bool) {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		f.Oddities = append(f.Oddities, Oddity{path, FolderLink})
	case err == nil && !info.Mode().IsRegular():
		f.Oddities = append(f.Oddities, Oddity{path, SpecialFile})
	case err != nil && isLink && (f.Kind.Everything || !f.Kind.Wanted(path)):
		f.Oddities = append(f.Oddities, Oddity{path, BrokenLink})
	case f.Kind.Wanted(path):
		f.add(path, relative, info, err)
	case !f.Kind.Unremarkable(path):
		f.Others = append(f.Others, path)
	}
}

func (f *Finder) add(name, relative string, info fs.FileInfo, err error) {
	if f.seen == nil {
		f.seen = map[string]bool{}
	}
	if clean := filepath.Clean(name); !f.seen[clean] {
		f.seen[clean] = true
		f.Jobs = append(f.Jobs, &Job{Input: name, Relative: relative, Info: info, Err: err})
	}
}

// leftOut words what the folders hold that is not taken. Where everything
// was asked for, each oddity gets a warning.
func (f *Finder) leftOut() (notes, warnings []string) {
	note := func(format, noun string, paths []string) {
		if len(paths) > 0 {
			notes = append(notes, fmt.Sprintf(format, wording.Counted(len(paths), noun))+": "+wording.FirstFew(paths))
		}
	}
	note("left out %s "+f.Kind.WhyLeftOut, "file", f.Others)
	note("excluded %s", "name", f.Excluded)
	oddities := map[string][]string{}
	for _, odd := range f.Oddities {
		if f.Kind.Everything {
			warnings = append(warnings, fmt.Sprintf("%s is a %s, and is not stored", odd.Path, odd.What))
		} else {
			oddities[odd.What] = append(oddities[odd.What], odd.Path)
		}
	}
	note("did not follow %s", FolderLink, oddities[FolderLink])
	note("left out %s", BrokenLink, oddities[BrokenLink])
	note("left out %s", SpecialFile, oddities[SpecialFile])
	return notes, warnings
}
