package imagefile

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Entries that say how a file stored a page that is held as one gray plane.
const (
	entryRGB         = "layout:rgb"          // empty, or a transparent key that is not gray
	entryPalette     = "layout:palette"      // see grayPalette
	entryOpaqueAlpha = "layout:opaque-alpha" // the raster.Extra
)

func hasEntry(p *raster.Page, name string) bool {
	_, ok := meta.Find(&p.Metadata, name)
	return ok
}

// reduceToGray turns a page that only shows gray into the Gray model, in a way
// that restoreLayout can undo.
func reduceToGray(p *raster.Page) error {
	switch {
	case p.Model == raster.Indexed:
		return reducePalette(p)
	case p.Model == raster.RGB && !p.IsColour():
		var unusedKey []byte
		if key := p.TransparentKey; len(key) > 0 && slices.Min(key) != slices.Max(key) {
			for _, value := range key {
				unusedKey = binary.BigEndian.AppendUint16(unusedKey, value)
			}
			p.TransparentKey = nil
		}
		collapseRGB(p)
		meta.Add(&p.Metadata, entryRGB, unusedKey)
	}
	if p.Model == raster.Gray && hasOpaqueAlpha(p) {
		meta.Add(&p.Metadata, entryOpaqueAlpha, []byte{byte(p.Extras[0])})
		dropAlpha(p)
	}
	return nil
}

// restoreLayout gives a copy of a reduced page the form that its file had. A
// page that no longer fits that form stays gray.
func restoreLayout(p *raster.Page) {
	if p.Model != raster.Gray {
		return
	}
	kind, _ := meta.Find(&p.Metadata, entryOpaqueAlpha)
	isAlpha := bytes.Equal(kind, []byte{byte(raster.Alpha)}) || bytes.Equal(kind, []byte{byte(raster.Premultiplied)})
	if isAlpha && hasLevels(p) && len(p.Extras) == 0 && p.TransparentKey == nil {
		opaque := raster.NewPlane(p.Width, p.Height, p.BytesPerSample())
		for y, row := 0, whiteRow(p); y < p.Height; y++ {
			copy(opaque.Row(y), row)
		}
		addAlpha(p, opaque, raster.Extra(kind[0]))
	}
	restoreColourModel(p)
}

func restoreColourModel(p *raster.Page) {
	if key, ok := meta.Find(&p.Metadata, entryRGB); ok {
		expandToRGB(p)
		if len(key) == 6 && p.TransparentKey == nil && len(p.Extras) == 0 {
			for value := range slices.Chunk(key, 2) {
				p.TransparentKey = append(p.TransparentKey, binary.BigEndian.Uint16(value))
			}
		}
	} else if data, ok := meta.Find(&p.Metadata, entryPalette); ok {
		restorePalette(p, data)
	}
}

// collapseRGB turns three equal planes into one.
func collapseRGB(p *raster.Page) {
	p.Model, p.Planes = raster.Gray, slices.Clone(p.Planes[2:])
	p.TransparentKey = p.TransparentKey[:min(len(p.TransparentKey), 1)]
}

// expandToRGB is the inverse of collapseRGB. The three planes share their samples.
func expandToRGB(p *raster.Page) {
	if p.Model != raster.Gray {
		return
	}
	p.Model, p.Planes = raster.RGB, slices.Concat(p.Planes[:1], p.Planes[:1], p.Planes)
	p.TransparentKey = slices.Concat(p.TransparentKey, p.TransparentKey, p.TransparentKey)
}
