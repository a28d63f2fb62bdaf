package tiff

import (
	"io"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/internal/spool"
)

// An upgrade lets a file that was started as classic TIFF, which more programs
// read, go on as BigTIFF once it turns out too large.
//
// The header leaves room for BigTIFF's, and each directory is also encoded in
// BigTIFF's form, as it would stand after the limit. To upgrade is to write those
// there and to replace the header. An output that cannot go back to its header is
// held in a spool until that is settled.
type upgrade struct {
	format      ifd.Format
	directories spool.Spool

	header io.WriterAt // the output, or held
	held   spool.Spool
	pipe   io.Writer // the output, if it waits for held
}

// allowUpgrade is called before the header is written.
func (w *Writer) allowUpgrade(first *plan) {
	header := rewritable(w.destination)
	// A TIFF source says whether it needs BigTIFF, which spares most stacks the spool.
	if first.fromTIFF && header == nil || w.format.BigTIFF {
		return
	}
	u := &upgrade{format: ifd.Format{BigEndian: w.format.BigEndian, BigTIFF: true}, header: header}
	if w.upgrade = u; header == nil {
		u.header, u.pipe = &u.held, w.destination
		w.out.buffer.Reset(&u.held)
	}
}

// rewritable returns a way to write again what comes next in w, or nil.
func rewritable(w io.Writer) io.WriterAt {
	file, ok := w.(interface {
		io.WriterAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	if _, err := file.WriteAt(nil, start); err != nil { // as in a file that is open for appending
		return nil
	}
	return io.NewOffsetWriter(file, start)
}

// headerRoom returns the offset after the header.
func (w *Writer) headerRoom() int64 {
	if w.upgrade != nil {
		return w.upgrade.format.HeaderSize()
	}
	return w.format.HeaderSize()
}

func (w *Writer) writeHeader(firstDirectory int64) error {
	header := make([]byte, w.headerRoom())
	copy(header, w.format.Header(firstDirectory))
	_, err := w.out.Write(header)
	return err
}

// keepForUpgrade encodes the waiting directory, which is not the last, in BigTIFF's form.
func (w *Writer) keepForUpgrade() error {
	u := w.upgrade
	at := even(w.limit) + u.directories.Size()
	encoded := u.format.Encode(w.waiting.directory(u.format, w.waitingDataAt), at)
	u.format.Link(encoded, at+int64(len(encoded)))
	_, err := u.directories.Write(encoded)
	return err
}

// becomeBigTIFF writes the directories so far to dst, which stands at the given
// offset, and returns the offset for the next one.
func (w *Writer) becomeBigTIFF(dst io.Writer, at int64) (int64, error) {
	u, first := w.upgrade, at
	if u.directories.Size() > 0 {
		first = even(w.limit)
	}
	next := first + u.directories.Size()
	if _, err := io.CopyN(dst, zeros{}, first-at); err != nil {
		return 0, err
	}
	if err := drain(&u.directories, dst); err != nil {
		return 0, err
	}
	if err := w.out.buffer.Flush(); err != nil {
		return 0, err
	}
	if _, err := u.header.WriteAt(u.format.Header(first), 0); err != nil {
		return 0, err
	}
	w.format = u.format
	return next, w.flush()
}

// flush passes on all that is written, after which the header stays as it is.
func (w *Writer) flush() error {
	u := w.upgrade
	if err := w.out.buffer.Flush(); err != nil || u == nil {
		return err
	}
	defer u.release()
	if w.upgrade = nil; u.pipe == nil {
		return nil
	}
	w.out.buffer.Reset(u.pipe)
	return drain(&u.held, u.pipe)
}

func (u *upgrade) release() { discard(&u.directories, &u.held) }

// drain moves a spool's bytes to w.
func drain(s *spool.Spool, w io.Writer) error {
	defer discard(s)
	_, err := io.CopyBuffer(w, s.Reader(), make([]byte, min(s.Size()+1, outputBuffer)))
	return err
}

func discard(spools ...*spool.Spool) {
	for _, s := range spools {
		_ = s.Close() // it cannot fail
	}
}
