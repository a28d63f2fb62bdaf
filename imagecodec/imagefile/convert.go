package imagefile

// Each write method brings a page into a form that its format holds, and writes it.

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/bmp"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/png"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/pnm"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func (w *writer) createPNG() encoder { return encoder{writePage: w.writePNG} }
func (w *writer) createBMP() encoder { return encoder{writePage: w.writeBMP} }
func (w *writer) createPNM() encoder { return encoder{writePage: w.writePNM} }

func (w *writer) createTIFF() encoder {
	file := tiff.NewWriter(w.out, w.options.Threads, w.options.Warn)
	return encoder{writePage: func(p *raster.Page) error { return w.writeTIFF(file, p) }, close: file.Close}
}

func (w *writer) writePNG(p *raster.Page) error {
	if err := w.checkSamples(p); err != nil {
		return err
	}
	w.chooseLayout(p)
	orientForPNG(p)
	if !hasSmallPalette(p) {
		if err := w.makeDirect(p); err != nil {
			return err
		}
	}
	if hasAlpha(p) {
		keyToAlpha(p)
	}
	levels := white(p)
	fitDepth(p, png.Depths(p))
	// sBIT can only describe a range that is a whole number of bits.
	if depth := bits.Len32(levels); p.Model != raster.Indexed && depth < p.Bits && levels == sample.Full(depth) {
		setEntry(p, png.SignificantBits(p, depth))
	}
	w.fitProfile(p)
	return png.Encode(w.out, p, w.options.Threads, w.lost.add)
}

// orientForPNG keeps an orientation only in the Exif chunk of a page that was a
// PNG. Others it applies, since most viewers ignore that chunk.
func orientForPNG(p *raster.Page) {
	data, _ := meta.Find(&p.Metadata, png.EntryExif)
	exif := meta.Exif(data)
	if p.Metadata.Source != raster.PNG || exif.Orientation() == 0 {
		applyOrientation(p)
	}
	if exif.Orientation() != 0 {
		setEntry(p, raster.Entry{Name: png.EntryExif, Data: exif.WithOrientation(max(p.Metadata.Orientation, 1))})
	}
}

func (w *writer) writeBMP(p *raster.Page) error {
	w.chooseLayout(p)
	applyOrientation(p)
	if !bmp.FitsBitFields(p) {
		if err := w.fitBMP(p); err != nil {
			return err
		}
	}
	// A gray BMP has a palette, so either kind of profile has a claim; only its own gray one is kept.
	if space := meta.ProfileSpace(p.Metadata.ICCProfile); space != meta.GrayProfile || p.Metadata.Source != raster.BMP || p.IsColour() {
		w.keepProfileOf(p, meta.RGBProfile)
	}
	return bmp.Encode(w.out, p, w.lost.add)
}

func (w *writer) fitBMP(p *raster.Page) error {
	if err := w.checkSamples(p); err != nil {
		return err
	}
	if !hasSmallPalette(p) || slices.ContainsFunc(p.Palette, isTranslucent) {
		if err := w.makeDirect(p); err != nil {
			return err
		}
	}
	if p.Bits > 8 {
		return raster.UnsupportedError(fmt.Sprintf("BMP cannot hold %d-bit samples; use .tif or .png", p.Bits))
	}
	if keyToAlpha(p); hasAlpha(p) {
		expandToRGB(p)
	}
	fitDepth(p, bmp.Depths(p))
	return nil
}

func (w *writer) writePNM(p *raster.Page) error {
	if err := w.checkSamples(p); err != nil {
		return err
	}
	kind, chosen := w.chosenKind(p)
	applyOrientation(p)
	if p.Model == raster.Indexed || kind == pnm.PPM || p.TransparentKey != nil { // else pnm resolves WhiteIsZero row by row
		if err := resolveModel(p); err != nil {
			return err
		}
	}
	if keyToAlpha(p); hasOpaqueAlpha(p) {
		dropAlpha(p)
		w.lost.add("transparency, which no pixel uses")
	} else if hasAlpha(p) {
		return raster.UnsupportedError("PNM cannot hold transparency (alpha); use .tif or .png")
	}
	if !chosen && kind == pnm.PBM && p.Bits > 1 { // a palette of two grays
		kind = pnm.PGM
	}
	if err := fitKind(p, kind); err != nil {
		return err
	}
	if len(p.Metadata.ICCProfile) > 0 {
		w.lost.add("ICC profile")
	}
	if meta.Informative(p.Metadata.Resolution) {
		w.lost.add("resolution")
	}
	return pnm.Encode(w.out, p, kind)
}

