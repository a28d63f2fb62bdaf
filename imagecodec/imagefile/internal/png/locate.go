package png

import (
	"image"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/pngfilter"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
)

// locatePixels notes that the IDAT chunks reach from start up to the current chunk.
func (d *decoder) locatePixels(start int64) {
	p := d.page
	place := locate.Place{Offset: start, Length: d.chunks.start - start, Stages: []rebuild.Stage{
		{Kind: rebuild.Chunks},
		{Kind: rebuild.Zlib},
		{Kind: rebuild.PNGFilter, Width: p.Width, Height: p.Height, Samples: p.PlaneCount(), Bits: p.Bits, Interlaced: d.interlaced},
	}}
	for _, pass := range pngfilter.Passes(d.interlaced) {
		if pass.X >= p.Width || pass.Y >= p.Height {
			continue
		}
		s := locate.Samples{
			Rect:   image.Rect(pass.X, pass.Y, p.Width, p.Height),
			Layout: locate.Layout{Fields: locate.Interleaved(0, p.PlaneCount(), p.Bits), SkipX: pass.DX - 1, SkipY: pass.DY - 1},
		}
		s.RowPadding = locate.PaddingTo(int64(s.Columns())*s.PixelBits(), 1)
		place.Samples = append(place.Samples, s)
	}
	d.file.Locate(place)
}

// surveyMetadata finds the metadata that is too odd for Encode to write again.
func (d *decoder) surveyMetadata() {
	unkept := func(what string) { d.file.Unkept("the PNG's " + what + " is not valid and is not kept") }
	appendResolution(nil, d.page.Metadata.Resolution, unkept)
	placeEntries(d.page, unkept)
}
