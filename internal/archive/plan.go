package archive

import (
	"fmt"
	"os"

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
	p := &plan{Destination: to, batch: b, inputs: inputsOf(b)}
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
	return p, nil
}

func inputsOf(b *batch.Batch) files.Set {
	inputs := files.Set{}
	for _, j := range b.Jobs {
		if j.Info != nil {
			inputs.Add(j.Info)
		}
	}
	return inputs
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

// place returns where a job's output goes, given how to derive its name from the input's.
func (p *plan) place(j *batch.Job, rename func(input string) string) string {
	switch {
	case p.namesFile():
		return p.Path
	case p.toFolder:
		return files.InFolder(p.Path, rename(j.Relative))
	}
	return rename(j.Input)
}

// assign gives a job its output.
func (p *plan) assign(j *batch.Job, name string) {
	j.Target = files.Target{
		Console: p.batch.Console, Name: name, Force: p.Force, Inputs: p.inputs,
		Folders: &p.batch.OutputFolders, MakeFolders: p.toFolder,
	}
}

// collisions returns the pairs of jobs that would write to one file.
func (p *plan) collisions() (pairs [][2]*batch.Job) {
	owners, identities := make(map[files.Key]*batch.Job, len(p.batch.Jobs)), files.Identities{}
	for _, j := range p.batch.Jobs {
		if j.Err != nil {
			continue
		}
		key := identities.KeyOf(j.Target.Name)
		if owner := owners[key]; owner != nil {
			pairs = append(pairs, [2]*batch.Job{owner, j})
		} else {
			owners[key] = j
		}
	}
	return pairs
}

// refuse reports collisions, and fails if there are any.
func (p *plan) refuse(collisions [][2]*batch.Job) (err error) {
	for _, pair := range collisions {
		p.batch.Console.Print(fmt.Sprintf("%s and %s would both be written to %s; nothing was written", pair[0].Input, pair[1].Input, pair[1].Target.Name))
		err = wording.ErrReported
	}
	return err
}
