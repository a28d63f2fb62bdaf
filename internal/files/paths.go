// Package files opens a command's inputs and writes its outputs safely: an
// output appears whole or not at all, and never replaces an input.
package files

import (
	"errors"
	"io"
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

// IsEmptyFolder reports whether a name leads to a folder with nothing in it.
func IsEmptyFolder(name string) bool {
	folder, err := os.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = folder.Close() }() // it was only read
	_, err = folder.Readdirnames(1)
	return errors.Is(err, io.EOF)
}
