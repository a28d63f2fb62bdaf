package files

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Identities tells which paths lead to the same file, even one that does not exist yet.
type Identities map[string]folderIdentity

type folderIdentity struct {
	path        string // absolute, and free of links
	ignoresCase bool
}

// A Key is equal for two paths to one file.
type Key struct{ folder, name string }

// KeyOf returns the key of a path.
func (f Identities) KeyOf(path string) Key {
	above, name := filepath.Split(path)
	folder := f.identify(above)
	if folder.ignoresCase {
		return Key{strings.ToLower(folder.path), strings.ToLower(name)}
	}
	return Key{folder.path, name}
}

// Within reports whether a path is a folder, or lies anywhere below it.
func (f Identities) Within(folder, path string) bool {
	relative, err := filepath.Rel(f.identify(folder).path, f.identify(path).path)
	return err == nil && filepath.IsLocal(relative)
}

func (f Identities) identify(folder string) folderIdentity {
	id, known := f[folder]
	if known {
		return id
	}
	id.path = folder
	if absolute, err := filepath.Abs(folder); err == nil {
		id.path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(id.path); err == nil {
		id = folderIdentity{resolved, ignoresCase(resolved)}
	} else if parent := filepath.Dir(id.path); parent != id.path {
		above := f.identify(parent)
		id = folderIdentity{filepath.Join(above.path, filepath.Base(id.path)), above.ignoresCase}
	}
	f[folder] = id
	return id
}

// ignoresCase looks for something in the folder, or else the folder itself, under another spelling.
func ignoresCase(folder string) bool {
	var names []string
	if dir, err := os.Open(folder); err == nil {
		names, _ = dir.Readdirnames(8) // with none, the folder's own name is tried
		_ = dir.Close()
	}
	for _, name := range append(names, "") {
		path := filepath.Join(folder, name)
		parent, base := filepath.Split(path)
		other := strings.ToUpper(base)
		if other == base {
			other = strings.ToLower(base)
		}
		if info, err := os.Lstat(path); err == nil && other != base {
			otherInfo, err := os.Lstat(parent + other)
			return err == nil && os.SameFile(info, otherInfo)
		}
	}
	return runtime.GOOS == "darwin" || runtime.GOOS == "windows"
}
