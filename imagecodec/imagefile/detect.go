package imagefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/cause"
	"github.com/imghuff/imghuff/internal/formats"
)

// headSize is how much of a file detect needs: MRC's header is the longest.
const headSize = 1024

// otherFormats are the image formats that users are likely to try, and notImages the other files.
var otherFormats = []foreignFormat{
	{8, "WEBP", "WebP"},
	{4, "ftypavi", "AVIF"}, {4, "ftyphei", "HEIF"}, {4, "ftypmif1", "HEIF"},
	{4, "JXL ", "JPEG XL"}, {0, "\xff\x0a", "JPEG XL"},
	{4, "jP  ", "JPEG 2000"}, {0, "\xff\x4f\xff\x51", "JPEG 2000"},
	{0, "P7\n", "PAM"}, {0, "Pf\n", "PFM"}, {0, "PF\n", "PFM"},
	{0, "8BPS", "Photoshop"},
	{0, "v/1\x01", "OpenEXR"},
	{0, "qoif", "QOI"},
}

var notImages = []foreignFormat{{0, "%PDF-", "PDF"}, {0, "\x1f\x8b\x08", "gzip"}, {0, "PK\x03\x04", "ZIP"}}

type foreignFormat struct {
	offset      int
	magic, name string
}

// detect returns the format of a file from its size and its first headSize bytes.
func detect(head []byte, size int64) (*descriptor, error) {
	if d := findFormat(func(d *descriptor) bool { return d.claims != nil && d.claims(head) }); d != nil {
		return d, nil
	}
	if d := findFormat(func(d *descriptor) bool { return d.recognises(head, size) }); d != nil {
		return d, nil
	}
	if err := explainImage(string(head)); err != nil {
		return nil, err
	}
	return nil, cause.Mark(explainOther(string(head)), formats.ErrNotImage)
}

// explainImage says why an image is of no format in the table. It returns nil for other files.
func explainImage(head string) error {
	startsWithHead := func(signature string) bool { return len(head) > 1 && strings.HasPrefix(signature, head) }
	if d := findFormat(func(d *descriptor) bool { return slices.ContainsFunc(d.signatures, startsWithHead) }); d != nil {
		return raster.FormatError("truncated " + d.format.String() + ": the file ends too early")
	}
	if head != "" && strings.HasPrefix(head[1:], "PNG") {
		return raster.FormatError("damaged PNG: the signature is altered, as by a transfer in text mode")
	}
	return refuseForeign(head, otherFormats)
}

func explainOther(head string) error {
	readable := formats.Readable().String()
	switch {
	case head == "":
		return raster.FormatError("the file is empty")
	case strings.HasPrefix(head, container.Magic):
		return raster.UnsupportedError("this is a .hfi file already, not a " + readable + " image")
	case strings.HasPrefix(head, "\xff\xfeP\x00") || strings.HasPrefix(head, "\xfe\xff\x00P"):
		return raster.UnsupportedError("the file is UTF-16 text; save a plain PNM file as ASCII or UTF-8")
	}
	if err := refuseForeign(head, notImages); err != nil {
		return err
	}
	return raster.FormatError("not an image: the content is not " + readable)
}

func refuseForeign(head string, known []foreignFormat) error {
	for _, f := range known {
		if len(head) > f.offset && strings.HasPrefix(head[f.offset:], f.magic) {
			return raster.UnsupportedError(fmt.Sprintf("%s files are not supported; convert to %v first", f.name, formats.Readable()))
		}
	}
	return nil
}
