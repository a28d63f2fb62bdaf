// Package mrc locates the sections of MRC and CCP4 files, as MRC2014 describes them.
package mrc

import (
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/arrays"
)

const headerSize = 1024

// The header's 32-bit words.
const (
	wordColumns, wordRows, wordSections = 0, 1, 2
	wordMode                            = 3
	wordSectionsInVolume                = 9
	wordAxisOrder                       = 16 // three words
	wordSpaceGroup                      = 22
	wordExtendedSize                    = 23
	wordMark                            = 52 // "MAP "
	wordMachine                         = 53
)

var modes = map[int64]frames.Elements{
	0: {Type: raster.Signed, Bits: 8}, 1: {Type: raster.Signed, Bits: 16}, 6: {Bits: 16},
	2: {Type: raster.Float, Bits: 32}, 12: {Type: raster.Float, Bits: 16},
}

// unreadModes are complex numbers, RGB and 4 bits.
var unreadModes = []int64{3, 4, 16, 101}

const bigEndianStamp = "\x11\x11\x00\x00"

var stamps = []string{"DD\x00\x00", "DA\x00\x00", bigEndianStamp}

type header struct {
	bytes []byte
	order binary.ByteOrder
}

func (h header) word(i int) int64 { return int64(int32(h.order.Uint32(h.bytes[4*i:]))) }

func (h header) sections() []int64 {
	return []int64{h.word(wordSections), h.word(wordRows), h.word(wordColumns)}
}

func (h header) plausible() bool {
	_, known := modes[h.word(wordMode)]
	return (known || slices.Contains(unreadModes, h.word(wordMode))) && slices.Min(h.sections()) >= 0 && h.word(wordExtendedSize) >= 0
}

// fills reports whether the header accounts for just this many bytes.
func (h header) fills(size int64) bool {
	elements, _ := arrays.Elements(h.sections())
	samples := elements * int64(modes[h.word(wordMode)].Bits/8)
	return h.plausible() && samples > 0 && headerSize+h.word(wordExtendedSize)+samples == size
}

// parse finds the byte order. Many programs write a wrong machine stamp, so that only settles a tie.
func parse(head []byte, size int64) (header, bool) {
	if len(head) < 4*(wordMachine+1) {
		return header{}, false
	}
	candidates := []header{{head, binary.LittleEndian}, {head, binary.BigEndian}}
	stamp := string(head[4*wordMachine:][:4])
	if stamp == bigEndianStamp {
		slices.Reverse(candidates)
	}
	marked := string(head[4*wordMark:][:3]) == "MAP"
	for _, h := range candidates {
		// Files from before 2000 have no mark.
		axes := h.word(wordAxisOrder) + h.word(wordAxisOrder+1) + h.word(wordAxisOrder+2)
		if h.fills(size) && (marked || axes == 1+2+3 || axes == 0) {
			return h, true
		}
	}
	i := slices.IndexFunc(candidates, header.plausible)
	return candidates[max(i, 0)], marked && (i >= 0 || slices.Contains(stamps, stamp))
}

// Sniff reports whether a file starts with an MRC header.
func Sniff(head []byte, size int64) bool {
	_, ok := parse(head, size)
	return ok
}

// Locate is the format's [frames.Locator].
func Locate(f *frames.File) error {
	head, err := f.Bytes(0, headerSize)
	if err != nil {
		return err
	}
	h, _ := parse(head, f.Size)
	elements, ok := modes[h.word(wordMode)]
	if !ok {
		return f.Unsupported("has the unread mode %d", h.word(wordMode))
	}
	if !h.plausible() {
		return f.Damaged("a size in its header is negative")
	}
	elements.LittleEndian = h.order == binary.LittleEndian
	return f.AddArray(elements.Stack(raster.Page{}, headerSize+h.word(wordExtendedSize)), h.shape())
}

// shape follows the space group: 0 for an image or a stack of them, 401 to 630 for a stack of volumes.
func (h header) shape() []int64 {
	shape, group, depth := h.sections(), h.word(wordSpaceGroup), h.word(wordSectionsInVolume)
	switch {
	case group == 0 && shape[0] == 1:
		return shape[1:]
	case group >= 401 && group <= 630 && depth > 0 && shape[0]%depth == 0:
		return []int64{shape[0] / depth, depth, shape[1], shape[2]}
	}
	return shape
}
