package files

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Target is a place to write to, and the rules for writing there.
type Target struct {
	Console *terminal.Console
	Name    string // "-" is standard output
	Flag    string // the flag that names it, if not -o
	Force   bool   // an existing file may be replaced
	Inputs  Set

	Text        bool        // the data may go to a terminal
	Like        fs.FileInfo // if not nil, the file whose time and permissions to copy
	Folders     *Folders    // if not nil, is told of the new name, to sync it
	MakeFolders bool        // through Folders
	ReadBack    bool        // even a pipe gets its data only at commit, so that it can be checked first
}

// examine reports why the target must not be written. It also returns the
// standard stream or describes the special file that the name stands for.
func (t Target) examine() (stream *os.File, special bool, err error) {
	info, err := os.Stat(t.Name)
	if t.Name == wording.StandardStream {
		info, err = t.Console.Out.Stat()
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	if err != nil {
		return nil, false, t.failure(err)
	}
	if stream = t.Console.StreamOf(info); t.Name == wording.StandardStream {
		stream = t.Console.Out
	}
	passing := info.Mode()&(fs.ModeCharDevice|fs.ModeNamedPipe|fs.ModeSocket) != 0
	switch {
	case !passing && t.Inputs.Has(info):
		err = fmt.Errorf("%s is also an input, which is never replaced; name another output with %s", wording.OutputName(t.Name), t.namingFlag())
	case info.IsDir():
		err = fmt.Errorf("cannot write %s: it is a folder", t.Name)
	case stream != nil:
		err = t.checkTerminal(stream)
	case !passing && !t.Force:
		err = t.exists()
	}
	return stream, !info.Mode().IsRegular(), err
}

func (t Target) checkTerminal(f *os.File) error {
	if !t.Text && terminal.Is(f) {
		return errors.New("binary data is not written to a terminal; redirect it or name a file with " + t.namingFlag())
	}
	return nil
}

func (t Target) exists() error {
	return fmt.Errorf("%s already exists; use -f to overwrite it or %s to name another output", t.Name, t.namingFlag())
}

func (t Target) namingFlag() string { return cmp.Or(t.Flag, "-o") }

func (t Target) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", wording.OutputName(t.Name), wording.Cause(err))
}
