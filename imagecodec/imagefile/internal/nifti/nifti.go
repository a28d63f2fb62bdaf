// Package nifti locates the voxels of NIfTI-1 and NIfTI-2 files.
package nifti

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A version is where the header has its fields.
type version struct {
	size                         uint32 // of the header, which is also its first field
	magic, datatype, dim, offset int
	digit                        byte
	dimSize                      int
}

var versions = []version{
	{size: 348, magic: 344, datatype: 70, dim: 40, offset: 108, digit: '1', dimSize: 2},
	{size: 540, magic: 4, datatype: 12, dim: 16, offset: 168, digit: '2', dimSize: 8},
}

const (
	maxAxes        = 7
	extensionFlags = 4 // bytes after the header
	rgb, rgba      = 128, 2304
)

var datatypes = map[uint16]frames.Elements{
	2: {Bits: 8}, 512: {Bits: 16}, 768: {Bits: 32}, 1280: {Bits: 64}, rgb: {Bits: 8}, rgba: {Bits: 8},
	256: {Type: raster.Signed, Bits: 8}, 4: {Type: raster.Signed, Bits: 16},
	8: {Type: raster.Signed, Bits: 32}, 1024: {Type: raster.Signed, Bits: 64},
	16: {Type: raster.Float, Bits: 32}, 64: {Type: raster.Float, Bits: 64},
}

// identify returns a nil order for other files. The magic is "n+1", or "ni1" if the voxels are in another file.
func identify(head []byte) (version, binary.ByteOrder) {
	for _, v := range versions {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			magic := head[min(v.magic, len(head)):]
			if (bytes.HasPrefix(magic, []byte{'n', '+', v.digit, 0}) || bytes.HasPrefix(magic, []byte{'n', 'i', v.digit, 0})) &&
				order.Uint32(head) == v.size {
				return v, order
			}
		}
	}
	return version{}, nil
}

// Sniff reports whether a file starts with a NIfTI header.
func Sniff(head []byte, _ int64) bool {
	_, order := identify(head)
	return order != nil
}

// Locate is the format's [frames.Locator].
func Locate(f *frames.File) error {
	header, err := f.Bytes(0, min(f.Size, int64(versions[1].size)))
	if err != nil {
		return err
	}
	v, order := identify(header)
	switch {
	case order == nil || len(header) < int(v.size):
		return f.Truncated()
	case header[v.magic+1] != '+':
		return f.Unsupported("is a header alone")
	}
	datatype := order.Uint16(header[v.datatype:])
	elements, ok := datatypes[datatype]
	if !ok {
		return f.Unsupported("has the unread data type %d", datatype)
	}
	elements.LittleEndian = order == binary.LittleEndian
	var page raster.Page
	if datatype == rgb || datatype == rgba {
		page.Model = raster.RGB
	}
	if datatype == rgba {
		page.Extras = []raster.Extra{raster.Alpha}
	}
	dim := make([]int64, 1+maxAxes) // the number of axes, and then their lengths, the fastest first
	for i := range dim {
		if field := header[v.dim+i*v.dimSize:]; v.dimSize == 2 {
			dim[i] = int64(int16(order.Uint16(field)))
		} else {
			dim[i] = int64(order.Uint64(field))
		}
	}
	if dim[0] < 1 || dim[0] > maxAxes {
		return f.Damaged("it has %d axes", dim[0])
	}
	shape := dim[1 : 1+dim[0]]
	slices.Reverse(shape)
	return f.AddArray(elements.Stack(page, v.voxelOffset(header, order, f.Size)), shape)
}

// voxelOffset takes an offset within the header, which old programs wrote, for the header's end.
func (v version) voxelOffset(header []byte, order binary.ByteOrder, fileSize int64) int64 {
	offset := float64(int64(order.Uint64(header[v.offset:])))
	if v.digit == '1' {
		offset = float64(math.Float32frombits(order.Uint32(header[v.offset:])))
	}
	if least := int64(v.size) + extensionFlags; math.IsNaN(offset) || offset < float64(least) {
		return least
	}
	return int64(min(offset, float64(fileSize)))
}
