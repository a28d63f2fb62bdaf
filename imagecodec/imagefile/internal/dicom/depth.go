package dicom

import (
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A depth says which of the allocated bits are the stored value. The others may
// hold an overlay, or anything; the recipe keeps them as corrections.
//
//	| above | stored | below |
type depth struct{ above, stored, below int }

func (d *dataSet) storedDepth(e frames.Elements) depth {
	stored := d.number(tagBitsStored, e.Bits)
	if e.Type == raster.Float || stored < 1 || stored > e.Bits {
		return depth{stored: e.Bits}
	}
	below := d.number(tagHighBit, stored-1) + 1 - stored
	if below < 0 || below+stored > e.Bits {
		below = 0
	}
	return depth{e.Bits - stored - below, stored, below}
}

// extract cuts the samples to their stored values, which keep the allocated
// depth so that no conversion scales them.
func (d depth) extract(p *raster.Page, place *locate.Place) {
	if d.stored == p.Bits {
		return
	}
	var extended, notExtended int // negative values whose sign fills the bits above, and the others
	for _, plane := range p.Planes {
		if d.below == 0 && p.Bits == 16 && d.isPlain(plane.Pix, p.Type) {
			continue
		}
		for y := range plane.Height {
			for x := range plane.Width {
				raw := plane.At(x, y)
				value := raw << (64 - d.below - d.stored)
				if p.Type != raster.Signed || int64(value) >= 0 {
					plane.Set(x, y, value>>(64-d.stored))
					continue
				}
				plane.Set(x, y, uint64(int64(value)>>(64-d.stored)))
				if raw>>(p.Bits-1) == 1 {
					extended++
				} else {
					notExtended++
				}
			}
		}
	}
	if d.below > 0 || notExtended > extended {
		for i := range place.Samples {
			place.Samples[i].Fields = d.fields(place.Samples[i].Fields, notExtended > extended)
		}
	}
}

// isPlain reports whether 16-bit samples are their values already, as most are.
func (d depth) isPlain(samples []byte, t raster.SampleType) bool {
	const inEach = 0x0001_0001_0001_0001
	// The bits above a signed value each equal the next lower one.
	differences := func(word uint64) uint64 { return word }
	if t == raster.Signed {
		differences = func(word uint64) uint64 { return word ^ word<<1 }
	}
	var seen uint64
	for ; len(samples) >= 8; samples = samples[8:] {
		seen |= differences(binary.BigEndian.Uint64(samples))
	}
	var last [8]byte
	copy(last[:], samples)
	seen |= differences(binary.BigEndian.Uint64(last[:]))
	return seen&((0xffff<<d.stored&0xffff)*inEach) == 0
}

// fields describes samples whose other bits are zero, apart from an extended sign.
func (d depth) fields(plain []locate.Field, zerosAbove bool) (fields []locate.Field) {
	allocated := d.above + d.stored + d.below
	for _, f := range plain {
		// The field holds the allocated bits from f.Shift up to top.
		top := f.Shift + f.Bits
		low := min(max(d.below-f.Shift, 0), f.Bits)
		if f.Bits, f.Shift = f.Bits-low, max(f.Shift-d.below, 0); zerosAbove {
			f.Zeros = min(max(top-(allocated-d.above), 0), f.Bits)
		}
		if f.Bits > 0 {
			fields = append(fields, f)
		}
		if low > 0 {
			fields = append(fields, locate.Constant(low, 0))
		}
	}
	return fields
}
