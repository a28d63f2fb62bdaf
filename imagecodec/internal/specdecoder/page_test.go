package specdecoder

import "math"

const (
	rgbModel     = 2
	paletteModel = 3

	unsignedType = 0
	signedType   = 1
	floatType    = 2
)

type page struct {
	width, height             int
	model, sampleType, source int
	bits                      int
	transformed, hasMetadata  bool
	tileWidth, tileHeight     int
	maxValue                  int
	extras                    []byte
	key                       []int
	orientation               int
	unit                      int
	resolution                [4]uint64
	palette                   [][4]int
	run                       run
	metadata
	planes [][]uint64 // in raster order
}

type run struct{ count, width, height int }

func readPageRecord(r *byteReader, version int) *page {
	p := &page{width: r.varint(math.MaxInt32), height: r.varint(math.MaxInt32)}
	kinds := r.byte()
	p.model, p.sampleType, p.source = kinds&3, kinds>>2&3, kinds>>4
	p.bits = r.byte()
	flags := r.byte()
	if p.bits >= 128 && version == 2 {
		p.bits -= 128
		p.readFurtherFields(r)
	}
	require(p.width >= 1 && p.height >= 1 && p.bits >= 1 && p.bits <= 64, "page size or depth")
	require(p.sampleType <= floatType, "sample type")
	p.readFlaggedFields(r, flags)
	if p.model == paletteModel {
		require(p.sampleType == unsignedType && p.bits <= 16, "palette with such samples")
		p.palette = readPalette(r)
	}
	return p
}

// readFurtherFields makes the page of a run its picture.
func (p *page) readFurtherFields(r *byteReader) {
	flags := r.varint(7)
	if flags&1 != 0 {
		p.run = run{r.varint(4096), p.width, p.height}
		require(p.run.count >= 2, "a run's count")
		if p.height *= p.run.count; flags&2 != 0 {
			p.width, p.height = p.run.width*p.run.height, p.run.count
		}
	}
	if flags&4 != 0 {
		p.source = r.byte()
	}
}

// split returns the pages that a decoded picture stands for, with their metadata.
func (p *page) split(packed []byte, version int) (pages []*page) {
	content := &byteReader{}
	if len(packed) > 0 {
		content.data = unpack(packed, version, 1<<28)
	}
	if p.run.count == 0 {
		if len(packed) > 0 {
			p.metadata = readMetadata(content.data)
		}
		return []*page{p}
	}
	size := p.run.width * p.run.height
	for i := range p.run.count {
		one := *p
		one.width, one.height, one.planes = p.run.width, p.run.height, nil
		for _, plane := range p.planes {
			one.planes = append(one.planes, plane[i*size:][:size])
		}
		if len(packed) > 0 {
			one.metadata = readMetadata(content.counted())
		}
		pages = append(pages, &one)
	}
	require(content.atEnd(), "bytes after a run's metadata")
	return pages
}

func (p *page) readFlaggedFields(r *byteReader, flags int) {
	flag := func(bit int) bool { return flags>>bit&1 == 1 }
	p.transformed, p.hasMetadata = flag(0), flag(1)
	p.tileWidth, p.tileHeight = p.width, p.height
	if flag(2) {
		p.tileWidth, p.tileHeight = r.varint(p.width), r.varint(p.height)
	}
	if flag(3) {
		p.maxValue = r.varint(65535)
	}
	if flag(4) {
		p.extras = r.counted()
	}
	if flag(5) {
		for range p.colourPlanes() {
			p.key = append(p.key, r.varint(65535))
		}
	}
	if flag(6) {
		p.orientation = r.byte()
	}
	if flag(7) {
		p.unit = r.byte()
		for i := range p.resolution {
			p.resolution[i] = r.varint64(math.MaxUint32)
		}
	}
	if p.unit == 0 {
		p.resolution = [4]uint64{}
	}
	require(p.orientation <= 8 && p.unit <= 4, "orientation or unit")
}

func (p *page) colourPlanes() int {
	if p.model == rgbModel {
		return 3
	}
	return 1
}

func readPalette(r *byteReader) [][4]int {
	palette := make([][4]int, r.varint(65536))
	flags := r.byte()
	require(len(palette) >= 1 && flags <= 3, "palette's count or flags")
	value := func() int {
		if flags&1 != 0 {
			return r.highFirst(2)
		}
		return 257 * r.byte()
	}
	for i := range palette {
		palette[i] = [4]int{value(), value(), value(), 65535}
		if flags&2 != 0 {
			palette[i][3] = value()
		}
	}
	return palette
}
