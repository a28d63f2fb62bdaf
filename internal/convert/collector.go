package convert

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// gcPercent keeps garbage well under half the size of large pages.
	gcPercent = 20
	// minGarbage may pile up however little is live. At gcPercent alone, small
	// files would start a collection every few files.
	minGarbage = 12 << 20
	// smallestHeap is what the runtime scales by the percentage to get the least goal.
	smallestHeap = 4 << 20
)

// TuneCollector sets the garbage collector up for a program that converts
// files, unless the user has.
func TuneCollector() {
	if os.Getenv("GOGC") == "" {
		retune(0)
	}
}

// retune sets the percentage for what is live, and again after the next collection.
func retune(current int) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := max(int(100*minGarbage/max(live[0].Value.Uint64(), smallestHeap)), gcPercent)
	// Setting it stops the world, which a small change is not worth.
	if percent < current*3/4 || percent > current*5/4 || percent == gcPercent && current != gcPercent {
		debug.SetGCPercent(percent)
		current = percent
	}
	runtime.AddCleanup(new([64]byte), retune, current)
}
