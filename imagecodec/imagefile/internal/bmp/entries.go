package bmp

import (
	"bytes"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Names of metadata entries.
const (
	entryLayout        = "layout:bmp"
	entryColourSpace   = "bmp:colour-space"
	entryLinkedProfile = "bmp:linked-profile"
	entryPalette       = "bmp:palette" // suggested for a file that needs none
	entryPadding       = "bmp:padding"
)

// Types of colour space, as the file spells them.
const (
	spaceSRGB     = "BGRs"
	spaceWindows  = " niW"
	spaceLinked   = "KNIL"
	spaceEmbedded = "DEBM"
)

// Describe names an entry for a warning. It returns "" for one that says only
// what every viewer assumes.
func Describe(e raster.Entry) string {
	switch e.Name {
	case entryColourSpace:
		space := e.Data[:min(len(e.Data), len(infoHeader{}.ColourSpace))]
		kind := string(space[:min(len(space), 4)])
		if len(bytes.Trim(space, "\x00")) == 0 || slices.Contains([]string{spaceSRGB, spaceWindows, spaceLinked, spaceEmbedded}, kind) {
			return ""
		}
		return "BMP colour space"
	case entryLinkedProfile:
		return "link to an ICC profile"
	case entryPalette:
		return "suggested palette"
	case entryPadding:
		return "unused bits of BMP pixels, which some programs take for alpha"
	}
	return e.Name
}

func (d *decoder) readMetadata() error {
	m := &d.page.Metadata
	if d.XPerMetre > 0 && d.YPerMetre > 0 {
		m.Resolution = meta.WholeResolution(raster.Metre, uint32(d.XPerMetre), uint32(d.YPerMetre))
	} else if d.XPerMetre != 0 || d.YPerMetre != 0 {
		d.file.Lose("the BMP's resolution is not valid and is not kept")
	}
	switch d.Size {
	case v4Size:
		meta.Add(m, entryColourSpace, d.ColourSpace[:])
	case v5Size:
		meta.Add(m, entryColourSpace, slices.Concat(d.ColourSpace[:], d.Intent[:]))
		return d.readProfile()
	}
	return nil
}

func (d *decoder) readProfile() error {
	kind := string(d.ColourSpace[:4])
	if kind != spaceEmbedded && kind != spaceLinked || d.ProfileSize == 0 {
		return nil
	}
	offset, size := fileHeaderSize+int64(d.ProfileOffset), int64(d.ProfileSize)
	if offset+size > d.file.Size {
		return d.file.Truncated()
	}
	if err := d.budget.Spend(size); err != nil {
		return err
	}
	data, err := d.file.Bytes(offset, size)
	if kind == spaceEmbedded {
		d.page.Metadata.ICCProfile = data
	} else {
		meta.Add(&d.page.Metadata, entryLinkedProfile, data)
	}
	d.end = max(d.end, offset+size)
	d.covered.Add(offset, size)
	return err
}

// setMetadata fills in the headers' metadata, raising their version where it
// must, and returns the profile that goes after the pixels.
func (h *headers) setMetadata(m *raster.Metadata, lose func(string)) (profile []byte) {
	if x, y, ok := meta.PerMetre(m.Resolution); ok {
		h.XPerMetre, h.YPerMetre = int32(x), int32(y)
	} else if meta.Informative(m.Resolution) {
		lose("resolution")
	}
	const renderForImages = 4
	copy(h.ColourSpace[:], spaceSRGB)
	h.Intent[0] = renderForImages
	if space, ok := meta.Find(m, entryColourSpace); ok {
		h.Size = v4Size
		if intent := space[copy(h.ColourSpace[:], space):]; len(intent) > 0 {
			h.Size = v5Size
			copy(h.Intent[:], intent)
		}
	}
	kind := spaceEmbedded
	if profile = m.ICCProfile; len(profile) == 0 {
		kind = spaceLinked
		profile, _ = meta.Find(m, entryLinkedProfile)
	}
	if stored := string(h.ColourSpace[:4]); len(profile) > 0 {
		h.Size = v5Size
		copy(h.ColourSpace[:], kind)
	} else if stored == spaceEmbedded || stored == spaceLinked {
		copy(h.ColourSpace[:], spaceSRGB)
	}
	return profile
}
