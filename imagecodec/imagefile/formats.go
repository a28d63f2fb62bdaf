package imagefile

import (
	"bytes"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/bmp"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/dicom"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/fits"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/frames"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/gif"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/jpeg"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/mrc"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/nifti"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/npy"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/png"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/pnm"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/formats"
)

// A descriptor is all that the rest of the program knows of one format.
type descriptor struct {
	format     raster.Format
	extensions []string // see formats.Facts

	// A file is of this format if it starts with one of the signatures, or if sniff
	// says so from the file's size and its first headSize bytes, or fewer in a short file.
	signatures []string
	sniff      func(head []byte, size int64) bool

	// open starts on a file. The reader notes places and losses in it, and may be an io.Closer.	// claims takes a file even from the formats before this one. It may be nil.
	claims func(head []byte) bool

	open func(*source.File) (raster.PageReader, error)
	// arrays says that the pages are the file's elements as they are, and hold nothing of its header.
	arrays bool

	// create starts a file; it is nil for a format that is only read. The encoder
	// gets valid pages, as shallow copies with only the entries of its own format.
	create    func(*writer) encoder
	manyPages bool // a file can hold more than one page

	// describe names one of the format's entries for a warning, or returns "" if
	// nothing is lost with it. If it is nil, the entry's own name serves.
	describe func(raster.Entry) string
}

// An encoder converts pages to what its format holds, and writes them.
type encoder struct {
	writePage func(*raster.Page) error
	close     func() error // may be nil
}

// table lists the formats in the order in which they are tried, so those with no signature belong at the end.
var table = []descriptor{
	{
		format: raster.PNG, extensions: []string{".png"}, signatures: []string{png.Signature},
		open: onePage(png.Decode), create: (*writer).createPNG, describe: png.Describe,
	},
	{
		format: raster.BMP, extensions: []string{".bmp"}, sniff: bmp.Sniff,
		open: onePage(bmp.Decode), create: (*writer).createBMP, describe: bmp.Describe,
	},
	{
		format: raster.TIFF, extensions: []string{".tif", ".tiff"}, signatures: []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"},
		open: tiff.Open, create: (*writer).createTIFF, manyPages: true, describe: tiff.Describe,
	},
	{
		format: raster.PNM, extensions: []string{".pgm", ".pbm", ".ppm", ".pnm"}, sniff: pnm.Sniff,
		open: pnm.Open, create: (*writer).createPNM, manyPages: true,
	},
	{format: raster.JPEG, extensions: []string{".jpg", ".jpeg"}, signatures: []string{jpeg.Signature}, open: onePage(jpeg.Decode)},
	{format: raster.GIF, extensions: []string{".gif"}, signatures: []string{"GIF87a", "GIF89a"}, open: onePage(gif.Decode)},
	{
		format: raster.DICOM, extensions: []string{".dcm", ".dicom"}, sniff: frames.Sniffer(dicom.Sniff), claims: dicom.HasMetaGroup,
		open: frames.Opener(dicom.Locate), arrays: true,
	},
	{
		format: raster.FITS, extensions: []string{".fits", ".fit", ".fts", ".fits.gz", ".fits.fz"}, sniff: frames.Sniffer(fits.Sniff),
		open: frames.Opener(fits.Locate), arrays: true,
	},
	{
		format: raster.NIfTI, extensions: []string{".nii", ".nii.gz"}, sniff: frames.Sniffer(nifti.Sniff),
		open: frames.Opener(nifti.Locate), arrays: true,
	},
	{
		format: raster.NPY, extensions: []string{".npy"}, sniff: frames.Sniffer(npy.Sniff),
		open: frames.Opener(npy.Locate), arrays: true, create: (*writer).createNPY, manyPages: true,
	},
	// Other programs use .map, .st and .rec too, so only its content makes such a file an MRC file.
	{
		format: raster.MRC, extensions: []string{".mrc", ".mrcs", ".mrc.gz", ".map.gz"}, sniff: frames.Sniffer(mrc.Sniff),
		open: frames.Opener(mrc.Locate), arrays: true,
	},
}

func init() {
	var facts formats.List
	for _, d := range table {
		facts = append(facts, formats.Facts{Format: d.format, Extensions: d.extensions, Writable: d.create != nil})
	}
	formats.Publish(facts)
}

// findFormat returns the first descriptor that is wanted, or nil.
func findFormat(wanted func(*descriptor) bool) *descriptor {
	for i := range table {
		if wanted(&table[i]) {
			return &table[i]
		}
	}
	return nil
}

func holdsArrays(f raster.Format) bool {
	return findFormat(func(d *descriptor) bool { return d.format == f && d.arrays }) != nil
}

func (d *descriptor) recognises(head []byte, size int64) bool {
	startsFile := func(signature string) bool { return bytes.HasPrefix(head, []byte(signature)) }
	return slices.ContainsFunc(d.signatures, startsFile) || d.sniff != nil && d.sniff(head, size)
}

// onePage makes the reader of a format whose files hold one page.
func onePage(decode func(*source.File) (*raster.Page, error)) func(*source.File) (raster.PageReader, error) {
	return func(f *source.File) (raster.PageReader, error) { return &onePageReader{f, decode}, nil }
}

type onePageReader struct {
	file   *source.File // nil once the page is read
	decode func(*source.File) (*raster.Page, error)
}

func (r *onePageReader) ReadPage() (*raster.Page, error) {
	f := r.file
	if f == nil {
		return nil, io.EOF
	}
	r.file = nil
	return r.decode(f)
}
