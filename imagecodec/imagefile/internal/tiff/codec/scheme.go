// Package codec compresses and decompresses the strips and tiles of a TIFF file.
package codec

import (
	"fmt"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/fax"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Scheme is a value of the Compression tag.
type Scheme uint16

// The schemes that are read and written.
const (
	None       Scheme = 1
	FaxRLE     Scheme = 2
	Group3     Scheme = 3
	Group4     Scheme = 4
	LZW        Scheme = 5
	Deflate    Scheme = 8
	FaxRLEWord Scheme = 32771
	PackBits   Scheme = 32773
	OldDeflate Scheme = 32946
	ZSTD       Scheme = 50000
)

// The bits of the T4Options tag that describe the data.
const (
	TwoDimensional = 1
	FillBits       = 4
)

// Check returns an error that names the scheme if it is not supported.
func (s Scheme) Check() error {
	if s == None || s == PackBits || s.IsFax() || s.Predicts() {
		return nil
	}
	name, known := map[Scheme]string{
		6: "old-style JPEG", 7: "JPEG", 9: "JBIG", 10: "JBIG", 32766: "NeXT", 32809: "ThunderScan",
		32909: "PixarLog", 33003: "JPEG 2000", 33005: "JPEG 2000", 34661: "JBIG", 34676: "SGILog",
		34677: "SGILog", 34712: "JPEG 2000", 34887: "LERC", 34892: "JPEG", 34925: "LZMA", 34933: "PNG",
		34934: "JPEG XR", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
	}[s]
	if !known {
		return raster.UnsupportedError(fmt.Sprintf("TIFF compression number %d is not supported", s))
	}
	return raster.UnsupportedError(name + " compression inside TIFF is not supported")
}

// IsFax reports whether the scheme is one of the CCITT forms, for bilevel data only.
func (s Scheme) IsFax() bool { return s == FaxRLE || s == FaxRLEWord || s == Group3 || s == Group4 }

// Predicts reports whether the Predictor tag applies. libtiff ignores it otherwise.
func (s Scheme) Predicts() bool { return s == LZW || s == Deflate || s == OldDeflate || s == ZSTD }

// Params says how the blocks of a page are compressed.
type Params struct {
	Scheme      Scheme
	T4Options   uint32
	LowBitFirst bool // FillOrder 2, which applies to the compressed bytes
	Width       int  // pixels in a row
	RowBytes    int
}

// MaxRatio returns a bound on the bytes that one compressed byte can expand to.
func (p Params) MaxRatio() int64 {
	switch p.Scheme {
	case None:
		return 1
	case PackBits:
		return 64 // a run of 128 in two bytes
	case Deflate, OldDeflate:
		return 1032 // a match of 258 in two bits
	case LZW:
		return 2731 // a string of 4096 in twelve bits
	case ZSTD:
		return 1 << 15 // a block of 128 KiB in four bytes
	}
	return min(8*int64(p.RowBytes), 1<<20) // a fax row in one bit, up to a million pixels
}

func (p Params) faxForm() fax.Form {
	switch {
	case p.Scheme == FaxRLE:
		return fax.ByteAligned
	case p.Scheme == FaxRLEWord:
		return fax.WordAligned
	case p.Scheme == Group4:
		return fax.Group4
	case p.T4Options&TwoDimensional != 0:
		return fax.Group3TwoD
	}
	return fax.Group3
}

// OrderBits converts between the file's order of bits and high bits first.
func (p Params) OrderBits(data []byte) {
	if !p.LowBitFirst {
		return
	}
	for i, b := range data {
		data[i] = bits.Reverse8(b)
	}
}
