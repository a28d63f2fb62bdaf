package imagefile

import (
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/npy"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// createNPY writes stored values, so whatever says how to show them is lost.
func (w *writer) createNPY() encoder {
	file := npy.NewWriter(w.out, w.options.Array)
	writePage := func(p *raster.Page) error {
		for _, part := range []struct {
			present bool
			name    string
		}{
			{p.Model == raster.Indexed, "palette (the values are its indices)"},
			{p.Model == raster.WhiteIsZero, "polarity (zero is white)"},
			{!sample.Orientation(p.Metadata.Orientation).Upright(), "orientation (the rows are in the file's order)"},
			{len(p.TransparentKey) > 0, "transparent key"},
			{p.MaxValue != 0, "maxval"},
			{len(p.Metadata.ICCProfile) > 0, "ICC profile"},
			{meta.Informative(p.Metadata.Resolution), "resolution"},
		} {
			if part.present {
				w.lost.add(part.name)
			}
		}
		return file.WritePage(p)
	}
	return encoder{writePage: writePage, close: file.Close}
}
