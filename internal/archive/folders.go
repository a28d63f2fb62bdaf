package archive

import (
	"slices"

	"github.com/imghuff/imghuff/internal/files"
)

// insideOutput returns a test for what belongs to an output folder that lies among the inputs.
func insideOutput(output string, args []string) func(path string) bool {
	identities := files.Identities{}
	among := slices.ContainsFunc(args, func(arg string) bool { return identities.Within(arg, output) })
	return func(path string) bool { return among && identities.Within(output, path) }
}

// carryFolders has the output folder get the inputs' folders and their times,
// once the files are written. Unless all are wanted, a folder that had files
// but has no outputs is left out.
func (p *plan) carryFolders(args []string, all bool) {
	if !p.toFolder {
		return
	}
	inside := insideOutput(p.Path, args)
	// A folder that has other things in it keeps its own time.
	ownsTop := p.SkipExisting || files.IsEmptyFolder(p.Path) || !files.Exists(p.Path)
	p.batch.Finish = func() error {
		for _, folder := range slices.Backward(p.batch.Folders) { // making a folder changes the time of the one above
			name := files.InFolder(p.Path, folder.Relative)
			if folder.Relative == "" && !ownsTop || inside(folder.Path) || !all && !folder.Empty && !files.Exists(name) {
				continue
			}
			if err := p.batch.OutputFolders.Imitate(name, folder.Info); err != nil {
				return err
			}
		}
		return nil
	}
}
