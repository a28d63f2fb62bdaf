package specdecoder

import (
	"math"
	"strings"
)

// original has the form of the golden manifest's field of that name.
type original struct {
	Source, Grade int
	Extension     *string
	Length        *uint64
	HoldsMore     bool
	MainPages     int
	Note          string
	Array         *array
}

type array struct {
	Type, Bits    int
	Shape         []uint64
	Fortran, Bool bool
}

var commonExtensions = strings.Split(" .tif .tiff .png .bmp .pgm .pbm .ppm .pnm .jpg .jpeg .gif .dcm .fits .fit .fts"+
	" .mrc .mrcs .nii .nii.gz .npy .dng .ome.tif .ome.tiff .TIF .TIFF .PNG .BMP .JPG .DCM .IMA", " ")

func readFileRecord(r *byteReader) *original {
	flags := r.varint(511)
	flag := func(bit int) bool { return flags>>bit&1 == 1 }
	o := &original{Grade: flags & 3, Source: r.byte()}
	require(o.Grade <= 2, "grade")
	if code := r.varint(1 << 20); code >= 32 {
		o.Extension = new(string(r.take(code - 32)))
	} else if code > 0 {
		o.Extension = &commonExtensions[code-1]
	}
	if flag(2) {
		o.Length = new(r.varint64(math.MaxInt64))
	}
	if flag(3) {
		o.Note = string(r.take(r.varint(255)))
	}
	if o.HoldsMore = flag(7); flag(8) {
		o.MainPages = r.varint(1 << 20)
	}
	if flag(4) {
		o.Array = &array{Type: r.byte(), Bits: r.byte(), Shape: []uint64{}, Fortran: flag(5), Bool: flag(6)}
		for range r.varint(64) {
			o.Array.Shape = append(o.Array.Shape, r.varint64(math.MaxInt64))
		}
	}
	require(r.atEnd(), "bytes after the file record's last field")
	return o
}
