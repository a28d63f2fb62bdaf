package batch

import (
	"path"
	"path/filepath"
	"strings"

	"github.com/imghuff/imghuff/internal/wording"
)

// Patterns name the files and folders to leave out, in the shell's wildcards.
// One with a slash inside is matched against the path within the folder that is
// searched, and any other against the last part. A closing slash matches folders only.
type Patterns []string

func (p Patterns) check() error {
	for _, pattern := range p {
		if _, err := path.Match(pattern, ""); err != nil || pattern == "" {
			return wording.UsageErrorf("--exclude %q is not a valid pattern", pattern)
		}
	}
	return nil
}

func (p Patterns) match(within string, isFolder bool) bool {
	for _, pattern := range p {
		pattern, foldersOnly := strings.CutSuffix(pattern, "/")
		name := filepath.ToSlash(within)
		if !strings.Contains(pattern, "/") {
			name = path.Base(name)
		}
		pattern = strings.TrimPrefix(strings.TrimPrefix(pattern, "./"), "/")
		// A pattern for originals holds for the NAME.EXT.hfi files of an archive too.
		for _, name := range []string{name, strings.TrimSuffix(name, ".hfi")} {
			if matches, _ := path.Match(pattern, name); matches && (isFolder || !foldersOnly) {
				return true
			}
		}
	}
	return false
}
