package tiff

import (
	"image"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// stageKinds has the compressions that can be rebuilt.
var stageKinds = map[codec.Scheme]rebuild.Kind{
	codec.PackBits: rebuild.PackBits, codec.LZW: rebuild.LZW, codec.Deflate: rebuild.Zlib, codec.OldDeflate: rebuild.Zlib,
	codec.FaxRLE: rebuild.FaxRLE, codec.FaxRLEWord: rebuild.FaxRLE, codec.Group3: rebuild.Group3, codec.Group4: rebuild.Group4,
}

// locatePage notes the places of the current page, whose blocks have the given extents.
func (r *Reader) locatePage(blocks []extent) {
	d := r.current
	if _, known := stageKinds[d.compression]; d.compression != codec.None && (!known || d.tileDepth > 1) {
		return // a compressed tile of a volume belongs to several pages
	}
	r.locatePalette(blocks[0])
	stale := r.hasStalePadding(blocks)
	var rows locate.Layout
	var stages []rebuild.Stage
	samples := make([]locate.Samples, len(blocks))
	for i, e := range blocks {
		b := d.block(i)
		if i == 0 || b.firstPlane != rows.Fields[0].Plane {
			rows = d.rowLayout(b.firstPlane)
		}
		if i == 0 || b.storedRows != samples[i-1].Rect.Dy() {
			stages = d.stages(b.storedRows)
		}
		corner := b.area.Min
		samples[i] = locate.Samples{Rect: image.Rectangle{Min: corner, Max: corner.Add(image.Pt(d.rowPixels(), b.storedRows))}, Layout: rows}
		if e.absent() {
			continue
		}
		e = r.ownBytes(e, b)
		place := locate.Place{Offset: int64(e.offset), Length: int64(e.length), Stages: stages, Samples: samples[i : i+1 : i+1]}
		if stale {
			place.Samples = d.staleTile(b, rows)
		}
		r.source.Locate(place)
	}
}

// ownBytes returns the part of a block that belongs to the current page, with a tile's padding.
func (r *Reader) ownBytes(e extent, b block) extent {
	d := r.current
	if d.compression != codec.None {
		return e
	}
	before := uint64(r.rowsBefore() * d.rowBytes())
	length := min(uint64(product(int64(b.storedRows), d.rowBytes())), max(e.length, e.stated)-before)
	return extent{offset: e.offset + before, length: min(length, uint64(r.file.Size)-e.offset-before)}
}

// rowLayout describes the rows of a block after they are decompressed and any predictor is undone.
func (d *directory) rowLayout(firstPlane int) locate.Layout {
	rows := locate.Layout{Fields: locate.Interleaved(firstPlane, d.blockSamples(), d.bits)}
	rows.RowPadding = locate.PaddingTo(int64(d.rowPixels())*rows.PixelBits(), 1)
	rows.LowBitFirst = d.has(lowBitFirst) && d.compression == codec.None
	if !d.has(bigEndian) && d.bits%8 == 0 && d.bits > 8 && d.activePredictor() != floatPredictor {
		rows.Swap = d.bits / 8
	}
	return rows
}

// stages lists the steps from the bytes of a block of so many rows to those that rowLayout describes.
func (d *directory) stages(rows int) (stages []rebuild.Stage) {
	if d.compression == codec.None {
		return nil
	}
	if d.has(lowBitFirst) {
		stages = append(stages, rebuild.Stage{Kind: rebuild.ReverseBits})
	}
	stage := rebuild.Stage{
		Kind: stageKinds[d.compression], Width: d.rowPixels(), Height: rows, Samples: d.blockSamples(), Bits: d.bits,
		BigEndian: d.has(bigEndian), WordAligned: d.compression == codec.FaxRLEWord, T4Options: uint32(d.t4Options),
	}
	stages = append(stages, stage)
	switch d.activePredictor() {
	case horizontalPredictor:
		stage.Kind = rebuild.Difference
	case floatPredictor:
		stage.Kind, stage.BigEndian = rebuild.FloatDifference, true // it stores both byte orders alike
	default:
		return stages
	}
	return append(stages, stage)
}

// locatePalette notes the first page's colour map, unless it lies among later pages.
// Further maps are mostly copies, which cost little.
func (r *Reader) locatePalette(firstBlock extent) {
	d, page := r.current, &r.current.page
	f, _ := d.fields.Find(tagColorMap)
	if page.Model != raster.Indexed || f.At == 0 || r.pagesRead > 1 || r.source.ManyPages && f.At > firstBlock.offset {
		return
	}
	for channel := range 3 {
		fields := []locate.Field{{Plane: channel, Bits: 8 * f.Type.Size()}}
		switch {
		case d.has(mapOfHighBytes):
			fields = []locate.Field{source.PaletteByte(channel), locate.Constant(8, 0)}
		case d.has(mapOfLowBytes):
			fields = []locate.Field{locate.Constant(8, 0), source.PaletteByte(channel)}
		}
		s := source.PaletteSamples(page, fields...)
		if !d.has(bigEndian) {
			s.Swap = f.Type.Size()
		}
		r.source.LocatePlain(int64(f.At)+int64(channel*len(f.Data)/3), s)
	}
}
