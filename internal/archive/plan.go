package archive

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Destination says where the outputs of encode and decode go.
type Destination struct {
	Path         string // a file, a folder, "-", or empty for beside the inputs
	Force        bool
	SkipExisting bool
}

// A plan decides where each job's output goes, before anything is written.
type plan struct {
	Destination
	batch    *batch.Batch
	toFolder bool // Path names a folder
	inputs   files.Set
}

func newPlan(b *batch.Batch, to Destination) (*plan, error) {
	p := &plan{Destination: to, batch: b, inputs: files.Set{}}
	fromStdin := b.Jobs[0].Input == wording.StandardStream
	if p.Path == "" && fromStdin {
		p.Path = wording.StandardStream
	}
	if err := p.classifyPath(); err != nil {
		return nil, err
	}
	if p.toFolder && fromStdin {
		return nil, wording.UsageError("standard input has no name to use in a folder; name a file with -o")
	}
	for _, j := range b.Jobs {
		if j.Info != nil {
			p.inputs.Add(j.Info)
		}
	}
	return p, nil
}

func (p *plan) classifyPath() error {
	if p.Path == "" {
		return nil
	}
	info, err := os.Stat(p.Path)
	isFolder := p.Path != wording.StandardStream && (err == nil && info.IsDir() || os.IsPathSeparator(p.Path[len(p.Path)-1]))
	isFile := p.Path == wording.StandardStream || err == nil || hasHFIExtension(p.Path) || hasImageExtension(p.Path)
	if p.batch.Several && !isFolder && isFile {
		return wording.UsageErrorf("with several inputs or a folder, -o must name a folder, not %s", wording.OutputName(p.Path))
	}
	p.toFolder = isFolder || p.batch.Several
	return nil
}

// namesFile reports whether Path gives the one output's whole name.
func (p *plan) namesFile() bool { return p.Path != "" && !p.toFolder }

// nameFor returns where a job's output goes if it has the given extension.
func (p *plan) nameFor(j *batch.Job, extension string) string {
	switch {
	case p.namesFile():
		return p.Path
	case p.toFolder:
		return files.InFolder(p.Path, stem(j.Relative)+extension)
	}
	return stem(j.Input) + extension
}

// formatExtension does not match the ends of frame.001 and scan.2024-05-01, which tell files apart.
var formatExtension = regexp.MustCompile(`^\.[A-Za-z][A-Za-z0-9]{0,4}$`)

func stem(name string) string {
	if extension := filepath.Ext(name); formatExtension.MatchString(extension) && extension != filepath.Base(name) {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// assign gives a job its output.
func (p *plan) assign(j *batch.Job, name string) {
	j.Target = files.Target{Console: p.batch.Console, Name: name, Force: p.Force, Inputs: p.inputs, MakeFolders: p.toFolder}
	if p.SkipExisting && name != wording.StandardStream {
		info, err := os.Stat(name)
		j.Skip = err == nil && info.Mode().IsRegular() && !os.SameFile(info, j.Info)
	}
}

// checkCollisions reports every pair of inputs that would be written to one file.
func (p *plan) checkCollisions() (err error) {
	owners, identities := map[string]*batch.Job{}, files.Identities{}
	for _, j := range p.batch.Jobs {
		if j.Err != nil {
			continue
		}
		key := identities.KeyOf(j.Target.Name)
		if owner := owners[key]; owner != nil {
			p.batch.Console.Print(fmt.Sprintf("%s and %s would both be written to %s; nothing was written", owner.Input, j.Input, j.Target.Name))
			err = wording.ErrReported
		} else {
			owners[key] = j
		}
	}
	return err
}
