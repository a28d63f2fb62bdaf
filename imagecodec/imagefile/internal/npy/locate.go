// Package npy locates the elements of NumPy's .npy files, and writes such files.
package npy

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/arrays"
)

const (
	signature = "\x93NUMPY"
	maxHeader = 1 << 20
)

// Sniff reports whether a file starts as a .npy file does.
func Sniff(head []byte, _ int64) bool { return bytes.HasPrefix(head, []byte(signature)) }

// The header is a Python dictionary. These find its three values.
var patterns = sync.OnceValue(func() (p struct{ descr, order, shape *regexp.Regexp }) {
	p.descr = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248])['"]`)
	p.order = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	p.shape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
	return p
})

var kinds = map[byte]raster.SampleType{'b': raster.Unsigned, 'u': raster.Unsigned, 'i': raster.Signed, 'f': raster.Float}

// Locate is the format's [frames.Locator].
func Locate(f *frames.File) error {
	header, offset, err := readHeader(f)
	if err != nil {
		return err
	}
	p := patterns()
	descr, order, axes := p.descr.FindStringSubmatch(header), p.order.FindStringSubmatch(header), p.shape.FindStringSubmatch(header)
	switch {
	case order == nil || axes == nil:
		return f.Damaged("its header has no shape or order")
	case descr == nil:
		return f.Unsupported("holds no plain numbers")
	}
	shape := []int64{}
	for axis := range strings.FieldsFuncSeq(axes[1], func(r rune) bool { return r < '0' || r > '9' }) {
		length, _ := strconv.ParseInt(axis, 10, 64) // too long a one becomes the largest, which AddArray refuses
		shape = append(shape, length)
	}
	fortran, kind := order[1] == "True", descr[2][0]
	if fortran {
		slices.Reverse(shape)
	}
	shape, planes := arrays.SplitChannels(shape)
	page := raster.Page{Extras: make([]raster.Extra, planes-1)}
	if planes == 3 && descr[2] == "u1" { // as programs that show arrays take it
		page = raster.Page{Model: raster.RGB}
	}
	s := frames.Elements{Type: kinds[kind], Bits: 8 * int(descr[2][1]-'0'), LittleEndian: descr[1] != ">"}.Stack(page, offset)
	if kind == 'b' {
		s.Page.Bits = 1
	}
	if err := f.AddArray(s, shape); err != nil {
		return err
	}
	if array := f.Survey.Array; array != nil {
		array.Fortran, array.Bool = fortran, kind == 'b'
	}
	return nil
}

func readHeader(f *frames.File) (header string, end int64, err error) {
	start, err := f.Bytes(0, 12)
	if err != nil {
		return "", 0, err
	}
	offset, length := int64(10), int64(binary.LittleEndian.Uint16(start[8:]))
	switch version := start[len(signature)]; {
	case version == 2 || version == 3:
		offset, length = 12, int64(binary.LittleEndian.Uint32(start[8:]))
	case version != 1:
		return "", 0, f.Unsupported("has the unknown version %d", version)
	}
	if length > maxHeader {
		return "", 0, f.Unsupported("has a header of over %d bytes", maxHeader)
	}
	text, err := f.Bytes(offset, length)
	return string(text), offset + length, err
}
