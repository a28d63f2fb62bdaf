package dicom

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A tag is an element's group in its high half, and its number in the low.
type tag uint32

func (t tag) group() uint16 { return uint16(t >> 16) }

const (
	metaGroup      = 0x0002
	delimiterGroup = 0xfffe

	tagItem        tag = 0xfffe_e000
	tagItemEnd     tag = 0xfffe_e00d
	tagSequenceEnd tag = 0xfffe_e0dd

	undefinedLength = math.MaxUint32
	maxNesting      = 64 // sequences and items of undefined length, within one another
)

// An element is the header of a data element, item or delimiter.
type element struct {
	tag            tag
	vr             string // empty if implicit
	offset, length int64  // of its value
}

// A syntax is how elements are written.
type syntax struct {
	order    binary.ByteOrder
	explicit bool
}

var implicitLittle = syntax{binary.LittleEndian, false}

// guessSyntax goes by the first element, since many files state no transfer syntax, or a wrong one.
// A data set starts with a low group, which shows the byte order.
func guessSyntax(first []byte) syntax {
	s := syntax{binary.LittleEndian, isVR(first[4:])}
	if s.explicit && binary.BigEndian.Uint16(first) < binary.LittleEndian.Uint16(first) {
		s.order = binary.BigEndian
	}
	return s
}

func isVR(b []byte) bool { return 'A' <= b[0] && b[0] <= 'Z' && 'A' <= b[1] && b[1] <= 'Z' }

// hasShortLength lists the value representations with 16 bits of length. Any added to the standard have 32.
func hasShortLength(vr string) bool {
	switch vr {
	case "AE", "AS", "AT", "CS", "DA", "DS", "DT", "FD", "FL", "IS", "LO", "LT", "PN", "SH", "SL", "SS", "ST", "TM", "UI", "UL", "US":
		return true
	}
	return false
}

// A cursor walks over elements.
type cursor struct {
	file           io.ReaderAt
	position, size int64
	window         []byte // the file from windowStart on
	windowStart    int64
}

var errCutShort = raster.FormatError("truncated DICOM: the file ends too early")

// peek returns the next n bytes, at most 12.
func (c *cursor) peek(n int64) ([]byte, error) {
	const windowSize = 8 << 10
	if n > c.size-c.position {
		return nil, errCutShort
	}
	if c.position < c.windowStart || c.position+n > c.windowStart+int64(len(c.window)) {
		if c.window == nil {
			c.window = make([]byte, min(c.size, windowSize))
		}
		c.window, c.windowStart = c.window[:min(c.size-c.position, windowSize)], c.position
		if read, err := c.file.ReadAt(c.window, c.position); read < len(c.window) {
			c.window = c.window[:0]
			return nil, err
		}
	}
	return c.window[c.position-c.windowStart:][:n], nil
}

// next reads a header and stops at its value.
func (c *cursor) next(s syntax) (element, error) {
	b, err := c.peek(8)
	if err != nil {
		return element{}, err
	}
	e := element{tag: tag(s.order.Uint16(b))<<16 | tag(s.order.Uint16(b[2:])), length: int64(s.order.Uint32(b[4:]))}
	// Some programs write the items of an explicit file implicitly.
	if s.explicit && e.tag.group() != delimiterGroup && isVR(b[4:]) {
		e.vr, e.length = string(b[4:6]), int64(s.order.Uint16(b[6:]))
		if !hasShortLength(e.vr) {
			if b, err = c.peek(12); err != nil {
				return element{}, err
			}
			e.length = int64(s.order.Uint32(b[8:]))
		}
	}
	c.position += int64(len(b))
	e.offset = c.position
	return e, nil
}

// skip passes the value of the element that next returned. Only one of undefined length has to be looked into.
func (c *cursor) skip(e element, s syntax, nesting int) error {
	if e.length != undefinedLength {
		c.position += e.length
		return nil
	}
	if nesting == maxNesting {
		return raster.LimitError("the DICOM file's sequences are nested too deeply")
	}
	if e.vr == "UN" {
		s = implicitLittle
	}
	for {
		inner, err := c.next(s)
		if err != nil || inner.tag == tagItemEnd || inner.tag == tagSequenceEnd {
			return err
		}
		if err := c.skip(inner, s, nesting+1); err != nil {
			return err
		}
	}
}
