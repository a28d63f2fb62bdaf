package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestCollisionsFollowTheFolderOnLetterCase(t *testing.T) {
	for _, ignores := range []bool{false, true} {
		folders := Identities{"out" + string(filepath.Separator): {"out", ignores}}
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

func TestEveryNewFolderIsSyncedInItsParent(t *testing.T) {
	t.Chdir(t.TempDir())
	var folders Folders
	target := Target{Name: filepath.Join("a", "b", "c.hfi"), Folders: &folders, MakeFolders: true}
	if err := WriteTo(target, func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	var got []string
	for folder := range folders.changed {
		got = append(got, filepath.ToSlash(filepath.Clean(folder)))
	}
	if slices.Sort(got); !slices.Equal(got, []string{".", "a", "a/b"}) {
		t.Errorf("to be synced: %q", got)
	}
}

func TestAnInputThatChangesIsNoticed(t *testing.T) {
	name := filepath.Join(t.TempDir(), "frames")
	if err := os.WriteFile(name, []byte("one"), 0o644); err != nil {
		t.Fatal(err)
	}
	in, err := OpenNamed(name)
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	if err := errors.Join(in.CheckUnchanged(), os.WriteFile(name, []byte("one, two"), 0o644)); err != nil {
		t.Fatal(err)
	}
	if in.CheckUnchanged() == nil {
		t.Error("a file that has grown passes")
	}
}

func TestWriteAtSeesWhatIsBuffered(t *testing.T) {
	name := filepath.Join(t.TempDir(), "out")
	err := WriteTo(Target{Name: name}, func(w io.Writer) error {
		_, first := io.WriteString(w, "small")
		_, second := w.(io.WriterAt).WriteAt([]byte("la"), 0)
		_, third := io.WriteString(w, "!")
		return errors.Join(first, second, third)
	})
	if got, _ := os.ReadFile(name); err != nil || string(got) != "laall!" {
		t.Errorf("got %q, error %v", got, err)
	}
}
