package tiff

import (
	"bufio"
	"errors"
	"io"
	"math"
	"runtime"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/spool"
)

const (
	maxHeaderSize = 16
	outputBuffer  = 32 << 10
	classicLimit  = math.MaxUint32 // the size that offsets of 32 bits reach
)

const errTooLarge = raster.UnsupportedError(
	"the pages come from a classic TIFF file, but pass the 4 GiB that one holds; write to a file, not a pipe")

var errClosed = errors.New("the TIFF writer is closed")

// A Writer is a [raster.PageWriter] for TIFF.
//
// Each page's samples come before its directory. A directory points to the
// next, so it waits until the size of the next page's samples is known.
// Stacks that ImageJ reads are laid out differently: see [stack].
type Writer struct {
	destination io.Writer
	out         output
	threads     int
	warn        func(string)
	limit       int64 // classicLimit, except in tests
	compressors []*compressor
	held        spool.Spool // samples that wait for an offset before them
	err         error

	format        ifd.Format
	upgrade       *upgrade // while the file may still become BigTIFF
	pages         int
	waiting       *plan // the last page, whose directory is not written yet
	waitingDataAt int64
	stack         *stack
}

// output counts what it writes.
type output struct {
	buffer *bufio.Writer
	size   int64
}

func (o *output) Write(p []byte) (int, error) {
	o.size += int64(len(p))
	return o.buffer.Write(p)
}

// align makes the next offset even, as that of a directory must be.
func (o *output) align() error {
	_, err := o.Write(make([]byte, o.size%2))
	return err
}

func even(offset int64) int64 { return offset + offset%2 }

// NewWriter returns a writer that compresses on the given number of threads, or
// on all for zero. warn, which may be nil, hears each message once.
func NewWriter(w io.Writer, threads int, warn func(string)) *Writer {
	if threads < 1 {
		threads = runtime.GOMAXPROCS(0)
	}
	return &Writer{
		destination: w, out: output{buffer: bufio.NewWriterSize(w, outputBuffer)},
		threads: threads, warn: warnOnce(warn), limit: classicLimit,
	}
}

// WritePage adds a page to the file. TIFF has no maxval, transparent key or
// translucent palette, so the caller must have resolved those.
func (w *Writer) WritePage(page *raster.Page) error {
	if w.err == nil {
		if w.err = w.writePage(page); w.err != nil {
			w.release()
		}
	}
	return w.err
}

// Close completes the file.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	defer w.release()
	w.err = errClosed
	if w.pages == 0 {
		return raster.UnsupportedError("a TIFF file needs at least one page")
	}
	if w.stack != nil {
		if err := w.endStack(); err != nil {
			return err
		}
	}
	if w.pages == 1 {
		w.waiting.fitSinglePage(w.warn)
	}
	if w.waiting != nil {
		if err := w.writeWaiting(&w.out, w.out.size, nil); err != nil {
			return err
		}
	}
	return w.flush()
}

func (w *Writer) release() {
	discard(&w.held)
	if w.upgrade != nil {
		w.upgrade.release()
	}
	if w.stack != nil {
		discard(&w.stack.directories)
	}
}

func (w *Writer) writePage(page *raster.Page) error {
	p, err := newPlan(page, w.warn)
	if err != nil {
		return err
	}
	if w.pages++; w.pages == 1 {
		w.format = p.format()
	}
	p.set(bigEndian, w.format.BigEndian)
	switch {
	case w.pages == 1 && p.stackPages > 1 && p.plainStrips():
		w.stack = newStack(p)
		return w.hold(p, page)
	case w.stack != nil && w.pages <= w.stack.first.stackPages:
		return w.extendStack(p, page)
	case w.stack != nil && w.stack.shared:
		return raster.UnsupportedError("the stack has more pages than its description says")
	case w.stack != nil:
		if err := w.endStack(); err != nil {
			return err
		}
	}
	if p.compression != codec.None {
		if err := w.hold(p, page); err != nil {
			return err
		}
		return w.writeHeld(p)
	}
	p.measure()
	return w.place(p, func() error { return w.encodeSamples(&w.out, p, page) })
}

func (w *Writer) hold(p *plan, page *raster.Page) error {
	return w.encodeSamples(&w.held, p, page)
}

func (w *Writer) writeHeld(p *plan) error {
	return w.place(p, func() error { return drain(&w.held, &w.out) })
}

// place writes what points to the page's directory, and then the page's samples.
func (w *Writer) place(p *plan, writeSamples func() error) (err error) {
	size := even(p.dataBytes())
	if w.waiting != nil {
		err = w.writeWaiting(&w.out, w.out.size, &size)
	} else {
		w.format.BigTIFF = w.format.BigTIFF || maxHeaderSize+size+w.directorySize(p) > w.limit
		w.allowUpgrade(p)
		err = w.writeHeader(w.headerRoom() + size)
	}
	if err != nil {
		return err
	}
	w.waiting, w.waitingDataAt = p, w.out.size
	if err := writeSamples(); err != nil {
		return err
	}
	return w.out.align()
}

func (w *Writer) directorySize(p *plan) int64 {
	return int64(len(w.format.Encode(p.directory(w.format, 0), 0)))
}

// writeWaiting writes the waiting directory, which will stand at the given
// offset. The next one follows it after a gap, unless that is nil.
func (w *Writer) writeWaiting(dst io.Writer, at int64, gap *int64) error {
	encoded := w.format.Encode(w.waiting.directory(w.format, w.waitingDataAt), at)
	end := at + int64(len(encoded))
	if gap != nil {
		end += *gap
		w.format.Link(encoded, end)
	}
	if end > w.limit && !w.format.BigTIFF {
		if w.upgrade == nil {
			return errTooLarge
		}
		at, err := w.becomeBigTIFF(dst, at)
		if err != nil {
			return err
		}
		return w.writeWaiting(dst, at, gap)
	}
	if w.upgrade != nil && gap != nil {
		if err := w.keepForUpgrade(); err != nil {
			return err
		}
	}
	w.waiting = nil
	_, err := dst.Write(encoded)
	return err
}
