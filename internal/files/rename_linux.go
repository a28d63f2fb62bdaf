package files

import (
	"errors"

	"golang.org/x/sys/unix"
)

// renameNoReplace renames a file unless the name is taken, with no gap between the test and the rename.
func renameNoReplace(from, to string) error {
	err := unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_NOREPLACE)
	if errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return linkNoReplace(from, to)
	}
	return err
}
