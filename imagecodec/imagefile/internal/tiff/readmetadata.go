package tiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// resolutionUnits lists the units by the value of the ResolutionUnit tag.
var resolutionUnits = []raster.Unit{1: raster.AspectOnly, 2: raster.Inch, 3: raster.Centimetre}

const defaultResolutionUnit = 2

// readMetadata turns the tags that the page does not already stand for into
// metadata. One that is too odd for its common field stays an entry.
func (r *Reader) readMetadata(d *directory, budget *int64) (raster.Metadata, error) {
	m, taken := raster.Metadata{Source: raster.TIFF}, slices.Clone(storageTags)
	if d.page.Model == raster.Indexed {
		taken = append(taken, tagColorMap)
	}
	if f, _ := d.fields.Find(tagOrientation); f.IsInteger() && f.Uint(0) >= 1 && f.Uint(0) <= 8 {
		m.Orientation, taken = uint8(f.Uint(0)), append(taken, tagOrientation)
	}
	if resolution, ok := readResolution(d.fields); ok {
		m.Resolution, taken = resolution, append(taken, tagXResolution, tagYResolution, tagResolutionUnit)
	}
	if f, _ := d.fields.Find(tagICCProfile); f.Type.Size() == 1 && len(f.Data) > 0 {
		m.ICCProfile, taken = f.Data, append(taken, tagICCProfile)
	}
	if r.source.Packing && r.file.Covered != nil {
		r.surveyTags(d, taken)
	}
	fields, err := r.followPointers(d.fields.Without(taken...), []uint64{d.offset}, budget)
	if d.depth > 1 {
		r.lose(tagLabel(tagImageDepth, "ImageDepth") + " is not kept: the volume's slices become pages")
	}
	if d.depth > 1 && d.blockSamples() < d.samples {
		fields = drop(fields, dimensionClaim, "lists planes before slices", r.lose)
	}
	if m.Entries = appendEntries(nil, entryPrefix, fields); len(m.Entries) > maxEntries {
		return m, errTooManyTags
	}
	return m, err
}

// warnOfPreamble announces the acquisition settings that some microscope
// software puts right after the header, where no tag points.
func warnOfPreamble(file *ifd.File, warn func(string)) {
	var magic [4]byte
	if n, _ := file.ReadAt(magic[:], file.HeaderSize()); n < len(magic) {
		return
	}
	writers := map[uint32]string{54773648: "Micro-Manager", 483729: "Micro-Manager", 117637889: "ScanImage"}
	if name, ok := writers[binary.LittleEndian.Uint32(magic[:])]; ok {
		warn("the settings that " + name + " stores outside the TIFF tags are not kept")
	}
}

func readResolution(fields ifd.Directory) (raster.Resolution, bool) {
	t := tagReader{fields: fields}
	unit := t.number(tagResolutionUnit, defaultResolutionUnit)
	x, y := readRatio(fields, tagXResolution), readRatio(fields, tagYResolution)
	if t.err != nil || unit < 1 || unit >= len(resolutionUnits) || min(x.Numerator, x.Denominator, y.Numerator, y.Denominator) == 0 {
		return raster.Resolution{}, false
	}
	return raster.Resolution{Unit: resolutionUnits[unit], X: x, Y: y}, true
}

func readRatio(fields ifd.Directory, tag ifd.Tag) raster.Ratio {
	f, _ := fields.Find(tag)
	switch {
	case f.Count() != 1:
	case f.Type == ifd.Rational:
		return raster.Ratio{Numerator: binary.BigEndian.Uint32(f.Data), Denominator: binary.BigEndian.Uint32(f.Data[4:])}
	case f.Type == ifd.Short || f.Type == ifd.Long:
		return raster.Ratio{Numerator: uint32(f.Uint(0)), Denominator: 1}
	}
	return raster.Ratio{}
}

// followPointers reads the directories that fields point to, and leaves out
// fields with other offsets. path lists the directories that lead here.
func (r *Reader) followPointers(fields ifd.Directory, path []uint64, budget *int64) (ifd.Directory, error) {
	var kept ifd.Directory
	followed := map[ifd.Tag]bool{}
	for _, f := range fields {
		if name, ok := offsetTags[f.Tag]; ok {
			r.source.OmitsPictures = r.source.OmitsPictures || f.Tag == tagSubIFDs || f.Tag == tagJPEGStream
			r.lose(tagLabel(f.Tag, name) + " points into the file and is not kept")
			continue
		}
		if f.Tag == tagMakerNote {
			r.lose(tagLabel(f.Tag, "MakerNote") + " is kept, but any file offsets inside it will no longer hold")
		}
		if !isPointer(f) {
			kept = append(kept, f)
			continue
		}
		if !f.IsInteger() || f.Count() != 1 || followed[f.Tag] || len(path) > maxNesting || slices.Contains(path, f.Uint(0)) {
			r.lose(fmt.Sprintf("TIFF tag %d points into the file and is not kept", f.Tag))
			continue
		}
		followed[f.Tag] = true
		child, err := r.readChild(f, path, budget)
		if err != nil {
			return nil, err
		}
		if len(child) > 0 {
			kept = append(kept, ifd.Field{Tag: f.Tag, Child: child})
		}
	}
	return kept, nil
}

func isPointer(f ifd.Field) bool {
	return f.Type == ifd.Pointer || f.Type == ifd.Pointer8 || slices.Contains(directoryTags, f.Tag)
}

// readChild returns nothing for a directory that is damaged or has an image of its own.
func (r *Reader) readChild(pointer ifd.Field, path []uint64, budget *int64) (ifd.Directory, error) {
	fields, unreadable, err := r.file.Directory(pointer.Uint(0), budget)
	if damage := raster.FormatError(""); errors.As(err, &damage) {
		r.loseUnreadable([]ifd.Tag{pointer.Tag})
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if t := (tagReader{fields: fields}); t.has(tagStripOffsets) || t.has(tagTileOffsets) {
		r.lose(fmt.Sprintf("TIFF tag %d points to a further image, which is not kept", pointer.Tag))
		r.source.OmitsPictures = true
		r.listFurther(pointer.Uint(0))
		return nil, nil
	}
	r.loseUnreadable(unreadable)
	return r.followPointers(fields, append(path, pointer.Uint(0)), budget)
}
