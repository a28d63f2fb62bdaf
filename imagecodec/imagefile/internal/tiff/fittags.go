package tiff

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
)

// fitTags drops the tags that are no longer true, now that the page has been cropped or converted.
func (p *plan) fitTags(warn func(string)) {
	cropped, resampled := !p.sameSize(p.source.shape), !p.sameSamples(p.source.shape)
	if i := slices.IndexFunc(p.tags, func(f ifd.Field) bool { return f.Tag == tagDescription }); i >= 0 && p.has(startsSeries) {
		p.tags[i].Data = []byte(firstDescription(p.tags).withAllDirectories() + "\x00")
	}
	if cropped {
		p.tags = drop(p.tags, listedIn(placementTags), "does not fit a part of the page", warn)
		for i, f := range p.tags {
			if f.Tag == tagExif && len(f.Child.Without(exifSizeTags...)) > 0 {
				p.tags[i].Child = f.Child.Without(exifSizeTags...)
			}
		}
	}
	if resampled || p.photometric != p.source.photometric {
		p.tags = drop(p.tags, listedIn(sampleTags), "does not fit the converted samples", warn)
	}
	if cropped || resampled {
		p.tags = drop(p.tags, dimensionClaim, "does not fit the changed page", warn)
	}
}

// fitSinglePage makes the tags true of a file that holds just this page of a stack.
func (p *plan) fitSinglePage(warn func(string)) {
	if !p.has(oneOfMany) {
		return
	}
	const reason = "describes the whole stack"
	p.tags = drop(p.tags, p.stackClaim, reason, warn)
	if firstDescription(p.tags).imageJPages() > 1 {
		p.tags = drop(p.tags, listedIn(map[ifd.Tag]string{tagImageJData: "ImageJ labels and overlays"}), reason, warn)
		p.tags = p.tags.Without(tagImageJCounts)
	}
	for i, f := range p.tags {
		if f.Tag != tagDescription {
			continue
		}
		if d := description(text(f)); d.imageJPages() > 1 {
			p.tags[i] = ifd.Field{Tag: tagDescription, Type: ifd.ASCII, Data: []byte(d.withoutStack() + "\x00")}
		}
	}
}

// drop removes the fields that have a name, and warns of each.
func drop(fields ifd.Directory, nameOf func(ifd.Field) string, reason string, warn func(string)) ifd.Directory {
	return slices.DeleteFunc(fields, func(f ifd.Field) bool {
		name := nameOf(f)
		if name != "" {
			warn(tagLabel(f.Tag, name) + " " + reason + " and is left out")
		}
		return name != ""
	})
}

func listedIn(names map[ifd.Tag]string) func(ifd.Field) string {
	return func(f ifd.Field) string { return names[f.Tag] }
}

// dimensionClaim names a description that states the dimensions of the whole file.
func dimensionClaim(f ifd.Field) string {
	if f.Tag != tagDescription {
		return ""
	}
	d := description(text(f))
	if _, ok := d.array(); ok {
		return "array shape"
	}
	if d.isOME() {
		return "OME-XML"
	}
	return ""
}

// stackClaim is dimensionClaim, except for an array that is just this page.
func (p *plan) stackClaim(f ifd.Field) string {
	if claim, ok := description(text(f)).array(); ok && claim.pages(p.shape) == 1 {
		return ""
	}
	return dimensionClaim(f)
}