// chosenKind returns the kind of PNM to write, and whether the extension demands it.
func (w *writer) chosenKind(p *raster.Page) (kind pnm.Kind, chosen bool) {
	own := originalKind(p)
	if w.pages == 0 && p.Metadata.Source == raster.PNM && own.Extension() == normalExtension(w.options.Extension) {
		w.options.Extension = "" // a file is named after its first image, and the others may differ
	}
	for _, kind := range []pnm.Kind{pnm.PBM, pnm.PGM, pnm.PPM} {
		if kind.Extension() == normalExtension(w.options.Extension) {
			return kind, true
		}
	}
	return own, false
}

func fitKind(p *raster.Page, kind pnm.Kind) error {
	refuse := func(what, others string) error {
		name := strings.ToUpper(strings.TrimPrefix(kind.Extension(), "."))
		return raster.UnsupportedError(fmt.Sprintf("%s cannot hold %s; use .tif, .png or %s", name, what, others))
	}
	switch {
	case kind == pnm.PPM:
		expandToRGB(p)
	case p.IsColour():
		return refuse("colour", ".ppm")
	case p.Model == raster.RGB:
		collapseRGB(p)
	}
	if kind == pnm.PBM && p.Bits > 1 {
		used := make([]bool, 1<<(8*p.BytesPerSample()))
		sample.MarkUsed(used, sample.Grid(p.Planes[0]))
		if used[0], used[white(p)] = false, false; slices.Contains(used, true) {
			return refuse("shades of gray", ".pgm")
		}
		rescale(p, 1)
	}
	return nil
}

func (w *writer) writeTIFF(file *tiff.Writer, p *raster.Page) error {
	w.chooseLayout(p)
	if p.Model == raster.Indexed && p.Metadata.Source != raster.TIFF && (!hasPlainPalette(p) || slices.ContainsFunc(p.Palette, isTranslucent)) {
		if err := resolveModel(p); err != nil {
			return err
		}
	}
	if err := w.checkRange(p); err != nil {
		return err
	}
	// TIFF has no maxval, and few programs read alpha or colour of less than 8 bits.
	if keyToAlpha(p); p.MaxValue != 0 || p.Metadata.Source != raster.TIFF && p.Bits < 8 && p.PlaneCount() > 1 && hasLevels(p) {
		fitDepth(p, []int{8, 16})
	}
	w.fitProfile(p)
	return file.WritePage(p)
}

// chooseLayout restores the form in which the page's own format stored it.
// Another format gets plain gray, unless the profile is one for RGB.
func (w *writer) chooseLayout(p *raster.Page) {
	switch {
	case p.Metadata.Source == w.format:
		restoreLayout(p)
	case w.format != raster.BMP && p.Model == raster.Gray && meta.ProfileSpace(p.Metadata.ICCProfile) == meta.RGBProfile:
		restoreColourModel(p)
	}
}

// checkSamples refuses what only TIFF holds.
func (w *writer) checkSamples(p *raster.Page) error {
	switch {
	case p.Type == raster.Signed:
		return w.cannotHold("signed samples")
	case p.Type == raster.Float:
		return w.cannotHold("floating-point samples")
	case !hasLevels(p):
		return w.cannotHold(fmt.Sprintf("%d-bit samples", p.Bits))
	case hasBands(p):
		return w.cannotHold("extra bands or slices")
	case w.format == raster.PNM:
		return nil
	}
	return w.checkRange(p)
}

// checkRange refuses samples above the maxval, which scaling would clip.
func (w *writer) checkRange(p *raster.Page) error {
	for _, plane := range p.Planes {
		if p.MaxValue != 0 && sample.Largest(sample.Grid(plane)) > uint32(p.MaxValue) {
			return raster.UnsupportedError(fmt.Sprintf("%v cannot hold samples above the maxval of %d; use .pnm", w.format, p.MaxValue))
		}
	}
	return nil
}

// makeDirect gives a page the Gray or RGB model, and straight alpha if it has any.
func (w *writer) makeDirect(p *raster.Page) error {
	if err := resolveModel(p); err != nil {
		return err
	}
	if !hasAlpha(p) || p.Extras[0] == raster.Alpha {
		return nil
	}
	if hasOpaqueAlpha(p) {
		p.Extras = []raster.Extra{raster.Alpha}
		return nil
	}
	if !straightenAlpha(p) {
		return w.cannotHold("premultiplied colours that exceed their alpha")
	}
	w.lost.add("premultiplication (the colours are divided by their alpha)")
	return nil
}
