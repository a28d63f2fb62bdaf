package memory

import (
	"bytes"
	"runtime"
	"testing"
)

func TestUnzeroedBuffersAreTheCallersOwn(t *testing.T) {
	var buffers [][]byte
	sizes := []int{1, 1, 7, 100, 100, 1 << 20, 1 << 20}
	for i, size := range sizes {
		buffer := Unzeroed(size)
		copy(buffer, bytes.Repeat([]byte{byte(i)}, size))
		buffers = append(buffers, buffer)
		runtime.GC()
	}
	for i, buffer := range buffers {
		if !bytes.Equal(buffer, bytes.Repeat([]byte{byte(i)}, sizes[i])) {
			t.Errorf("buffer %d of %d bytes was changed", i, sizes[i])
		}
	}
}
