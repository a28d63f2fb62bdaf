// Package bmp reads and writes Windows and OS/2 bitmaps. Unlike
// golang.org/x/image/bmp it knows every header, run-length coding, bit fields
// and metadata.
package bmp

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

var le = binary.LittleEndian

// Sizes of the file header and of the info headers that can follow it.
const (
	fileHeaderSize = 14
	coreSize       = 12 // OS/2 1.x
	v3Size         = 40
	rgbMasksSize   = 52
	alphaMaskSize  = 56
	os2Size        = 64 // OS/2 2.x, which may be cut down to 16 bytes
	v4Size         = 108
	v5Size         = 124
)

// The compression methods. OS/2 gives 3 and 4 other meanings.
const (
	uncompressed   = 0
	rle8           = 1
	rle4           = 2
	bitFields      = 3
	embeddedJPEG   = 4
	embeddedPNG    = 5
	alphaBitFields = 6
	os2Huffman     = 3
	os2RLE24       = 4
)

type fileHeader struct {
	Magic       [2]byte
	FileSize    uint32
	Reserved    uint32
	PixelOffset uint32
}

// infoHeader is the version 5 header. The earlier ones are prefixes of it.
type infoHeader struct {
	Size                   uint32
	Width, Height          int32
	Planes, BitCount       uint16
	Compression, ImageSize uint32
	XPerMetre, YPerMetre   int32
	Colours, Important     uint32
	Masks                  [4]uint32 // red, green, blue, alpha
	ColourSpace            [52]byte  // type, end points, gammas
	Intent                 [4]byte
	ProfileOffset          uint32 // from the start of this header
	ProfileSize, Reserved  uint32
}

// headers is what precedes the palette.
type headers struct {
	fileHeader
	infoHeader
}

// Sniff tells a BMP from a text that starts with "BM", by the size of the info header.
func Sniff(head []byte, _ int64) bool {
	return bytes.HasPrefix(head, []byte("BM")) && (len(head) < fileHeaderSize+4 || le.Uint32(head[fileHeaderSize:]) <= math.MaxUint16)
}

func (h *headers) isOS2() bool {
	return h.Size <= os2Size && !slices.Contains([]uint32{v3Size, rgbMasksSize, alphaMaskSize}, h.Size)
}

func (h *headers) hasBitFields() bool {
	return (h.Compression == bitFields || h.Compression == alphaBitFields) && (h.BitCount == 16 || h.BitCount == 32)
}

func (h *headers) isRunLength() bool {
	return h.Compression == rle8 && h.BitCount == 8 || h.Compression == rle4 && h.BitCount == 4 ||
		h.Compression == os2RLE24 && h.BitCount == 24
}

// fieldsSize returns how many bytes of infoHeader the file holds. Masks may
// follow a header that is too short for them.
func (h *headers) fieldsSize() int64 {
	size := h.Size
	if h.isOS2() {
		size = min(size, v3Size)
	}
	if h.hasBitFields() {
		size = max(size, rgbMasksSize)
		if h.Compression == alphaBitFields {
			size = max(size, alphaMaskSize)
		}
	}
	return int64(size)
}

func (h *headers) paletteOffset() int64 { return fileHeaderSize + max(int64(h.Size), h.fieldsSize()) }

// rowSize returns the bytes in an uncompressed row, padded to a multiple of four.
func rowSize(width, bitCount int) int64 { return (sample.PackedSize(width, bitCount) + 3) &^ 3 }

func readHeaders(f *source.File) (*headers, error) {
	raw, err := f.Bytes(0, min(max(f.Size, fileHeaderSize+coreSize), fileHeaderSize+v5Size))
	if err != nil {
		return nil, err
	}
	size := le.Uint32(raw[fileHeaderSize:])
	if size != coreSize && size != v4Size && size != v5Size && (size < 16 || size > os2Size) {
		return nil, f.Damaged("no version has a header of %d bytes", size)
	}
	// The first pass finds how many fields there are; the second leaves the others zero.
	h, err := parseHeaders(raw, int64(min(size, v3Size)))
	if err != nil {
		return nil, err
	}
	if h.paletteOffset() > f.Size {
		return nil, f.Truncated()
	}
	if h, err = parseHeaders(raw, h.fieldsSize()); err != nil {
		return nil, err
	}
	return h, h.check(f)
}

func parseHeaders(raw []byte, fieldsSize int64) (*headers, error) {
	padded := make([]byte, fileHeaderSize+v5Size)
	copy(padded[:fileHeaderSize+fieldsSize], raw)
	h := &headers{}
	_, err := binary.Decode(padded, le, h)
	if h.Size == coreSize {
		core := padded[fileHeaderSize:]
		h.Width, h.Height = int32(le.Uint16(core[4:])), int32(le.Uint16(core[6:]))
		h.Planes, h.BitCount = le.Uint16(core[8:]), le.Uint16(core[10:])
	}
	return h, err
}

func (h *headers) check(f *source.File) error {
	unsupported := func(what string) error {
		return raster.UnsupportedError(fmt.Sprintf("BMP with %s is not supported", what))
	}
	switch {
	case h.Compression == os2Huffman && h.BitCount == 1:
		return unsupported("OS/2 Huffman compression")
	case h.Compression == embeddedJPEG && !h.isOS2():
		return unsupported("a JPEG inside")
	case h.Compression == embeddedPNG:
		return unsupported("a PNG inside")
	case h.BitCount == 64:
		return unsupported("64 bits a pixel")
	case !slices.Contains([]uint16{1, 2, 4, 8, 16, 24, 32}, h.BitCount):
		return f.Damaged("a depth of %d bits does not exist", h.BitCount)
	case h.Compression != uncompressed && !h.isRunLength() && !h.hasBitFields():
		return f.Damaged("compression %d does not exist for %d bits a pixel", h.Compression, h.BitCount)
	case h.Planes != 1:
		return f.Damaged("it declares %d planes, not 1", h.Planes)
	case h.Width < 0 || h.Height == math.MinInt32:
		return f.Damaged("%d×%d is not a valid size", h.Width, h.Height)
	case int64(h.PixelOffset) < h.paletteOffset():
		return f.Damaged("the pixels start inside the header")
	case int64(h.PixelOffset) > f.Size:
		return f.Truncated()
	}
	return nil
}

// encode returns the headers as far as their Size and bit fields go.
func (h *headers) encode() ([]byte, error) {
	whole, err := binary.Append(nil, le, h)
	if err != nil {
		return nil, err
	}
	return whole[:h.paletteOffset()], nil
}
