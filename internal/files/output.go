package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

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

// An Output is being written. A file appears, whole, only at commit. A device
// or pipe is written to directly.
type Output struct {
	Target
	direct *os.File
	staged *temporary
	size   int64
}

// WriteTo makes a complete output of what write produces, or none.
func WriteTo(t Target, write func(io.Writer) error) error {
	out, err := t.Create()
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := write(out); err != nil {
		return err
	}
	return out.Commit()
}

// Check reports, before any work, why the target must not be written.
func (t Target) Check() error {
	_, _, err := t.examine()
	return err
}

// examine also returns the standard stream or describes the special file that the name stands for.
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
	return fmt.Errorf("cannot write %s: %w", wording.OutputName(t.Name), wording.Cause(err))
}

// Create opens the output. The caller must call Discard.
func (t Target) Create() (*Output, error) {
	stream, special, err := t.examine()
	if err != nil {
		return nil, err
	}
	out := &Output{Target: t, direct: stream}
	if stream == nil && special {
		if out.direct, err = os.OpenFile(t.Name, os.O_WRONLY, 0); err == nil {
			err = t.checkTerminal(out.direct)
		}
	}
	if err == nil && out.direct == nil {
		out.staged, err = t.stage()
	} else if err == nil && t.ReadBack {
		out.staged, err = createScratch()
	}
	if err != nil {
		out.Discard()
		return nil, t.failure(err)
	}
	return out, nil
}

func (t Target) stage() (*temporary, error) {
	folder, _ := filepath.Split(t.Name)
	if t.MakeFolders && folder != "" {
		if err := t.Folders.Make(folder); err != nil {
			return nil, err
		}
	}
	if t.Like != nil {
		return createTemporary(folder, 0o600) // a private input stays private meanwhile
	}
	return createTemporary(folder, 0o666)
}

func (o *Output) Write(p []byte) (int, error) {
	file := o.direct
	if o.staged != nil {
		file = o.staged.file
	}
	n, err := file.Write(p)
	if o.size += int64(n); err != nil {
		return n, o.failure(err)
	}
	return n, nil
}

var errStream = errors.New("a pipe or device cannot seek")

// WriteAt changes what has been written to a file.
func (o *Output) WriteAt(p []byte, offset int64) (int, error) {
	if o.staged == nil {
		return 0, errStream
	}
	n, err := o.staged.file.WriteAt(p, offset)
	if o.size = max(o.size, offset+int64(n)); err != nil {
		return n, o.failure(err)
	}
	return n, nil
}

// Seek tells where the next Write goes, which is always the end. It fails unless WriteAt can be used.
func (o *Output) Seek(offset int64, whence int) (int64, error) {
	if o.staged == nil || offset != 0 || whence == io.SeekStart {
		return 0, errStream
	}
	return o.staged.file.Seek(0, io.SeekEnd)
}

// Written returns the data so far. The target must have ReadBack set.
func (o *Output) Written() *io.SectionReader { return io.NewSectionReader(o.staged.file, 0, o.size) }

// Size returns how many bytes have been written.
func (o *Output) Size() int64 { return o.size }

// IsStream reports whether the output is a device or a pipe.
func (o *Output) IsStream() bool { return o.direct != nil }

// Commit completes the output, and gives a file its name.
func (o *Output) Commit() (err error) {
	if o.direct == nil {
		err = o.commitFile()
	} else if o.staged != nil {
		_, err = io.Copy(o.direct, o.Written())
	}
	if errors.Is(err, fs.ErrExist) && !o.Force {
		return o.exists()
	}
	if err != nil {
		return o.failure(err)
	}
	return nil
}

func (o *Output) commitFile() error {
	file := o.staged.file
	if err := file.Sync(); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	if o.Like != nil {
		// FAT and some network shares cannot store these, which is no reason to lose the data.
		_ = os.Chtimes(file.Name(), time.Time{}, o.Like.ModTime())
		_ = os.Chmod(file.Name(), o.Like.Mode().Perm())
	}
	if folder, _ := filepath.Split(o.Name); o.Folders != nil {
		o.Folders.noteChange(folder)
	}
	return o.staged.rename(o.Name, o.Force)
}

// Discard releases the output and, before commit, leaves no trace of it.
func (o *Output) Discard() {
	if o.staged != nil {
		o.staged.remove()
	}
	if o.direct != nil && o.direct != o.Console.Out && o.direct != o.Console.Err {
		_ = o.direct.Close() // writes to a device or pipe report their own errors
	}
}
