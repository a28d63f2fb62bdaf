package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Kind is the files that a command picks up in a folder.
type Kind struct {
	Plural string
	Wanted func(path string) bool
	// Unremarkable says that passing a file over needs no mention.
	Unremarkable func(path string) bool
}

// A finder turns the arguments into jobs.
type finder struct {
	console   *terminal.Console
	kind      Kind
	recursive bool

	jobs        []*Job
	seen        map[string]bool
	sawFolder   bool
	otherFiles  []string
	folderLinks []string
}

func (f *finder) find(args []string) ([]*Job, error) {
	f.seen = map[string]bool{}
	for _, name := range args {
		info, err := files.StatInput(f.console, name)
		switch {
		case err != nil || !info.IsDir() || name == wording.StandardStream:
			f.add(name, filepath.Base(name), info, err)
		case !f.recursive:
			f.add(name, "", nil, errors.New("is a folder; use -r for the files in it"))
		default:
			f.addFolder(name, len(args) > 1)
		}
	}
	if len(f.jobs) == 0 {
		return nil, fmt.Errorf("found no %s in %s", f.kind.Plural, wording.FirstFew(args))
	}
	return f.jobs, nil
}

func (f *finder) addFolder(name string, oneOfSeveral bool) {
	// Several arguments keep their own names, as with cp -r, or their files would mix.
	relative := ""
	if absolute, err := filepath.Abs(name); err == nil && oneOfSeveral {
		relative = filepath.Base(absolute)
	}
	f.sawFolder = true
	f.walk(name, relative)
}

func (f *finder) walk(folder, relative string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.add(folder, relative, nil, err)
	}
	for _, entry := range entries {
		path, relative := files.InFolder(folder, entry.Name()), filepath.Join(relative, entry.Name())
		if entry.IsDir() {
			f.walk(path, relative)
		} else if !files.IsTemporaryName(entry.Name()) {
			f.consider(path, relative)
		}
	}
}

// consider follows links to files, but not to folders, which rules out loops.
func (f *finder) consider(path, relative string) {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		f.folderLinks = append(f.folderLinks, path)
	case (err != nil || info.Mode().IsRegular()) && f.kind.Wanted(path):
		f.add(path, relative, info, err)
	case !f.kind.Unremarkable(path):
		f.otherFiles = append(f.otherFiles, path)
	}
}

func (f *finder) add(name, relative string, info fs.FileInfo, err error) {
	if clean := filepath.Clean(name); !f.seen[clean] {
		f.seen[clean] = true
		f.jobs = append(f.jobs, &Job{Input: name, Relative: relative, Info: info, Err: err})
	}
}

// notes says what the folders hold that is left out.
func (f *finder) notes() (notes []string) {
	if n := len(f.otherFiles); n > 0 {
		notes = append(notes, fmt.Sprintf("left out %s that imghuff does not read: %s", wording.Counted(n, "file"), wording.FirstFew(f.otherFiles)))
	}
	if n := len(f.folderLinks); n > 0 {
		notes = append(notes, fmt.Sprintf("did not follow %s: %s", wording.Counted(n, "folder link"), wording.FirstFew(f.folderLinks)))
	}
	return notes
}
