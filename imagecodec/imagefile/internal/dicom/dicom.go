// Package dicom locates the frames of a DICOM file's pixel data (PS3.5 and
// PS3.10). It reads only the elements that describe them, and so never sees a
// patient's details.
package dicom

import (
	"bytes"
	"encoding/binary"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
)

const (
	preambleSize = 128
	mark         = "DICM"

	imageGroup = 0x0028

	tagTransferSyntax  tag = 0x0002_0010
	tagFloatPixelData  tag = 0x7fe0_0008
	tagDoublePixelData tag = 0x7fe0_0009
	tagPixelData       tag = 0x7fe0_0010

	syntaxDeflated = "1.2.840.10008.1.2.1.99"
	syntaxRLE      = "1.2.840.10008.1.2.5"
)

// start returns where the first element is.
func start(head []byte) int64 {
	for _, offset := range []int{preambleSize, 0} {
		if len(head) > offset && bytes.HasPrefix(head[offset:], []byte(mark)) {
			return int64(offset + len(mark))
		}
	}
	return 0
}

// HasMetaGroup reports whether a file is surely DICOM, even if its preamble is a TIFF header.
func HasMetaGroup(head []byte) bool {
	return len(head) > preambleSize && bytes.HasPrefix(head[preambleSize:], []byte(mark+"\x02\x00"))
}

// Sniff reports whether a file has DICOM's mark or, without one, starts with a few elements in rising order.
func Sniff(head []byte, size int64) bool {
	const identifyingGroup, enough = 0x0008, 3
	if start(head) == preambleSize+int64(len(mark)) {
		return true
	}
	c := cursor{file: bytes.NewReader(head), position: start(head), size: int64(len(head))}
	var last tag
	for i := range enough {
		first, err := c.peek(8)
		if err != nil {
			return false
		}
		s := guessSyntax(first)
		e, err := c.next(s)
		opens := e.tag.group() == metaGroup || e.tag.group() == identifyingGroup && e.tag&0xffff <= 0x0100
		if err != nil || e.tag <= last || i == 0 && !opens || e.tag.group() > imageGroup || c.skip(e, s, 0) != nil {
			return false
		}
		last = e.tag
	}
	return size == frames.UnknownSize || c.position <= size
}

// A dataSet holds the top-level elements that say what the pixel data is.
type dataSet struct {
	*frames.File
	cursor   cursor
	syntax   syntax
	transfer string
	elements map[tag]element
}

// Locate is the format's [frames.Locator].
func Locate(f *frames.File) error {
	head, err := f.Bytes(0, min(f.Size, preambleSize+int64(len(mark))))
	if err != nil {
		return err
	}
	d := dataSet{File: f, cursor: cursor{file: f.ReaderAt, position: start(head), size: f.Size}, elements: map[tag]element{}}
	if err := d.readMeta(); err != nil {
		return err
	}
	first, err := d.cursor.peek(8)
	if err != nil {
		return err
	}
	for d.syntax = guessSyntax(first); d.cursor.position < d.cursor.size; {
		e, err := d.cursor.next(d.syntax)
		if err != nil {
			return err
		}
		if e.tag == tagPixelData || e.tag == tagFloatPixelData || e.tag == tagDoublePixelData {
			return d.addFrames(e)
		}
		if e.tag.group() == imageGroup {
			d.elements[e.tag] = e
		}
		if err := d.cursor.skip(e, d.syntax, 0); err != nil {
			return err
		}
	}
	return nil
}

// readMeta reads the file meta group, if there is one, and inflates a deflated data set.
func (d *dataSet) readMeta() error {
	for {
		next, err := d.cursor.peek(2)
		if err != nil {
			return err
		}
		// A Deflate stream can start with the same two bytes, but the group's length says where it does.
		if binary.LittleEndian.Uint16(next) != metaGroup || d.transfer == syntaxDeflated && d.cursor.position == d.metaEnd() {
			break
		}
		explicitLittle := syntax{binary.LittleEndian, true}
		e, err := d.cursor.next(explicitLittle)
		if err == nil {
			err = d.cursor.skip(e, explicitLittle, 0)
		}
		if err != nil {
			return err
		}
		if d.elements[e.tag] = e; e.tag == tagTransferSyntax {
			d.transfer = d.text(e.tag)
		}
	}
	if d.transfer != syntaxDeflated {
		return nil
	}
	err := d.Unwrap(d.cursor.position, rebuild.Deflate)
	d.cursor = cursor{file: d.ReaderAt, size: d.Size}
	return err
}

func (d *dataSet) metaEnd() int64 {
	const tagMetaLength = metaGroup << 16
	if length := d.value(tagMetaLength); len(length) == 4 {
		return d.elements[tagMetaLength].offset + 4 + int64(binary.LittleEndian.Uint32(length))
	}
	return 0
}

// value returns nil for an element that is absent, cut short, or longer than a palette.
func (d *dataSet) value(t tag) []byte {
	const longest = 2 << 16
	if e := d.elements[t]; e.length <= longest {
		if value, err := d.Bytes(e.offset, e.length); err == nil {
			return value
		}
	}
	return nil
}

func (d *dataSet) text(t tag) string { return strings.Trim(string(d.value(t)), " \x00") }

// number returns an element of 16 bits.
func (d *dataSet) number(t tag, absent int) int {
	if value := d.value(t); len(value) >= 2 {
		return int(d.syntax.order.Uint16(value))
	}
	return absent
}
