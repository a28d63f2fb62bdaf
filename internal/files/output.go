package files

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/imghuff/imghuff/internal/spool"
)

// An Output is being written. A file appears, whole, only at Commit. A device
// or pipe is written to directly.
type Output struct {
	Target
	special bool // it is no regular file
	size    int64

	to       io.Writer // nil until it is opened
	direct   *os.File
	held     *spool.Spool // what is to go to direct, with ReadBack
	staged   *temporary
	buffered *bufio.Writer // in front of staged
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

// Prepare checks that the target may be written. Nothing is created before the
// first Write, so that a bad input leaves not even a folder. The caller must call Discard.
func (t Target) Prepare() (*Output, error) {
	stream, special, err := t.examine()
	if err != nil {
		return nil, err
	}
	return &Output{Target: t, direct: stream, special: special}, nil
}

// Create is Prepare, but opens the output at once.
func (t Target) Create() (*Output, error) {
	out, err := t.Prepare()
	if err != nil {
		return nil, err
	}
	if err := out.open(); err != nil {
		out.Discard()
		return nil, err
	}
	return out, nil
}

func (o *Output) open() (err error) {
	switch {
	case o.to != nil:
	case o.IsStream():
		err = o.openStream()
	default:
		err = o.stage()
	}
	return o.failure(err)
}

func (o *Output) openStream() (err error) {
	if o.direct == nil {
		if o.direct, err = os.OpenFile(o.Name, os.O_WRONLY, 0); err != nil {
			return err
		}
	}
	if err := o.checkTerminal(o.direct); err != nil {
		return err
	}
	if o.to = o.direct; o.ReadBack {
		o.held = &spool.Spool{}
		o.to = o.held
	}
	return nil
}

func (o *Output) stage() (err error) {
	folder, _ := filepath.Split(o.Name)
	if o.MakeFolders && folder != "" {
		if err := o.Folders.Make(folder); err != nil {
			return err
		}
	}
	perm := fs.FileMode(0o666)
	if o.Like != nil {
		perm = 0o600 // a private input stays private meanwhile
	}
	if o.staged, err = createTemporary(folder, perm); err != nil {
		return err
	}
	o.buffered = writeBuffers.Get().(*bufio.Writer)
	o.buffered.Reset(o.staged.file)
	o.to = o.buffered
	return nil
}

func (o *Output) Write(p []byte) (int, error) {
	if err := o.open(); err != nil {
		return 0, err
	}
	n, err := o.to.Write(p)
	o.size += int64(n)
	return n, o.failure(err)
}

// flush leaves nothing in the buffer.
func (o *Output) flush() error {
	if err := o.open(); err != nil || o.buffered == nil {
		return err
	}
	return o.failure(o.buffered.Flush())
}

var errStream = errors.New("the output cannot seek")

// WriteAt changes what has been written to a file.
func (o *Output) WriteAt(p []byte, offset int64) (int, error) {
	if o.IsStream() || offset+int64(len(p)) > o.size {
		return 0, errStream
	}
	if err := o.flush(); err != nil {
		return 0, err
	}
	n, err := o.staged.file.WriteAt(p, offset)
	return n, o.failure(err)
}

// Seek tells where the next Write goes, which is always the end. It fails unless WriteAt can be used.
func (o *Output) Seek(offset int64, whence int) (int64, error) {
	if o.IsStream() || offset != 0 || whence == io.SeekStart {
		return 0, errStream
	}
	return o.size, nil
}

// Written returns the data so far. The target must have ReadBack set.
func (o *Output) Written() (*io.SectionReader, error) {
	if err := o.flush(); err != nil {
		return nil, err
	}
	if o.held != nil {
		return o.held.Reader(), nil
	}
	return io.NewSectionReader(o.staged.file, 0, o.size), nil
}

// Size returns how many bytes have been written.
func (o *Output) Size() int64 { return o.size }

// IsStream reports whether the output is a device or a pipe.
func (o *Output) IsStream() bool { return o.direct != nil || o.special }

// Commit completes the output, and gives a file its name.
func (o *Output) Commit() (err error) {
	if err := o.flush(); err != nil {
		return err
	}
	if o.staged != nil {
		err = o.commitFile()
	} else if o.held != nil {
		_, err = io.Copy(o.direct, o.held.Reader())
	}
	if errors.Is(err, fs.ErrExist) && !o.Force {
		return o.exists()
	}
	return o.failure(err)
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
	if o.buffered != nil {
		writeBuffers.Put(o.buffered)
		o.to, o.buffered = o.staged.file, nil
	}
	if o.held != nil {
		_ = o.held.Close() // it has no errors
	}
	if o.direct != nil && o.direct != o.Console.Out && o.direct != o.Console.Err {
		_ = o.direct.Close() // writes to a device or pipe report their own errors
	}
}
