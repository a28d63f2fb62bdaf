//go:build cgo

package memory

// laterThreadBytes is kept for threads that have not started yet: the C library maps 8 MiB for each.
const laterThreadBytes = 8 * (8 << 20)
