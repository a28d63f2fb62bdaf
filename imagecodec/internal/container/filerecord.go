package container

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The flags of the file record. Its two lowest bits are the grade.
const (
	gradeMask  = 3
	flagLength = 1 << (iota + 1)
	flagNote
	flagArray
	flagFortran
	flagBool
	flagHoldsMore
	flagMainPages
	fileFlagsUnknown
)

const (
	maxExtensionBytes = 64
	maxNoteBytes      = 255

	// An extension's code is 0 if it is unknown, 1 + its place in commonExtensions,
	// or spelledExtension + its length if it follows.
	spelledExtension = 32
)

// commonExtensions is part of the format.
var commonExtensions = [spelledExtension - 1]string{
	"", ".tif", ".tiff", ".png", ".bmp", ".pgm", ".pbm", ".ppm", ".pnm", ".jpg", ".jpeg", ".gif", ".dcm", ".fits", ".fit", ".fts",
	".mrc", ".mrcs", ".nii", ".nii.gz", ".npy", ".dng", ".ome.tif", ".ome.tiff", ".TIF", ".TIFF", ".PNG", ".BMP", ".JPG", ".DCM", ".IMA",
}

// isHarmless reports whether an extension can be added to a file name without
// naming another folder, drive or stream, or upsetting a terminal.
func isHarmless(extension string) bool {
	return extension == "" || extension[0] == '.' && len(extension) <= maxExtensionBytes && utf8.ValidString(extension) &&
		!strings.ContainsAny(extension, `/\:`) && !strings.Contains(extension, "..") && !strings.ContainsFunc(extension, unicode.IsControl)
}

func plainNote(note string) string {
	note = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, note)
	return strings.ToValidUTF8(note[:min(len(note), maxNoteBytes)], "")
}

// Elements returns the number of elements in an array, or an error if the format cannot hold its description.
func Elements(a *raster.Array) (int64, error) {
	if len(a.Shape) > raster.MaxAxes {
		return 0, raster.LimitError(fmt.Sprintf("%d axes are over the limit of %d", len(a.Shape), raster.MaxAxes))
	}
	if a.Type > raster.Float || a.Bits < 1 || a.Bits > 64 {
		return 0, raster.FormatError("invalid array: unknown sample type or depth")
	}
	product := int64(1)
	for _, length := range a.Shape {
		if length < 0 || length > math.MaxInt64/product {
			return 0, raster.FormatError(fmt.Sprintf("invalid array: a shape of %v", a.Shape))
		}
		product *= max(length, 1)
	}
	if slices.Contains(a.Shape, 0) {
		return 0, nil
	}
	return product, nil
}

// marshalOriginal returns the body of the file record, or nil if there is nothing to say.
func marshalOriginal(o raster.Original) ([]byte, error) {
	if o == (raster.Original{}) {
		return nil, nil
	}
	if o.Grade > raster.ExactContent || o.LengthKnown && o.Length < 0 || o.MainPages < 0 || o.MainPages > raster.MaxPages {
		return nil, raster.FormatError("invalid description of the original: unknown grade, or a count out of range")
	}
	a, note := o.Array, plainNote(o.Note)
	flags := byte(o.Grade) | flagIf(o.LengthKnown, flagLength) | flagIf(note != "", flagNote) |
		flagIf(a != nil, flagArray) | flagIf(a != nil && a.Fortran, flagFortran) | flagIf(a != nil && a.Bool, flagBool)
	allFlags := int(flags|flagIf(o.HoldsMore, flagHoldsMore)) | min(o.MainPages, 1)*flagMainPages
	b := append(appendUints(make([]byte, 0, 32), allFlags), byte(o.Source))
	switch common := slices.Index(commonExtensions[:], o.Extension); {
	case !o.ExtensionKnown || !isHarmless(o.Extension):
		b = append(b, 0)
	case common >= 0:
		b = appendUints(b, 1+common)
	default:
		b = append(appendUints(b, spelledExtension+len(o.Extension)), o.Extension...)
	}
	if o.LengthKnown {
		b = binary.AppendUvarint(b, uint64(o.Length))
	}
	if note != "" {
		b = appendCounted(b, note)
	}
	if o.MainPages > 0 {
		b = appendUints(b, o.MainPages)
	}
	if a == nil {
		return b, nil
	}
	b = appendUints(append(b, byte(a.Type), byte(a.Bits)), len(a.Shape))
	for _, length := range a.Shape {
		b = binary.AppendUvarint(b, uint64(length))
	}
	_, err := Elements(a)
	return b, err
}

func unmarshalOriginal(body []byte) (o raster.Original, err error) {
	f := &fields{data: body}
	flags := f.uint(math.MaxUint64)
	if o.Grade = raster.Grade(flags & gradeMask); flags >= fileFlagsUnknown || o.Grade > raster.ExactContent {
		return raster.Original{}, TooNew("the file's header has unknown flags: the file needs a newer imghuff")
	}
	o.Source = raster.Format(f.byte())
	if code := f.int(math.MaxInt32); code >= spelledExtension {
		if spelled := string(f.bytes(code - spelledExtension)); isHarmless(spelled) {
			o.Extension, o.ExtensionKnown = spelled, true
		}
	} else if code > 0 {
		o.Extension, o.ExtensionKnown = commonExtensions[code-1], true
	}
	if o.LengthKnown = flags&flagLength != 0; o.LengthKnown {
		o.Length = int64(f.uint(math.MaxInt64))
	}
	if flags&flagNote != 0 {
		o.Note = plainNote(string(f.bytes(f.int(maxNoteBytes))))
	}
	o.HoldsMore = flags&flagHoldsMore != 0
	if flags&flagMainPages != 0 {
		o.MainPages = f.int(raster.MaxPages)
	}
	if flags&flagArray != 0 {
		o.Array = &raster.Array{Type: raster.SampleType(f.byte()), Bits: int(f.byte()), Fortran: flags&flagFortran != 0, Bool: flags&flagBool != 0}
		o.Array.Shape = make([]int64, f.int(raster.MaxAxes))
		for i := range o.Array.Shape {
			o.Array.Shape[i] = int64(f.uint(math.MaxInt64))
		}
		_, err = Elements(o.Array)
	}
	if err != nil || !f.complete() {
		return raster.Original{}, damaged("the file's header is malformed")
	}
	return o, nil
}
