package viewer

import (
	"errors"
	"io"
	"sync"
)

// aheadBytes costs a browser little more to read than one byte does.
const aheadBytes = 128 << 10

// readAhead serves small reads from the last block that it has read.
type readAhead struct {
	source io.ReaderAt
	onRead func(end int64) // may be nil

	mu    sync.Mutex
	block []byte
	start int64
}

func (r *readAhead) ReadAt(p []byte, offset int64) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(p) >= aheadBytes {
		return r.read(p, offset)
	}
	if offset < r.start || offset+int64(len(p)) > r.start+int64(len(r.block)) {
		if r.block == nil {
			r.block = make([]byte, aheadBytes)
		}
		n, err := r.read(r.block[:aheadBytes], offset)
		if r.block, r.start = r.block[:n], offset; err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
	}
	n := copy(p, r.block[offset-r.start:])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

func (r *readAhead) read(p []byte, offset int64) (int, error) {
	n, err := r.source.ReadAt(p, offset)
	if r.onRead != nil && n > 0 {
		r.onRead(offset + int64(n))
	}
	return n, err
}
