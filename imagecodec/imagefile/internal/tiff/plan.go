package tiff

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	usualStripBytes = 256 << 10
	maxBlockBytes   = 8 << 20 // a block is compressed whole; this holds A4 at 600 dpi, bilevel
	tileMultiple    = 16      // the specification's rule for the sides of a tile
)

// A plan says how a page will be written.
type plan struct {
	layout
	source   layout // how the page was stored, if it came from a TIFF file
	fromTIFF bool
	page     raster.Page
	tags     ifd.Directory // its metadata
	lengths  []int64       // of its blocks, once they are encoded
}

// newPlan stores the page as its source did, where that still fits it, and
// otherwise in uncompressed strips, which every reader opens.
func newPlan(page *raster.Page, warn func(string)) (*plan, error) {
	if err := checkPage(page); err != nil {
		return nil, err
	}
	p := &plan{page: *page}
	p.page.Planes = nil
	p.source = layout{shape: shapeOf(page), compression: codec.None, predictor: noPredictor}
	p.source.state(tagPhotometric, tagSamplesPerPixel, tagPlanarConfiguration, tagResolutionUnit, tagExtraSamples)
	if err := p.readEntries(page.Metadata); err != nil {
		return nil, err
	}
	p.layout, p.shape = p.source, shapeOf(page)
	if p.source.photometric == mask && p.photometric == blackIsZero {
		p.photometric = mask
	}
	p.fitCompression()
	p.fitBlocks()
	p.fitTags(warn)
	return p, nil
}

// checkPage refuses what TIFF cannot hold.
func checkPage(page *raster.Page) error {
	if err := cmp.Or(valid.Page(page), page.CheckSize(math.MaxInt64)); err != nil {
		return err
	}
	translucent := func(c color.NRGBA64) bool { return c.A != math.MaxUint16 }
	switch {
	case !storableDepth(page.Bits):
		return unsupported("TIFF cannot hold this page's %d-bit samples", page.Bits)
	case page.Width >= math.MaxInt32 || page.Height >= math.MaxInt32:
		return unsupported("TIFF cannot hold a page of %d×%d", page.Width, page.Height)
	case page.MaxValue != 0, len(page.TransparentKey) > 0, slices.ContainsFunc(page.Palette, translucent):
		return unsupported("TIFF cannot hold a maxval, a transparent key or a translucent palette")
	case !fitsDepth(page):
		return raster.FormatError("the page has samples beyond its declared depth")
	}
	return nil
}

func shapeOf(page *raster.Page) shape {
	s := shape{page.Width, page.Height, page.PlaneCount(), page.Bits, blackIsZero}
	switch page.Model {
	case raster.WhiteIsZero:
		s.photometric = whiteIsZero
	case raster.RGB:
		s.photometric = rgb
	case raster.Indexed:
		s.photometric = palette
	}
	return s
}

func (p *plan) readEntries(m raster.Metadata) (err error) {
	if m.Source != raster.TIFF {
		return nil
	}
	if i := slices.IndexFunc(m.Entries, func(e raster.Entry) bool { return e.Name == layoutEntry }); i >= 0 {
		p.fromTIFF = true
		if p.source, err = parseLayout(m.Entries[i].Data); err != nil {
			return err
		}
	}
	p.tags, err = parseEntries(m.Entries)
	p.tags = p.tags.Without(storageTags...)
	return err
}

func (p *plan) fitCompression() {
	if p.compression.Check() != nil || p.compression.IsFax() && p.bits*p.blockSamples() != 1 {
		p.compression = codec.Deflate
	}
	// libtiff reads the predictors at these depths only.
	horizontalFits := p.bits == 8*p.page.BytesPerSample()
	floatFits := p.page.Type == raster.Float && (horizontalFits || p.bits == 24) && p.bits > 8
	if fits := p.predictor == horizontalPredictor && horizontalFits || p.predictor == floatPredictor && floatFits; !fits {
		p.predictor = noPredictor
	}
}

func (p *plan) fitBlocks() {
	if p.blockHeight == 0 || p.tiled() && !p.tilesFit() {
		p.blockWidth, p.blockHeight = 0, 0
	}
	if p.tiled() {
		return
	}
	p.blockHeight = min(p.blockHeight, p.height)
	if p.blockHeight == 0 || p.compression != codec.None && p.blockBytes() > maxBlockBytes {
		p.blockHeight = int(min(max(usualStripBytes/p.rowBytes(), 1), int64(p.height)))
	}
}

// tilesFit reports whether the tiles are valid, small enough and not nearly all padding.
func (l *layout) tilesFit() bool {
	const maxGrowth = 16
	return l.blockWidth%tileMultiple == 0 && l.blockHeight%tileMultiple == 0 && l.blockBytes() <= maxBlockBytes &&
		product(l.blockBytes(), int64(l.blockCount())) <= product(l.stripBytes(), maxGrowth)+maxBlockBytes
}

func (l *layout) blockBytes() int64 { return product(l.rowBytes(), int64(l.blockHeight)) }

func (l *layout) state(tags ...ifd.Tag) {
	for _, tag := range tags {
		l.statedTags |= 1 << slices.Index(optionalTags, tag)
	}
}

func (l *layout) states(tag ifd.Tag) bool {
	return l.statedTags>>slices.Index(optionalTags, tag)&1 != 0
}
