package files

import (
	"crypto/rand"
	"io/fs"
	"os"
	"strings"
	"sync"
)

const (
	temporaryPrefix = ".imghuff-"
	temporarySuffix = ".tmp"
)

// A temporary is a file that is removed unless it is given a lasting name.
type temporary struct {
	file *os.File
	gone bool // renamed or removed
}

// temporaries holds those that exist, for a signal to remove.
var temporaries = struct {
	// running is held for reading while one is made, renamed or removed, and for good by a signal.
	running sync.RWMutex
	mu      sync.Mutex
	set     map[*temporary]bool
}{set: map[*temporary]bool{}}

func (t *temporary) setGone(gone bool) {
	temporaries.mu.Lock()
	defer temporaries.mu.Unlock()
	if t.gone = gone; gone {
		delete(temporaries.set, t)
	} else {
		temporaries.set[t] = true
	}
}

// createTemporary creates a file in a folder. Its name owes nothing to the
// output's, which may be as long as a name can be.
func createTemporary(folder string, perm fs.FileMode) (*temporary, error) {
	temporaries.running.RLock()
	defer temporaries.running.RUnlock()
	name := InFolder(folder, temporaryPrefix+rand.Text()[:12]+temporarySuffix)
	file, err := openFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return nil, err
	}
	t := &temporary{file: file}
	t.setGone(false)
	return t, nil
}

// IsTemporaryName recognises what a killed run leaves behind.
func IsTemporaryName(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix)
}

// rename gives the closed file its lasting name.
func (t *temporary) rename(name string, replace bool) (err error) {
	temporaries.running.RLock()
	defer temporaries.running.RUnlock()
	if replace {
		err = os.Rename(t.file.Name(), name)
	} else {
		err = renameNoReplace(t.file.Name(), name)
	}
	if err == nil {
		t.setGone(true)
	}
	return err
}

// remove does nothing after a successful rename.
func (t *temporary) remove() {
	if t.gone {
		return
	}
	temporaries.running.RLock()
	defer temporaries.running.RUnlock()
	t.unlink()
	t.setGone(true)
}

func (t *temporary) unlink() {
	// The file may be closed or unlinked already, and there is no remedy for other failures.
	_ = t.file.Close()
	_ = os.Remove(t.file.Name())
}

// AbandonTemporaries removes all unfinished files, and keeps any from being
// created or renamed while the process ends.
func AbandonTemporaries() {
	temporaries.running.Lock()
	for t := range temporaries.set {
		t.unlink()
	}
}

// linkNoReplace renames a file unless the name is taken, on any file system.
func linkNoReplace(from, to string) error {
	err := os.Link(from, to)
	if err == nil {
		return os.Remove(from)
	}
	// Without hard links, an empty file claims the name.
	claim, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	if err = claim.Close(); err == nil {
		err = os.Rename(from, to)
	}
	if err != nil {
		_ = os.Remove(to) // the first error is the one to report
	}
	return err
}
