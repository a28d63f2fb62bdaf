package memory

import (
	"runtime/debug"
	"slices"
	"sync"
)

const (
	// maxSpares allows for the planes of a few pages in progress.
	maxSpares = 16
	// releaseBytes is the size from which unwanted spares go back to the system at once.
	releaseBytes = 8 << 20
)

// spares are buffers that their owners are done with, the newest last.
var spares struct {
	sync.Mutex
	buffers [][]byte
}

// Recycle offers the buffers of a page, which nothing else may refer to, to
// [Reuse]. The pages of a stack then take turns in one piece of memory, where
// the collector would let the next be allocated before it frees the last.
func Recycle(buffers ...[]byte) {
	spares.Lock()
	defer spares.Unlock()
	// Older ones that nobody has asked for must not pile up.
	if len(spares.buffers) >= maxSpares || spareBytes() >= releaseBytes {
		spares.buffers = slices.Delete(spares.buffers, 0, len(spares.buffers))
	}
	spares.buffers = append(spares.buffers, buffers...)
}

func spareBytes() (size int64) {
	for _, buffer := range spares.buffers {
		size += int64(len(buffer))
	}
	return size
}

// Reuse returns a recycled buffer of size zeros, or nil. If none fits, the
// spares make way for the allocation that follows.
func Reuse(size int) []byte {
	buffer := takeSpare(size)
	if buffer == nil {
		dropSpares()
	}
	clear(buffer)
	return buffer
}

// takeSpare returns a recycled buffer with whatever is left in it, or nil.
func takeSpare(size int) []byte {
	spares.Lock()
	defer spares.Unlock()
	for i, buffer := range slices.Backward(spares.buffers) {
		if len(buffer) >= size && len(buffer)-size <= size/8 {
			spares.buffers = slices.Delete(spares.buffers, i, i+1)
			return buffer[:size:size]
		}
	}
	return nil
}

func dropSpares() {
	spares.Lock()
	size := spareBytes()
	spares.buffers = slices.Delete(spares.buffers, 0, len(spares.buffers))
	spares.Unlock()
	if size >= releaseBytes {
		debug.FreeOSMemory()
	}
}
