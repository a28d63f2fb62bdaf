//go:build !unix

package files

import "io/fs"

// A fileKey is equal for all names of a file, and seldom for different files.
type fileKey struct{ size, modified int64 }

func keyOf(info fs.FileInfo) fileKey { return fileKey{info.Size(), info.ModTime().UnixNano()} }
