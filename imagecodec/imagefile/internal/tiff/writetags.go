package tiff

import (
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func shorts(tag ifd.Tag, values ...uint64) ifd.Field { return ifd.Integers(tag, ifd.Short, values...) }
func long(tag ifd.Tag, value int) ifd.Field          { return ifd.Integers(tag, ifd.Long, uint64(value)) }

// directory returns all the page's tags, for blocks that follow each other from dataAt.
func (p *plan) directory(format ifd.Format, dataAt int64) ifd.Directory {
	fields := slices.Concat(p.sampleFields(), p.blockFields(format, dataAt), p.commonFields())
	replaced := make([]ifd.Tag, len(fields), len(fields)+1)
	for i, f := range fields {
		replaced[i] = f.Tag
	}
	if slices.Contains(replaced, tagXResolution) {
		replaced = append(replaced, tagResolutionUnit)
	}
	return append(fields, p.tags.Without(replaced...)...)
}

// appendOptional adds a field if the source had it or a reader needs it.
func (p *plan) appendOptional(fields ifd.Directory, f ifd.Field, needed bool) ifd.Directory {
	if needed || p.states(f.Tag) {
		return append(fields, f)
	}
	return fields
}

func (p *plan) sampleFields() ifd.Directory {
	perSample := func(tag ifd.Tag, v int) ifd.Field {
		return shorts(tag, slices.Repeat([]uint64{uint64(v)}, p.samples)...)
	}
	oneOrTwo := func(tag ifd.Tag, flag layoutFlags) ifd.Field {
		if p.has(flag) {
			return shorts(tag, 2)
		}
		return shorts(tag, 1)
	}
	d := ifd.Directory{
		long(tagWidth, p.width), long(tagHeight, p.height),
		perSample(tagBitsPerSample, p.bits), shorts(tagCompression, uint64(p.compression)),
	}
	d = p.appendOptional(d, shorts(tagPhotometric, uint64(p.photometric)), p.photometric != p.assumedPhotometric())
	d = p.appendOptional(d, shorts(tagSamplesPerPixel, uint64(p.samples)), p.samples > 1)
	d = p.appendOptional(d, perSample(tagSampleFormat, int(p.page.Type)+1), p.page.Type != raster.Unsigned)
	d = p.appendOptional(d, oneOrTwo(tagPlanarConfiguration, planar), p.has(planar))
	d = p.appendOptional(d, oneOrTwo(tagFillOrder, lowBitFirst), p.has(lowBitFirst))
	d = p.appendOptional(d, shorts(tagPredictor, uint64(p.predictor)), p.predictor != noPredictor)
	d = p.appendOptional(d, long(tagT4Options, p.t4Options), p.compression == codec.Group3 && p.t4Options != 0)
	if len(p.page.Extras) > 0 {
		d = p.appendOptional(d, extraSamples(p.page.Extras), slices.Max(p.page.Extras) != raster.Unspecified)
	}
	if p.photometric == palette {
		d = append(d, p.colorMap())
	}
	return d
}

func extraSamples(extras []raster.Extra) ifd.Field {
	values := make([]uint64, len(extras))
	for i, extra := range extras {
		switch extra {
		case raster.Premultiplied:
			values[i] = associatedAlpha
		case raster.Alpha:
			values[i] = unassociatedAlpha
		}
	}
	return shorts(tagExtraSamples, values...)
}

func (p *plan) blockFields(format ifd.Format, dataAt int64) ifd.Directory {
	offsets, counts := make([]uint64, len(p.lengths)), make([]uint64, len(p.lengths))
	for i, length := range p.lengths {
		offsets[i], counts[i] = uint64(dataAt), uint64(length)
		dataAt += length
	}
	t := format.OffsetType()
	if p.tiled() {
		return ifd.Directory{
			long(tagTileWidth, p.blockWidth), long(tagTileHeight, p.blockHeight),
			ifd.Integers(tagTileOffsets, t, offsets...), ifd.Integers(tagTileByteCounts, t, counts...),
		}
	}
	return ifd.Directory{
		long(tagRowsPerStrip, p.blockHeight),
		ifd.Integers(tagStripOffsets, t, offsets...), ifd.Integers(tagStripByteCounts, t, counts...),
	}
}

// commonFields returns the metadata that pages of every format have.
func (p *plan) commonFields() (d ifd.Directory) {
	m := p.page.Metadata
	if m.Orientation >= 1 && m.Orientation <= 8 {
		d = append(d, shorts(tagOrientation, uint64(m.Orientation)))
	}
	if len(m.ICCProfile) > 0 {
		d = append(d, ifd.Field{Tag: tagICCProfile, Type: ifd.Undefined, Data: m.ICCProfile})
	}
	r := m.Resolution
	if r.Unit == raster.Metre {
		r = raster.Resolution{Unit: raster.Centimetre, X: hundredth(r.X), Y: hundredth(r.Y)}
	}
	if unit := slices.Index(resolutionUnits, r.Unit); unit > 0 {
		d = append(d, rational(tagXResolution, r.X), rational(tagYResolution, r.Y))
		d = p.appendOptional(d, shorts(tagResolutionUnit, uint64(unit)), unit != defaultResolutionUnit)
	}
	return d
}

func rational(tag ifd.Tag, r raster.Ratio) ifd.Field {
	f := ifd.Integers(tag, ifd.Long, uint64(r.Numerator), uint64(r.Denominator))
	f.Type = ifd.Rational
	return f
}

func hundredth(r raster.Ratio) raster.Ratio {
	if r.Denominator <= math.MaxUint32/100 {
		return raster.Ratio{Numerator: r.Numerator, Denominator: r.Denominator * 100}
	}
	return raster.Ratio{Numerator: uint32((uint64(r.Numerator) + 50) / 100), Denominator: r.Denominator}
}
