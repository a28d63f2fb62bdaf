package memory

import (
	"bytes"
	"testing"
)

func TestReuseGivesZerosOfAFittingBufferOnce(t *testing.T) {
	used := bytes.Repeat([]byte{7}, 1000)
	Recycle(used)
	got := Reuse(990)
	if len(got) != 990 || &got[0] != &used[0] || bytes.ContainsRune(got, 7) {
		t.Errorf("got %d bytes: %.8v", len(got), got)
	}
	if Reuse(990) != nil {
		t.Error("one buffer was handed out twice")
	}
	for _, size := range []int{500, 1001} {
		if Recycle(used); Reuse(size) != nil {
			t.Errorf("1000 bytes were handed out for %d", size)
		}
	}
}
