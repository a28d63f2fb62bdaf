package tiff

import (
	"fmt"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	maxPaletteBits = 16
	maxTileDepth   = 1 << 10
	maxRowBytes    = math.MaxInt32 / 8 // a byte may unpack to eight

	// Padding takes time to decode but escapes the limit on pixels. Tiles may be
	// this many times wider than the page, and then some pixels more in all.
	maxTileOverhang = 32
	sparePadding    = 1 << 26
)

// A directory is a top-level directory whose storage tags have been checked.
type directory struct {
	layout
	offset uint64
	fields ifd.Directory
	page   raster.Page // without planes

	noData uint64 // the sample for blocks that are left out

	depth, tileDepth int // slices in an SGI volume, and in one of its tiles
	pages            int // more than one for a volume or a stack behind this directory
}

func damaged(format string, args ...any) error {
	return raster.FormatError("damaged TIFF: " + fmt.Sprintf(format, args...))
}

func unsupported(format string, args ...any) error {
	return raster.UnsupportedError(fmt.Sprintf(format, args...))
}

// A tagReader reads integer tags and keeps the first error.
type tagReader struct {
	fields ifd.Directory
	err    error
}

func (t *tagReader) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *tagReader) has(tag ifd.Tag) bool {
	f, _ := t.fields.Find(tag)
	return len(f.Data) > 0
}

// number returns the tag's first value, at most MaxInt32, or fallback if it has none.
func (t *tagReader) number(tag ifd.Tag, fallback int) int {
	f, _ := t.fields.Find(tag)
	if len(f.Data) == 0 {
		return fallback
	}
	if !f.IsInteger() {
		t.fail(damaged("tag %d is not an integer", tag))
		return fallback
	}
	return int(min(f.Uint(0), math.MaxInt32))
}

// short is number for a tag whose values have 16 bits.
func (t *tagReader) short(tag ifd.Tag, fallback int) int {
	v := t.number(tag, fallback)
	if v > math.MaxUint16 {
		t.fail(damaged("tag %d is out of range", tag))
	}
	return v
}

// perSample is short for a tag that repeats its value for each sample.
func (t *tagReader) perSample(tag ifd.Tag, fallback, samples int) int {
	if f, _ := t.fields.Find(tag); f.IsInteger() {
		for i := range min(f.Count(), samples) {
			if f.Uint(i) != f.Uint(0) {
				t.fail(unsupported("TIFF with samples of mixed depths or types in one pixel is not supported"))
			}
		}
	}
	return t.short(tag, fallback)
}

// parseDirectory reads the storage tags. The page's size is within the limit afterwards.
func (r *Reader) parseDirectory(fields ifd.Directory) (*directory, error) {
	d, t := &directory{fields: fields}, &tagReader{fields: fields}
	d.readLayout(t)
	if t.err != nil {
		return nil, t.err
	}
	if err := d.compression.Check(); err != nil {
		return nil, err
	}
	d.page = raster.Page{Width: d.width, Height: d.height, Bits: d.bits, Type: d.readSampleType(t)}
	d.readColours(t, r.source.Packing, r.warn)
	if t.err != nil {
		return nil, t.err
	}
	if err := d.checkLayout(); err != nil {
		return nil, err
	}
	noData, _ := fields.Find(tagGDALNoData)
	d.noData = noDataBits(text(noData), &d.page)
	return d, d.page.CheckSize(r.source.MaxPixels)
}

func (d *directory) readLayout(t *tagReader) {
	d.width, d.height = t.number(tagWidth, 0), t.number(tagHeight, 0)
	if d.width == math.MaxInt32 || d.height == math.MaxInt32 {
		t.fail(raster.LimitError(fmt.Sprintf("a side of the page is over the limit of %d pixels", math.MaxInt32-1)))
	}
	d.samples = t.short(tagSamplesPerPixel, 1)
	d.bits = t.perSample(tagBitsPerSample, 1, d.samples)
	d.compression = codec.Scheme(t.short(tagCompression, int(codec.None)))
	d.predictor = max(t.short(tagPredictor, noPredictor), noPredictor)
	d.t4Options = t.number(tagT4Options, 0)
	d.set(planar, t.number(tagPlanarConfiguration, 1) == 2)
	d.set(lowBitFirst, t.number(tagFillOrder, 1) == 2)
	d.depth, d.tileDepth = max(t.number(tagImageDepth, 1), 1), 1
	if d.blockWidth = t.number(tagTileWidth, 0); d.tiled() {
		d.blockHeight, d.tileDepth = t.number(tagTileHeight, 0), max(t.number(tagTileDepth, 1), 1)
	} else if d.blockHeight = t.number(tagRowsPerStrip, 0); d.blockHeight == 0 || d.blockHeight > d.height {
		d.blockHeight = d.height
	}
	for i, tag := range optionalTags {
		if t.has(tag) {
			d.statedTags |= 1 << i
		}
	}
}

