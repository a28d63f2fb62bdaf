package memory

import (
	"strings"
	"unsafe"
)

// Unzeroed returns a new buffer of size > 0 bytes with whatever its memory
// held, for a caller that writes all of it before anyone reads it. Clearing it
// first would take a tenth of the time of decoding a page into it.
func Unzeroed(size int) []byte {
	// A Builder is the one way to ask Go for such memory. Its string is never used again.
	var b strings.Builder
	b.Grow(size)
	b.WriteByte(0)
	buffer := unsafe.Slice(unsafe.StringData(b.String()), size)
	Prefault(buffer)
	return buffer
}
