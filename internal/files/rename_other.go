//go:build !linux

package files

// renameNoReplace renames a file unless the name is taken, with no gap between the test and the rename.
func renameNoReplace(from, to string) error { return linkNoReplace(from, to) }
