package tiff

import (
	"bytes"
	"image"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The names and bytes of entries are part of the .hfi format.
func TestEntriesAreFrozen(t *testing.T) {
	interoperability := string(buildDirectory(tags{1: "R98"}, 0))
	exif := buildDirectory(tags{33434: typed{ifd.Rational, 1, "\x01\x00\x00\x00\x3c\x00\x00\x00"}, 40965: dataAt + 4}, dataAt+4+len(interoperability))
	file := build(tags{
		274: 6, 282: typed{ifd.Rational, 1, "\x58\x02\x00\x00\x02\x00\x00\x00"}, 283: 150, 296: 3, 305: "abc", 279: 4,
		33550: typed{ifd.Double, 1, "\x00\x00\x00\x00\x00\x00\xf0\x3f"}, 34675: typed{ifd.Undefined, 3, "icc"},
		34665: dataAt + 4 + len(interoperability),
	}, oneToFour+interoperability+string(exif))
	checkEqual(t, "metadata", read(t, file)[0].Metadata, raster.Metadata{
		Source: raster.TIFF, Orientation: 6, ICCProfile: []byte("icc"),
		Resolution: raster.Resolution{Unit: raster.Centimetre, X: raster.Ratio{Numerator: 600, Denominator: 2}, Y: raster.Ratio{Numerator: 150, Denominator: 1}},
		Entries: []raster.Entry{
			{Name: "layout:tiff", Data: []byte{0, 9, 2, 2, 1, 8, 1, 1, 1, 0, 0, 2, 0}},
			{Name: "tiff:34665/40965/1", Data: []byte("\x00\x02R98\x00")},
			{Name: "tiff:34665/33434", Data: []byte("\x00\x05\x00\x00\x00\x01\x00\x00\x00\x3c")},
			{Name: "tiff:33550", Data: []byte("\x00\x0c\x3f\xf0\x00\x00\x00\x00\x00\x00")},
			{Name: "tiff:305", Data: []byte("\x00\x02abc\x00")},
		},
	})
}

func TestTagsOfEveryTypeComeBack(t *testing.T) {
	fields := ifd.Directory{
		ascii(tagDescription, "first"), ascii(tagDescription, "second"),
		shorts(tagOrientation, 9), rational(tagXResolution, raster.Ratio{Numerator: 72}), shorts(tagResolutionUnit, 2),
		{Tag: tagExif, Child: ifd.Directory{ascii(36867, "2001:02:03 04:05:06"), {Tag: tagInteroperability, Child: ifd.Directory{ascii(1, "R98")}}}},
		{Tag: tagGPS, Child: ifd.Directory{ascii(1, "N")}},
	}
	for kind := ifd.Byte; kind < ifd.Pointer8; kind++ {
		if kind.Size() > 0 && kind != ifd.Pointer {
			data := []byte("abcdefghijklmnopqrstuvwx")
			fields = append(fields,
				ifd.Field{Tag: 60000 + 2*ifd.Tag(kind), Type: kind, Data: data[:kind.Size()]},
				ifd.Field{Tag: 60001 + 2*ifd.Tag(kind), Type: kind, Data: data[:3*kind.Size()]})
		}
	}
	for _, flags := range []layoutFlags{0, bigEndian, bigTIFF, bigEndian | bigTIFF} {
		page := storedAs(withNoise(raster.Page{Width: 3, Height: 3, Bits: 8}, 1), layout{flags: flags, compression: codec.None}, fields...)
		for _, got := range read(t, write(t, page, page)) {
			checkEqual(t, "tags", tagsOf(t, got), fields)
		}
	}
}

func TestTagsStayTrueOfAChangedPage(t *testing.T) {
	ome, array := ascii(tagDescription, `<?xml version="1.0"?><OME xmlns="x"></OME>`), ascii(tagDescription, `{"shape": [2, 4, 4, 3]}`)
	maxima, software, tiePoint := shorts(281, 9, 9, 9), ascii(305, "x"), ifd.Field{Tag: 33922, Type: ifd.Double, Data: make([]byte, 48)}
	page := storedAs(withNoise(raster.Page{Width: 4, Height: 4, Bits: 8, Model: raster.RGB}, 1),
		layout{flags: oneOfMany, compression: codec.None}, ome, array, maxima, software, tiePoint)
	gray, err := page.Luma()
	check(t, err)
	part := crop(page, image.Rect(1, 1, 3, 3))
	for name, c := range map[string]struct {
		pages   []*raster.Page
		want    ifd.Directory
		warning string
	}{
		"unchanged": {[]*raster.Page{page, page}, ifd.Directory{ome, array, maxima, software, tiePoint}, ""},
		"extracted": {[]*raster.Page{page}, ifd.Directory{maxima, software, tiePoint}, "(OME-XML) describes the whole stack"},
		"cropped":   {[]*raster.Page{part, part}, ifd.Directory{maxima, software}, "ModelTiepoint"},
		"gray":      {[]*raster.Page{gray, gray}, ifd.Directory{software, tiePoint}, "MaxSampleValue"},
	} {
		file, warnings, err := tryWrite(classicLimit, c.pages...)
		check(t, err)
		checkEqual(t, name, tagsOf(t, read(t, file)[0]), c.want)
		checkMentions(t, warnings, c.warning)
	}
}

func TestExtractedPageKeepsItsOwnShape(t *testing.T) {
	for _, own := range []string{`{"shape": [1, 4, 4], "note": "x"}`, "shape=(4,4)"} {
		want := ifd.Directory{ascii(tagDescription, own)}
		page := storedAs(withNoise(raster.Page{Width: 4, Height: 4, Bits: 8}, 1), layout{flags: oneOfMany, compression: codec.None}, want...)
		checkEqual(t, "whole", tagsOf(t, read(t, write(t, page))[0]), want)
		checkEqual(t, "cropped", tagsOf(t, read(t, write(t, crop(page, image.Rect(0, 0, 2, 2))))[0]), nil)
	}
}

func TestTagsThatWereAbsentStayAbsent(t *testing.T) {
	file := write(t, read(t, build(tags{257: 1, 262: nil, 277: 2}, oneToFour))...)
	r, err := newReader(bytes.NewReader(file), int64(len(file)), 0, nil)
	check(t, err)
	_, err = r.ReadPage()
	check(t, err)
	checkEqual(t, "other tags", len(r.current.fields.Without(tagPhotometric, tagExtraSamples)), len(r.current.fields))
}

func TestSettingsOutsideTheTagsAreAnnounced(t *testing.T) {
	const directoryAt = 16
	file := append([]byte("II*\x00\x10\x00\x00\x00\x90\xc7\x43\x03"+oneToFour),
		buildDirectory(tags{256: 2, 257: 2, 258: 8, 262: 1, 273: 12, 279: 4}, directoryAt)...)
	_, warnings, err := tryRead(file, 0)
	check(t, err)
	checkMentions(t, warnings, "Micro-Manager")
}

func TestDamagedEntriesAreRefused(t *testing.T) {
	for _, e := range []raster.Entry{
		{Name: "layout:tiff", Data: []byte{0}},
		{Name: "tiff:305"},
		{Name: "tiff:x", Data: []byte{0, 1}},
		{Name: "tiff:305", Data: []byte{0, 99}},
		{Name: "tiff:305", Data: []byte{0, 3, 1}},
		{Name: "tiff:34665", Data: []byte{0, 4, 0, 0, 0, 8}},
		{Name: "tiff:1/1/1/1/1/1", Data: []byte{0, 1}},
	} {
		page := randomPage(1)
		page.Metadata.Entries = []raster.Entry{e}
		_, _, err := tryWrite(classicLimit, page)
		checkFails[raster.FormatError](t, err, e.Name)
	}
}
