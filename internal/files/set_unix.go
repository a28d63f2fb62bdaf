//go:build unix

package files

import (
	"io/fs"
	"syscall"
)

// A fileKey is equal for all names of a file, and seldom for different files.
type fileKey uint64

func keyOf(info fs.FileInfo) fileKey { return fileKey(info.Sys().(*syscall.Stat_t).Ino) }
