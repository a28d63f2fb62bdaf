package dicom

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The elements of the Image Pixel module.
const (
	tagSamplesPerPixel tag = 0x0028_0002
	tagPhotometric     tag = 0x0028_0004
	tagPlanar          tag = 0x0028_0006
	tagFrames          tag = 0x0028_0008
	tagRows            tag = 0x0028_0010
	tagColumns         tag = 0x0028_0011
	tagBitsAllocated   tag = 0x0028_0100
	tagBitsStored      tag = 0x0028_0101
	tagHighBit         tag = 0x0028_0102
	tagSigned          tag = 0x0028_0103
)

func (d *dataSet) addFrames(pixels element) error {
	if pixels.length == undefinedLength && d.transfer != syntaxRLE {
		return d.Unsupported("has %s pixel data, which is not read", compressionName(d.transfer))
	}
	shape := []int64{int64(d.number(tagRows, 0)), int64(d.number(tagColumns, 0))}
	if slices.Contains(shape, 0) {
		return nil
	}
	page, err := d.colourModel()
	if err != nil {
		return err
	}
	elements, err := d.sampleType(pixels, page.PlaneCount())
	if err != nil {
		return err
	}
	count, _ := strconv.ParseInt(d.text(tagFrames), 10, 32)
	if count = max(count, 1); count > 1 {
		shape = slices.Insert(shape, 0, count)
	}
	s := elements.Stack(page, pixels.offset)
	if pixels.length == undefinedLength {
		s.Layouts = bytePlanes(&s.Page)
		s.RLE, err = d.fragments()
	} else {
		err = d.layOutNative(&s, pixels, shape)
	}
	if err != nil {
		return err
	}
	depth, palette := d.storedDepth(elements), d.palette(&s.Page)
	s.Finish = func(p *raster.Page, place *locate.Place) {
		depth.extract(p, place)
		palette.apply(p)
	}
	return d.AddArray(s, shape)
}

func compressionName(transfer string) string {
	number, _ := strconv.Atoi(strings.TrimPrefix(transfer, "1.2.840.10008.1.2.4."))
	switch {
	case number >= 50 && number <= 70:
		return "JPEG"
	case number == 80 || number == 81:
		return "JPEG-LS"
	case number >= 90 && number <= 93 || number >= 201 && number <= 203:
		return "JPEG 2000"
	}
	return "compressed"
}

// colourModel takes colours other than RGB as further bands.
func (d *dataSet) colourModel() (p raster.Page, err error) {
	const mostSamples = 4
	switch samples, photometric := d.number(tagSamplesPerPixel, 1), d.text(tagPhotometric); {
	case samples < 1 || samples > mostSamples:
		err = d.Damaged("a pixel has %d samples", samples)
	case d.transfer != syntaxRLE && (strings.HasSuffix(photometric, "_422") || strings.HasSuffix(photometric, "_420")):
		err = d.Unsupported("has subsampled colour")
	case samples == 3 && photometric == "RGB":
		p.Model = raster.RGB
	case samples == 1 && photometric == "MONOCHROME1":
		p.Model = raster.WhiteIsZero
	case samples > 1:
		p.Extras = make([]raster.Extra, samples-1)
	}
	return p, err
}

func (d *dataSet) sampleType(pixels element, planes int) (frames.Elements, error) {
	e := frames.Elements{Bits: d.number(tagBitsAllocated, 0), LittleEndian: d.syntax.order == binary.LittleEndian}
	switch {
	case pixels.tag == tagFloatPixelData:
		e.Type, e.Bits = raster.Float, 32
	case pixels.tag == tagDoublePixelData:
		e.Type, e.Bits = raster.Float, 64
	case e.Bits == 1 && planes == 1 && pixels.length != undefinedLength:
	case !slices.Contains([]int{8, 16, 32, 64}, e.Bits):
		return e, d.Unsupported("has samples of %d bits", e.Bits)
	case d.number(tagSigned, 0) == 1:
		e.Type = raster.Signed
	}
	return e, nil
}

// layOutNative completes the layout of uncompressed frames, and ends the file with their element.
func (d *dataSet) layOutNative(s *frames.Stack, pixels element, shape []int64) error {
	d.Size = min(d.Size, pixels.offset+pixels.length)
	layout := s.Layouts[0]
	layout.LowBitFirst = s.Page.Bits == 1
	// Words of 16 bits are swapped as a whole, even if they hold smaller samples.
	layout.SwapPairs = d.syntax.order == binary.BigEndian && pixels.vr == "OW" && s.Page.Bits <= 8
	if s.Layouts[0] = layout; d.number(tagPlanar, 0) == 1 {
		s.Layouts = nil
		for field := range slices.Chunk(layout.Fields, 1) {
			layout.Fields = field
			s.Layouts = append(s.Layouts, layout)
		}
	}
	passes := len(shape) - 2 + len(s.Layouts)
	oddPass := shape[len(shape)-1]*shape[len(shape)-2]*layout.PixelBits()%16 != 0
	if layout.SwapPairs && (s.Page.Bits == 1 || oddPass && passes > 1) {
		return d.Unsupported("has frames in swapped words")
	}
	return nil
}

// bytePlanes is how RLE parts a frame: each plane's most significant bytes first.
func bytePlanes(p *raster.Page) (layouts []locate.Layout) {
	for plane := range p.PlaneCount() {
		for shift := p.Bits - 8; shift >= 0; shift -= 8 {
			layouts = append(layouts, locate.Layout{Fields: []locate.Field{{Plane: plane, Bits: 8, Shift: shift}}})
		}
	}
	return layouts
}

// fragments returns the items after the table of offsets. In RLE each is a frame.
func (d *dataSet) fragments() ([][2]int64, error) {
	var items [][2]int64
	for len(items) <= raster.MaxPages {
		e, err := d.cursor.next(d.syntax)
		if err != nil || e.tag != tagItem || e.length > d.Size-e.offset {
			break // what there is is read
		}
		items, d.cursor.position = append(items, [2]int64{e.offset, e.length}), e.offset+e.length
	}
	if len(items) < 2 {
		return nil, d.Truncated()
	}
	return items[1:], nil
}
