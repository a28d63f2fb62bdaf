package recipe

import (
	"hash/crc32"
	"io"

	"github.com/imghuff/imghuff/internal/spool"
)

// An output takes the file's bytes and holds them to its length and checksum.
type output struct {
	w        io.Writer
	length   int64 // that the file is to have
	position int64
	checksum uint32
	err      error // of writing, which is no fault of the recipe

	// From the first move on, the bytes wait here, counted from sent.
	scattered *spool.Spool
	sent      int64
	total     int64 // bytes written, wherever
}

func (o *output) Write(p []byte) (int, error) {
	if int64(len(p)) > o.length-o.position {
		return 0, invalid("it makes more bytes than the original had")
	}
	if o.scattered != nil {
		_, o.err = o.scattered.WriteAt(p, o.position-o.sent)
	} else {
		o.send(p)
	}
	o.position, o.total = o.position+int64(len(p)), o.total+int64(len(p))
	return len(p), o.err
}

func (o *output) send(p []byte) {
	o.checksum, o.sent = crc32.Update(o.checksum, castagnoli, p), o.sent+int64(len(p))
	_, o.err = o.w.Write(p)
}

func (o *output) moveTo(offset int64) error {
	if offset < o.sent || offset > o.length {
		return invalid("it moves outside the file")
	}
	if o.position = offset; o.scattered == nil {
		o.scattered = new(spool.Spool)
	}
	return nil
}

func (o *output) finish(checksum uint32) error {
	if o.scattered != nil && o.total >= o.length {
		rest, piece := o.scattered.Reader(), make([]byte, compareSize)
		for left := rest.Size(); left > 0 && o.err == nil; left -= compareSize {
			piece = piece[:min(left, compareSize)]
			if _, o.err = io.ReadFull(rest, piece); o.err == nil {
				o.send(piece)
			}
		}
	}
	switch {
	case o.err != nil:
		return o.err
	case o.sent != o.length:
		return invalid("it makes fewer bytes than the original had")
	case o.checksum != checksum:
		return invalid("the bytes that it makes do not have the original's checksum")
	}
	return nil
}

func (o *output) close() {
	if o.scattered != nil {
		_ = o.scattered.Close() // it cannot fail
	}
}
