package files

import (
	"io/fs"
	"os"
	"slices"

	"github.com/imghuff/imghuff/internal/terminal"
)

// A Set recognises files under any of their names and links.
type Set map[fileKey][]fs.FileInfo

// SetOf returns the named files that exist, with "-" for standard input.
func SetOf(c *terminal.Console, names ...string) Set {
	set := Set{}
	for _, name := range names {
		if info, err := StatInput(c, name); err == nil {
			set.Add(info)
		}
	}
	return set
}

// Add puts a file into the set.
func (s Set) Add(info fs.FileInfo) { s[keyOf(info)] = append(s[keyOf(info)], info) }

// Has reports whether the file is in the set.
func (s Set) Has(info fs.FileInfo) bool {
	return slices.ContainsFunc(s[keyOf(info)], func(member fs.FileInfo) bool { return os.SameFile(member, info) })
}

// HasName reports whether the name leads to a file in the set.
func (s Set) HasName(name string) bool {
	info, err := os.Stat(name)
	return err == nil && s.Has(info)
}
