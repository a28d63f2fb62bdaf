package tiff

import (
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/spool"
)

// maxBlankBytes bounds the pages that are made up for a stack that ends early.
const maxBlankBytes = 4 << 30

// A stack is written as ImageJ writes and expects it: the first directory, the
// samples of all pages without gaps, then the other directories if it has any.
//
// The first directory says how many pages follow, so the first page is held
// until a second shows that it is not being extracted alone.
type stack struct {
	first         *plan
	shared        bool // the pages have one directory between them
	directories   spool.Spool
	directoriesAt int64
}

func newStack(first *plan) *stack {
	// Readers find pages without directories only by the description, which may have been stripped.
	described := firstDescription(first.tags).pagesBehind(first.shape) == int64(first.stackPages)
	return &stack{first: first, shared: first.has(oneDirectory) && described}
}

func (w *Writer) startStack() error {
	s := w.stack
	size := product(s.first.dataBytes(), int64(s.first.stackPages))
	if !s.shared {
		bare := *s.first
		bare.tags = nil
		all := maxHeaderSize + size + w.directorySize(s.first) + w.directorySize(&bare)*int64(s.first.stackPages)
		w.format.BigTIFF = w.format.BigTIFF || all > w.limit
		w.allowUpgrade(s.first)
	}
	at := w.headerRoom()
	if err := w.writeHeader(at); err != nil {
		return err
	}
	w.waiting, w.waitingDataAt = s.first, at+w.directorySize(s.first)
	var gap *int64
	if !s.shared {
		gap = new(even(size))
	}
	s.directoriesAt = w.waitingDataAt + even(size)
	if err := w.writeWaiting(&w.out, at, gap); err != nil {
		return err
	}
	return drain(&w.held, &w.out)
}

func (w *Writer) extendStack(p *plan, page *raster.Page) error {
	first := w.stack.first
	if p.shape != first.shape || p.page.Type != first.page.Type {
		return unsupported("it differs in size or kind from the rest of its ImageJ stack; decode it alone")
	}
	if w.pages == 2 {
		if err := w.startStack(); err != nil {
			return err
		}
	}
	p.flags, p.compression, p.blockWidth, p.blockHeight = first.flags, first.compression, 0, first.blockHeight
	if err := w.listInStack(p); err != nil {
		return err
	}
	return w.encodeSamples(&w.out, p, page)
}

// listInStack gives a directory to the page whose samples come next.
func (w *Writer) listInStack(p *plan) error {
	s := w.stack
	if s.shared {
		return nil
	}
	if w.waiting != nil {
		if err := w.writeWaiting(&s.directories, s.directoriesAt+s.directories.Size(), new(int64)); err != nil {
			return err
		}
	}
	w.waiting, w.waitingDataAt = p, w.out.size
	return nil
}

// endStack leaves the writer as if the stack's pages had been ordinary ones.
func (w *Writer) endStack() error {
	s := w.stack
	var err error
	if w.pages == 1 {
		err = w.writeHeld(s.first)
	} else if err = w.completeStack(); err == nil {
		err = drain(&s.directories, &w.out)
	}
	if err == nil {
		w.stack = nil
	}
	return err
}

// completeStack adds blank pages for any that the first directory promised and that never came.
func (w *Writer) completeStack() error {
	blank := *w.stack.first
	blank.tags = nil
	if missing := blank.stackPages - w.pages; missing > 0 {
		message := fmt.Sprintf("the stack ends after %d of its %d pages", w.pages, blank.stackPages)
		if missing > raster.MaxPages || product(int64(missing), blank.dataBytes()) > maxBlankBytes {
			return raster.UnsupportedError(message)
		}
		w.warn(message + "; the others are written as zeros")
	}
	for range blank.stackPages - w.pages {
		if err := w.listInStack(&blank); err != nil {
			return err
		}
		if _, err := io.CopyN(&w.out, zeros{}, blank.dataBytes()); err != nil {
			return err
		}
	}
	return w.out.align()
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}
