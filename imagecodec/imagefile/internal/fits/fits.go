// Package fits locates the images of a FITS file: the primary array and every IMAGE extension.
package fits

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/arrays"
)

const (
	blockSize = 2880
	cardSize  = 80
	// maxUnits bounds the headers that are read. What follows them is kept as it is.
	maxUnits = 1 << 16
	// bottomUp is the orientation of a picture whose first row is the bottom one.
	bottomUp = 4
)

// Sniff reports whether a file starts with a FITS header.
func Sniff(head []byte, _ int64) bool { return bytes.HasPrefix(head, []byte("SIMPLE  =")) }

// Locate is the format's [frames.Locator].
func Locate(f *frames.File) error {
	images, compressed := 0, false
	for offset, units := int64(0), 0; offset < f.Size && units < maxUnits; units++ {
		u, err := readUnit(f, offset)
		if err != nil && units > 0 && errors.As(err, new(raster.FormatError)) {
			break // anything may follow the last unit
		}
		if err != nil {
			return err
		}
		if u.isImage() {
			if err := f.AddArray(u.stack(), u.shape); err != nil {
				return err
			}
			images++
		}
		compressed = compressed || u.cards["ZIMAGE"] == "T"
		offset = u.data + (u.size+blockSize-1)/blockSize*blockSize
	}
	if compressed {
		f.OmitsPictures, f.Survey.Note = true, "the FITS file has tile-compressed images"
		if images == 0 {
			return raster.UnsupportedError(f.Survey.Note)
		}
	}
	return nil
}

// A unit is a header and its data.
type unit struct {
	cards      map[string]string // the values of the keywords that matter here
	bitpix     int
	shape      []int64 // slowest axis first
	data, size int64
}

var keywords = []string{"XTENSION", "BITPIX", "PCOUNT", "GCOUNT", "GROUPS", "BZERO", "BSCALE", "ZIMAGE"}

func readUnit(f *frames.File, offset int64) (*unit, error) {
	u := &unit{cards: map[string]string{}, data: offset}
	for ended := false; !ended; u.data += blockSize {
		block, err := f.Bytes(u.data, blockSize)
		if err != nil {
			return nil, err
		}
		if u.data == offset && offset > 0 && !bytes.HasPrefix(block, []byte("XTENSION=")) {
			return nil, f.Damaged("an extension has no header")
		}
		ended = u.readCards(block)
	}
	if !u.measure() {
		return nil, f.Damaged("BITPIX or an axis is missing or wrong")
	}
	return u, nil
}

// readCards reports whether the header ends in this block.
func (u *unit) readCards(block []byte) bool {
	for card := range slices.Chunk(block, cardSize) {
		keyword := string(bytes.TrimRight(card[:8], " \x00"))
		if keyword == "END" {
			return true
		}
		wanted := slices.Contains(keywords, keyword) || strings.HasPrefix(keyword, "NAXIS") && strings.Trim(keyword[5:], "0123456789") == ""
		if _, seen := u.cards[keyword]; wanted && !seen && card[8] == '=' {
			value, _, _ := strings.Cut(string(card[9:]), "/")
			u.cards[keyword] = strings.Trim(value, " '")
		}
	}
	return false
}

// integer returns −1 for a value that is no integer.
func (u *unit) integer(keyword string, absent int64) int64 {
	value, ok := u.cards[keyword]
	if !ok {
		return absent
	}
	if n, err := strconv.ParseInt(value, 10, 64); err == nil {
		return n
	}
	return -1
}

// measure finds the shape and the size of the data, and reports whether they are valid.
func (u *unit) measure() bool {
	bitpix, axes := u.integer("BITPIX", -1), u.integer("NAXIS", -1)
	if !slices.Contains([]int64{8, 16, 32, 64, -32, -64}, bitpix) || axes < 0 || axes > raster.MaxAxes {
		return false
	}
	for axis := axes; axis >= 1; axis-- {
		u.shape = append(u.shape, u.integer(fmt.Sprint("NAXIS", axis), -1))
	}
	counted := u.shape
	if axes > 0 && u.cards["GROUPS"] == "T" && u.shape[axes-1] == 0 {
		counted = u.shape[:axes-1] // random groups have a first axis of length 0
	}
	elements, ok := arrays.Elements(counted)
	if axes == 0 {
		elements = 0
	}
	parameters := u.integer("PCOUNT", 0)
	total, fits := arrays.Elements([]int64{u.integer("GCOUNT", 1), parameters + elements})
	u.bitpix, u.size = int(bitpix), total*max(bitpix, -bitpix)/8
	return ok && fits && parameters >= 0
}

func (u *unit) isImage() bool {
	kind, isExtension := u.cards["XTENSION"]
	return (!isExtension || kind == "IMAGE" || kind == "IUEIMAGE") && len(u.shape) > 0 && !slices.Contains(u.shape, 0)
}

// stack applies only the offset by which FITS stores the other signedness: half the range, which flips the top bit.
func (u *unit) stack() frames.Stack {
	page := raster.Page{Metadata: raster.Metadata{Orientation: bottomUp}}
	if u.bitpix < 0 {
		return frames.Elements{Type: raster.Float, Bits: -u.bitpix}.Stack(page, u.data)
	}
	stored, other, half := raster.Signed, raster.Unsigned, math.Ldexp(1, u.bitpix-1)
	if u.bitpix == 8 {
		stored, other, half = other, stored, -half
	}
	if u.real("BZERO", 0) != half || u.real("BSCALE", 1) != 1 {
		return frames.Elements{Type: stored, Bits: u.bitpix}.Stack(page, u.data)
	}
	s := frames.Elements{Type: other, Bits: u.bitpix}.Stack(page, u.data)
	s.Layouts[0].Fields[0].Xor = 1 << (u.bitpix - 1)
	return s
}

// real returns 0 for a value that is no number. An exponent may be written with D.
func (u *unit) real(keyword string, absent float64) float64 {
	value, ok := u.cards[keyword]
	if !ok {
		return absent
	}
	number, _ := strconv.ParseFloat(strings.Replace(strings.ToUpper(value), "D", "E", 1), 64)
	return number
}
