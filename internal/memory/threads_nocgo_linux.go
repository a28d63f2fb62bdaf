//go:build !cgo

package memory

// laterThreadBytes is zero, as Go's own threads take next to nothing.
const laterThreadBytes = 0
