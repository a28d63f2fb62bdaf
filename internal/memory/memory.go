// Package memory asks the system about large allocations: chiefly whether one can
// succeed, since Go has no way to survive one that fails.
package memory

import (
	"math"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// Smaller allocations are not worth the system calls.
	minCheckedBytes = 16 << 20
	// workingBytes is left for the coders' scratch memory, buffers and stacks.
	workingBytes = 32 << 20

	unlimited = math.MaxInt64
)

// Available returns roughly how many more bytes the heap can take under the
// limits of the machine, the control group and the process.
func Available() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	idle := int64(samples[1].Value.Uint64() + samples[2].Value.Uint64())
	inUse := int64(samples[0].Value.Uint64()) - idle
	available := min(residentLimit(), math.MaxInt) - inUse
	if room := mappingRoom(); room != unlimited {
		// One allocation needs one range of addresses: a new one, or one that the heap has free.
		available = min(available, max(room, idle))
	}
	return max(available, 0)
}

// Fits reports whether size bytes can be allocated and worked on.
func Fits(size int64) bool {
	if size < minCheckedBytes || hasRoomFor(size) {
		return true
	}
	dropSpares()
	debug.FreeOSMemory()
	return hasRoomFor(size)
}

func hasRoomFor(size int64) bool { return size <= Available()-workingBytes }
