package ifd

import "slices"

const (
	windowSize = 512
	// minHeld is what a window must have from an offset on not to be moved there.
	minHeld = windowSize / 4
)

// A window holds a few of the file's bytes, so that a long stack does not take several system calls a page.
type window struct {
	at   uint64
	held []byte
}

// get returns nil unless the window has the bytes.
func (w *window) get(offset, length uint64) []byte {
	if offset < w.at || offset-w.at+length > uint64(len(w.held)) {
		return nil
	}
	return w.held[offset-w.at:][:length]
}

// move ignores a failure, which the read that needs the bytes meets again.
func (w *window) move(f *File, offset uint64) {
	if left := uint64(f.Size) - offset; f.Holds(offset, 1) && w.get(offset, min(minHeld, left)) == nil {
		w.held = slices.Grow(w.held[:0], windowSize)[:min(windowSize, left)]
		n, _ := f.ReadAt(w.held, int64(offset))
		w.held, w.at = w.held[:n], offset
	}
}
