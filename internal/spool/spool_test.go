package spool

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestBytesComeBackFromMemoryAndFromAFile(t *testing.T) {
	folder := t.TempDir()
	for _, temporary := range []string{folder, filepath.Join(folder, "absent")} {
		t.Setenv("TMPDIR", temporary)
		var s Spool
		for _, gap := range []int{inMemory, 100, 0} {
			want := append(append([]byte("head"), make([]byte, gap)...), "tail, longer than the rest"...)
			if _, err := s.Write(want[:4]); err != nil {
				t.Fatal(err)
			}
			if _, err := s.WriteAt(want[4+gap:], int64(4+gap)); err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(s.Reader()); err != nil || !bytes.Equal(got, want) {
				t.Errorf("with a gap of %d, %d other bytes came back: %v", gap, len(got), err)
			}
			_ = s.Close()
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
