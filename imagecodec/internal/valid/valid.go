// Package valid defines which pages are valid, for every writer and for the
// reader of .hfi. What a format cannot hold of a valid page is that format's matter.
//
// A MaxValue or a TransparentKey is valid even where the page's depth cannot
// reach it, and so are samples beyond the declared depth: .hfi files hold such pages.
package valid

import (
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

const maxPalette = 1 << 16

// Page checks a page's description and its planes.
func Page(p *raster.Page) error {
	if err := Description(p); err != nil {
		return err
	}
	return Planes(p)
}

// Description checks all of a page but its planes.
func Description(p *raster.Page) error {
	indexed := p.Model == raster.Indexed
	switch {
	case p.Width < 1 || p.Height < 1:
		return invalid("a size of %d×%d holds no pixels", p.Width, p.Height)
	case p.Bits < 1 || p.Bits > 64:
		return invalid("%d bits a sample", p.Bits)
	case p.Type > raster.Float || p.Model > raster.Indexed:
		return invalid("unknown sample type or colour model")
	case indexed && (p.Type != raster.Unsigned || p.Bits > 16):
		return invalid("palette indices must be unsigned and of at most 16 bits")
	case indexed != (len(p.Palette) > 0) || len(p.Palette) > maxPalette:
		return invalid("a palette of %d colours does not suit the colour model", len(p.Palette))
	case len(p.TransparentKey) != 0 && len(p.TransparentKey) != p.ColourPlanes():
		return invalid("the transparent key does not have one value for each colour plane")
	case p.Metadata.Orientation > 8 || p.Metadata.Resolution.Unit > raster.Metre:
		return invalid("unknown orientation or unit of resolution")
	case slices.ContainsFunc(p.Extras, func(e raster.Extra) bool { return e > raster.Premultiplied }):
		return invalid("unknown kind of extra plane")
	}
	return nil
}

// Planes checks that the planes are those that a valid description calls for.
func Planes(p *raster.Page) error {
	if len(p.Planes) != p.PlaneCount() {
		return invalid("it has %d planes and needs %d", len(p.Planes), p.PlaneCount())
	}
	rowBytes := p.Width * p.BytesPerSample()
	for i, plane := range p.Planes {
		if plane.Width != p.Width || plane.Height != p.Height || plane.BytesPerSample != p.BytesPerSample() || rowBytes < p.Width ||
			plane.Stride < rowBytes || len(plane.Pix) < rowBytes || (len(plane.Pix)-rowBytes)/plane.Stride < p.Height-1 {
			return invalid("plane %d does not hold %d×%d samples of %d bits", i, p.Width, p.Height, p.Bits)
		}
	}
	return nil
}

func invalid(format string, args ...any) error {
	return raster.FormatError("invalid page: " + fmt.Sprintf(format, args...))
}
