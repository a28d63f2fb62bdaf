package tiff

import (
	"encoding/binary"
	"math"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const layoutEntry = "layout:tiff"

// A shape is what a directory says about its picture.
type shape struct {
	width, height int
	samples, bits int
	photometric   photometric
}

func (s shape) sameSize(t shape) bool    { return s.width == t.width && s.height == t.height }
func (s shape) sameSamples(t shape) bool { return s.samples == t.samples && s.bits == t.bits }

// A layout says how a page is stored. It travels with the page as an entry, so
// that the writer can store it alike and tell whether it has been changed.
type layout struct {
	shape
	flags       layoutFlags
	statedTags  int // bit i: optionalTags[i] is present
	compression codec.Scheme
	predictor   int
	t4Options   int
	blockWidth  int // of a tile; 0 for strips
	blockHeight int
	stackPages  int // on the first page of a stack whose planes must be contiguous
}

// The values of the flags are stored in .hfi files.
type layoutFlags int

const (
	bigEndian layoutFlags = 1 << iota
	bigTIFF
	planar
	lowBitFirst
	oneOfMany      // the file has other pages
	oneDirectory   // the stack's pages share the first one's directory
	startsSeries   // in its file, the next pages lay behind this one's directory, as its description says
	mapOfHighBytes // the colour map has 8-bit values times 256
	mapOfLowBytes  // the colour map has 8-bit values
)

// optionalTags are written only if the source stated them or they are needed,
// because readers differ in what they assume without some of them. The order
// is stored in .hfi files.
var optionalTags = []ifd.Tag{
	tagPhotometric, tagSamplesPerPixel, tagPlanarConfiguration, tagResolutionUnit, tagSampleFormat,
	tagFillOrder, tagPredictor, tagExtraSamples, tagT4Options,
}

func (l *layout) has(f layoutFlags) bool { return l.flags&f != 0 }

func (l *layout) set(f layoutFlags, on bool) {
	if l.flags &^= f; on {
		l.flags |= f
	}
}

func (l *layout) format() ifd.Format {
	return ifd.Format{BigEndian: l.has(bigEndian), BigTIFF: l.has(bigTIFF)}
}

func (l *layout) tiled() bool { return l.blockWidth > 0 }

// activePredictor returns the predictor that applies to the data.
func (l *layout) activePredictor() int {
	if !l.compression.Predicts() {
		return noPredictor
	}
	return l.predictor
}

// rowPixels returns the width of a block, with any padding.
func (l *layout) rowPixels() int {
	if l.tiled() {
		return l.blockWidth
	}
	return l.width
}

// blockSamples returns how many of a pixel's samples are stored together.
func (l *layout) blockSamples() int {
	if l.has(planar) {
		return 1
	}
	return l.samples
}

func (l *layout) rowBytes() int64 { return sample.PackedSize(l.rowPixels(), l.blockSamples()*l.bits) }

func (l *layout) codecParams() codec.Params {
	return codec.Params{
		Scheme: l.compression, T4Options: uint32(l.t4Options), LowBitFirst: l.has(lowBitFirst),
		Width: l.rowPixels(), RowBytes: int(l.rowBytes()),
	}
}

const layoutNumbers = 13

func (l *layout) entry() raster.Entry {
	var data []byte
	for _, v := range [layoutNumbers]int{
		int(l.flags), l.statedTags, l.width, l.height, l.samples, l.bits, int(l.photometric),
		int(l.compression), l.predictor, l.t4Options, l.blockWidth, l.blockHeight, l.stackPages,
	} {
		data = binary.AppendUvarint(data, uint64(v))
	}
	return raster.Entry{Name: layoutEntry, Data: data}
}

// parseLayout is the inverse of entry. It ignores bytes after those it knows.
func parseLayout(data []byte) (layout, error) {
	var v [layoutNumbers]int
	for i := range v {
		number, length := binary.Uvarint(data)
		if length <= 0 || number > math.MaxInt32 {
			return layout{}, damagedEntry(layoutEntry)
		}
		v[i], data = int(number), data[length:]
	}
	return layout{
		flags: layoutFlags(v[0]), statedTags: v[1],
		shape:       shape{width: v[2], height: v[3], samples: v[4], bits: v[5], photometric: photometric(v[6])},
		compression: codec.Scheme(v[7]), predictor: v[8], t4Options: v[9],
		blockWidth: v[10], blockHeight: v[11], stackPages: v[12],
	}, nil
}
