package files

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/imghuff/imghuff/internal/wording"
)

// Folders makes the folders that outputs go to, and makes new names in them
// last through a power cut. The zero value is ready to use.
type Folders struct {
	mu      sync.Mutex
	ready   map[string]bool // they exist
	changed map[string]bool // they have entries that are not synced yet
}

// Make creates a folder and those above it, as far as they are missing.
func (f *Folders) Make(folder string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.ready[folder] {
		return nil
	}
	// Each new folder is an entry of the one above it.
	for missing := filepath.Clean(folder); !Exists(missing) && missing != filepath.Dir(missing); missing = filepath.Dir(missing) {
		mark(&f.changed, filepath.Dir(missing))
	}
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		mark(&f.ready, folder)
	}
	return err
}

// Imitate makes a folder if it is missing, and gives it the time and permissions
// of another. Its owner can always write to it, so that a run can be resumed.
func (f *Folders) Imitate(folder string, like fs.FileInfo) error {
	if err := f.Make(folder); err != nil {
		return fmt.Errorf("cannot make %s: %w", folder, wording.Cause(err))
	}
	f.noteChange(folder)
	// FAT and some network shares cannot store these, which is no reason to fail.
	_ = os.Chmod(folder, like.Mode()&(fs.ModePerm|fs.ModeSetgid|fs.ModeSticky)|0o700)
	_ = os.Chtimes(folder, time.Time{}, like.ModTime())
	return nil
}

func (f *Folders) noteChange(folder string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	mark(&f.changed, folder)
}

// Sync writes the changed folders to the disk, where the system can sync a folder.
func (f *Folders) Sync() {
	f.mu.Lock()
	defer f.mu.Unlock()
	for folder := range f.changed {
		if dir, err := os.Open(cmp.Or(folder, ".")); err == nil {
			_ = dir.Sync()
			_ = dir.Close()
		}
	}
	clear(f.changed)
}

func mark(set *map[string]bool, folder string) {
	if *set == nil {
		*set = map[string]bool{}
	}
	(*set)[folder] = true
}