func (d *directory) checkLayout() error {
	predictor := d.activePredictor()
	switch {
	case d.width == 0 || d.height == 0 || d.blockHeight == 0:
		return damaged("a page or its tiles have no width or height")
	case d.bits == 0:
		return damaged("samples have no bits")
	case !storableDepth(d.bits):
		return unsupported("TIFF with %d bits a sample is not supported", d.bits)
	case d.compression.IsFax() && d.bits*d.blockSamples() != 1:
		return damaged("CCITT compression of more than one bit a pixel")
	case predictor > floatPredictor, predictor == floatPredictor && d.bits%8 != 0:
		return unsupported("TIFF predictor %d at %d bits is not supported", predictor, d.bits)
	case d.rowBytes() > maxRowBytes:
		return raster.LimitError(fmt.Sprintf("a row of a TIFF strip or tile is over the limit of %d bytes", maxRowBytes))
	case int64(d.rowPixels()/maxTileOverhang-d.width)*int64(d.height) > sparePadding/maxTileOverhang:
		return damaged("tiles of width %d on a page of width %d", d.blockWidth, d.width)
	case d.tileDepth > maxTileDepth:
		return raster.LimitError(fmt.Sprintf("TIFF tiles are over the limit of %d slices", maxTileDepth))
	}
	return nil
}

func (d *directory) readSampleType(t *tagReader) raster.SampleType {
	fallback := 1
	switch t.number(tagDataType, 0) { // SGI's forerunner of SampleFormat
	case 1:
		fallback = 2
	case 3:
		fallback = 3
	}
	switch format := t.perSample(tagSampleFormat, fallback, d.samples); format {
	case 1, 4: // 4 is "undefined", which readers take as unsigned
	case 2:
		return raster.Signed
	case 3:
		if d.bits%8 != 0 {
			t.fail(damaged("floating-point samples of %d bits", d.bits))
		}
		return raster.Float
	case 5, 6:
		t.fail(unsupported("TIFF with complex samples is not supported"))
	default:
		t.fail(damaged("unknown sample format %d", format))
	}
	return raster.Unsigned
}

// assumedPhotometric is what libtiff takes a page without the tag for.
func (l *layout) assumedPhotometric() photometric {
	switch {
	case l.compression.IsFax():
		return whiteIsZero
	case l.samples >= 3:
		return rgb
	}
	return blackIsZero
}

// readColours takes a camera's raw samples only if they are wanted, since they are no finished picture.
func (d *directory) readColours(t *tagReader, wantRaw bool, warn func(string)) {
	d.photometric = photometric(t.short(tagPhotometric, int(d.assumedPhotometric())))
	if !t.has(tagPhotometric) || d.photometric == palette && d.bits >= 8 && !d.hasColorMap() {
		warn("the TIFF file does not say what its samples show; reading it as libtiff would")
		d.photometric = d.assumedPhotometric()
	}
	switch d.photometric {
	case whiteIsZero:
		d.page.Model = raster.WhiteIsZero
	case blackIsZero, mask:
	case rgb:
		d.page.Model = raster.RGB
	case palette:
		d.page.Model = raster.Indexed
		d.readPalette(t)
	case filterArray, linearRaw:
		if d.samples >= 3 {
			d.page.Model = raster.RGB
		}
		if wantRaw {
			break
		}
		fallthrough
	default:
		t.fail(unsupported("TIFF in the %s colour space is not supported", colourSpaceName(d.photometric)))
	}
	if d.samples < d.page.ColourPlanes() {
		t.fail(damaged("%d samples a pixel are too few for its colour space", d.samples))
	} else if d.samples > d.page.ColourPlanes() {
		d.readExtras(t)
	}
}

func colourSpaceName(p photometric) string {
	names := map[photometric]string{
		5: "CMYK (separated)", 6: "YCbCr", 8: "CIELab", 9: "ICCLab", 10: "ITULab",
		filterArray: "CFA (camera raw)", 32844: "LogL", 32845: "LogLuv", linearRaw: "LinearRaw",
	}
	if name, ok := names[p]; ok {
		return name
	}
	return fmt.Sprintf("unknown (number %d)", p)
}

func (d *directory) readExtras(t *tagReader) {
	d.page.Extras = make([]raster.Extra, d.samples-d.page.ColourPlanes())
	f, _ := d.fields.Find(tagExtraSamples)
	if !f.IsInteger() {
		if t.number(tagMatteing, 0) != 0 { // SGI's forerunner of ExtraSamples
			d.page.Extras[0] = raster.Premultiplied
		}
		return
	}
	for i := range min(f.Count(), len(d.page.Extras)) {
		switch f.Uint(i) {
		case associatedAlpha:
			d.page.Extras[i] = raster.Premultiplied
		case unassociatedAlpha:
			d.page.Extras[i] = raster.Alpha
		}
	}
}

// newPage returns a page without planes or metadata that shares nothing with d.
func (d *directory) newPage() *raster.Page {
	p := d.page
	p.Palette, p.Extras = slices.Clone(p.Palette), slices.Clone(p.Extras)
	return &p
}
