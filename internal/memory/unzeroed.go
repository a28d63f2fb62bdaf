package memory

import (
	"strings"
	"unsafe"
)

// Unzeroed returns size > 0 bytes with whatever they held, or nil if they do not
// fit. The caller must write all of them before anyone reads them. Clearing them
// first would add up to a tenth to the time of decoding a page.
func Unzeroed(size int) []byte {
	if spare := takeSpare(size); spare != nil {
		return spare
	}
	dropSpares()
	if !Fits(int64(size)) {
		return nil
	}
	// A Builder is the one way to ask Go for such memory. Its string is not used again.
	var b strings.Builder
	b.Grow(size)
	b.WriteByte(0)
	buffer := unsafe.Slice(unsafe.StringData(b.String()), size)
	Prefault(buffer)
	return buffer
}
