package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestCollisionsFollowTheFolderOnLetterCase(t *testing.T) {
	for _, ignores := range []bool{false, true} {
		folders := Identities{"out": {"out", ignores}}
		if same := folders.KeyOf(filepath.Join("out", "a.hfi")) == folders.KeyOf(filepath.Join("out", "A.hfi")); same != ignores {
			t.Errorf("where case is ignored (%t), a.hfi and A.hfi collide: %t", ignores, same)
		}
	}
}

func TestLinkNoReplace(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("a", []byte("a"), 0o644), os.WriteFile("b", []byte("b"), 0o644)); err != nil {
		t.Fatal(err)
	}
	if err := linkNoReplace("a", "b"); !errors.Is(err, fs.ErrExist) {
		t.Errorf("onto an existing file: got error %v", err)
	}
	if err := linkNoReplace("a", "c"); err != nil || Exists("a") || !Exists("c") {
		t.Errorf("onto a new name: got error %v", err)
	}
}
