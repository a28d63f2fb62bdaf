package bmp

import (
	"math/bits"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// locate notes where the pixels and the palette lie. It is called once all is read.
func (d *decoder) locate() error {
	p := d.page
	rows := locate.Samples{Rect: locate.Whole(p), Layout: locate.Layout{
		Fields:     locate.Interleaved(0, 1, p.Bits),
		RowPadding: locate.PaddingTo(int64(p.Width)*int64(d.BitCount), 4),
		BottomUp:   d.Height > 0,
	}}
	if p.Model == raster.Indexed {
		colour := []locate.Field{source.PaletteByte(2), source.PaletteByte(1), source.PaletteByte(0), d.paletteFiller}
		d.file.LocatePlain(d.paletteOffset(), source.PaletteSamples(p, colour[:d.colourSize()]...))
	} else {
		rows.Fields, rows.Swap = d.direct.fields(), d.direct.size()
	}
	if !d.isRunLength() {
		d.file.Survey.Uncompressed = true
		d.file.LocatePlain(int64(d.PixelOffset), rows)
		return nil
	}
	if p.Model != raster.Indexed { // OS/2's runs of whole pixels cannot be rebuilt
		return d.surveyRest()
	}
	d.file.Locate(locate.Place{
		Offset: int64(d.PixelOffset), Length: d.pixelsEnd - int64(d.PixelOffset), Samples: []locate.Samples{rows},
		Stages: []rebuild.Stage{{Kind: rebuild.BMPRLE, Width: p.Width, Height: p.Height, Bits: int(d.BitCount)}},
	})
	return d.surveyRest()
}

// fields lists the parts of a pixel from its highest bit down.
func (l pixelLayout) fields() (fields []locate.Field) {
	for top := int(l.BitCount); top > 0; {
		plane := slices.IndexFunc(l.Masks[:], func(mask uint32) bool { return bits.Len32(mask) == top })
		var f locate.Field
		if plane >= 0 {
			// Scaling up leaves a value in the sample's high bits.
			width := bits.OnesCount32(l.Masks[plane])
			f = locate.Field{Plane: plane, Bits: width, Shift: l.depth() - width}
		} else {
			bottom := bits.Len32(^l.spare() & sample.Full(top))
			f = locate.Constant(top-bottom, uint64(l.Fill&sample.Full(top)>>bottom))
		}
		fields, top = append(fields, f), top-f.Bits
	}
	return fields
}

// surveyRest looks for what a run-length coded file holds besides its page.
func (d *decoder) surveyRest() error {
	if d.fileHeader.Reserved != 0 {
		d.file.Unkept("the reserved fields of the BMP header are not kept")
	}
	d.covered.Add(0, fileHeaderSize+d.fieldsSize())
	for i := range int64(len(d.page.Palette) + d.suggestedColours) {
		d.covered.Add(d.paletteOffset()+i*d.colourSize(), 3)
	}
	d.covered.Add(int64(d.PixelOffset), d.pixelsEnd-int64(d.PixelOffset))
	return d.file.SurveyGaps(&d.covered, nil)
}

// surveyGap is surveyRest for a file that is not packed: it looks only between the largest palette and the pixels.
func (d *decoder) surveyGap() error {
	colours := int64(d.suggestedColours)
	if d.page.Model == raster.Indexed {
		colours = max(1<<d.BitCount, int64(d.Colours))
	}
	d.covered.Add(0, d.paletteOffset()+colours*d.colourSize())
	d.covered.Add(int64(d.PixelOffset), d.file.Size)
	return d.file.SurveyGaps(&d.covered, nil)
}
