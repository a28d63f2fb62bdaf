package jpeg

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Names of metadata entries. Any other application segment is "jpeg:APP" and its number.
const (
	EntryComment = "jpeg:comment"
	EntryExif    = "jpeg:exif"
	EntryXMP     = "jpeg:xmp"
)

// The markers.
const (
	temporary       = 0x01
	firstFrame      = 0xc0
	progressive     = 0xc2
	huffmanTables   = 0xc4
	firstArithmetic = 0xc9
	lastFrame       = 0xcf
	firstRestart    = 0xd0
	startOfImage    = 0xd8
	endOfImage      = 0xd9
	startOfScan     = 0xda
	quantisation    = 0xdb
	numberOfLines   = 0xdc
	restartInterval = 0xdd
	hierarchy       = 0xde
	app0            = 0xe0
	app1            = 0xe1
	app2            = 0xe2
	app14           = 0xee
	app15           = 0xef
	jpegLSFrame     = 0xf7
	comment         = 0xfe
)

// segments collects what a file says besides its pixels.
type segments struct {
	file      *source.File
	page      raster.Page // without planes
	coding    coding
	scanBytes int64 // outside the segments
	profile   map[byte][]byte
	budget    source.Budget
}

func (s *segments) walk(data []byte) error {
	for {
		marker, rest, found := nextMarker(data)
		if !found {
			return s.file.Truncated()
		}
		s.scanBytes += int64(len(data) - len(rest))
		if marker == endOfImage {
			s.file.LoseTrailing(int64(len(rest)))
			s.file.OmitsPictures = bytes.Contains(rest, []byte(Signature)) // as in a stereo pair
			return s.finish()
		}
		if len(rest) < 2 || int(binary.BigEndian.Uint16(rest)) > len(rest) {
			return s.file.Truncated()
		}
		length := binary.BigEndian.Uint16(rest)
		if length < 2 {
			return s.file.Damaged("a segment is shorter than its own length field")
		}
		if err := s.read(marker, rest[2:length]); err != nil {
			return err
		}
		data = rest[length:]
	}
}

// nextMarker finds the next marker that ends the image or starts a segment.
func nextMarker(data []byte) (marker byte, rest []byte, found bool) {
	for {
		if _, data, _ = bytes.Cut(data, []byte{0xff}); len(data) == 0 {
			return 0, nil, false
		}
		if marker = data[0]; marker > temporary && marker != 0xff && (marker < firstRestart || marker > startOfImage) {
			return marker, data[1:], true
		}
	}
}

func (s *segments) read(marker byte, data []byte) error {
	switch {
	case marker == jpegLSFrame:
		return raster.UnsupportedError("JPEG-LS is not supported")
	case marker == huffmanTables:
		s.coding.hasHuffmanTables = true
	case marker == quantisation:
		s.coding.hasQuantisation = true
	case marker == restartInterval:
		s.coding.restarts = !bytes.Equal(data, []byte{0, 0})
	case marker == numberOfLines:
		return raster.UnsupportedError("JPEG that gives its height after the pixels is not supported")
	case marker == hierarchy:
		return raster.UnsupportedError("hierarchical JPEG is not supported")
	case marker == startOfScan:
		return s.readScan(data)
	case marker >= firstFrame && marker <= lastFrame:
		return s.readFrame(marker, data)
	case marker == comment || marker >= app0 && marker <= app15:
		s.readMetadata(marker, bytes.Clone(data))
		return s.budget.Spend(int64(len(data)))
	}
	return nil
}

func (s *segments) readMetadata(marker byte, data []byte) {
	m := &s.page.Metadata
	is := func(wanted byte, prefix string, minSize int) bool {
		rest, found := bytes.CutPrefix(data, []byte(prefix))
		if found = found && marker == wanted && len(rest) >= minSize; found {
			data = rest
		}
		return found
	}
	_, hasExif := meta.Find(m, EntryExif)
	switch {
	case marker == comment:
		meta.Add(m, EntryComment, data)
	case is(app0, "JFIF\x00", 7):
		m.Resolution = density(data[2], binary.BigEndian.Uint16(data[3:]), binary.BigEndian.Uint16(data[5:]))
	case !hasExif && is(app1, meta.ExifPrefix, 8):
		meta.Add(m, EntryExif, data)
	case is(app1, "http://ns.adobe.com/xap/1.0/\x00", 0):
		meta.Add(m, EntryXMP, data)
	case is(app2, "ICC_PROFILE\x00", 2):
		s.profile[data[0]] = data[2:]
	case is(app14, "Adobe", 0): // only says how the colours were transformed
	default:
		meta.Add(m, fmt.Sprintf("jpeg:APP%d", marker-app0), data)
	}
}

func density(unit byte, x, y uint16) raster.Resolution {
	units := [...]raster.Unit{raster.AspectOnly, raster.Inch, raster.Centimetre}
	if int(unit) < len(units) && x > 0 && y > 0 {
		if r := meta.WholeResolution(units[unit], uint32(x), uint32(y)); meta.Informative(r) {
			return r
		}
	}
	return raster.Resolution{}
}

func (s *segments) finish() error {
	if s.page.Bits == 0 {
		return s.file.Damaged("it has no frame header")
	}
	m := &s.page.Metadata
	exif, _ := meta.Find(m, EntryExif)
	m.Orientation = meta.Exif(exif).Orientation()
	if m.Resolution.Unit == raster.NoResolution {
		m.Resolution = meta.Exif(exif).Resolution()
	}
	for _, number := range slices.Sorted(maps.Keys(s.profile)) {
		m.ICCProfile = append(m.ICCProfile, s.profile[number]...)
	}
	return nil
}
