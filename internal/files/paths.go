// Package files opens a command's inputs and writes its outputs safely: an
// output appears whole or not at all, and never replaces an input.
package files

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// InFolder joins without cleaning, which would change what ".." means after a symbolic link.
func InFolder(folder, name string) string {
	if folder == "" || os.IsPathSeparator(folder[len(folder)-1]) {
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}

// StatInput describes a file, or standard input for "-".
func StatInput(c *terminal.Console, name string) (fs.FileInfo, error) {
	if name == wording.StandardStream {
		return c.In.Stat()
	}
	return os.Stat(name)
}

// Exists reports whether a name is taken, even by a dangling link.
func Exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

// IsSpecial reports whether a name leads to anything but a regular file.
func IsSpecial(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.Mode().IsRegular()
}
