package convert

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/spool"
)

// hfiMagic opens every .hfi file.
const hfiMagic = "\x89HFI"

// IsHFI tells a .hfi file by its content.
func IsHFI(in Input) bool { return string(in.Head(len(hfiMagic))) == hfiMagic }

// OriginalOf returns what a .hfi file says about the file it was made from, without using up a pipe.
func OriginalOf(in Input) (raster.Original, error) {
	const enough = 1 << 10 // for all but the longest of records
	r, err := imagecodec.NewReader(bytes.NewReader(in.Head(enough)), nil)
	if errors.Is(err, imagecodec.ErrTruncated) || errors.Is(err, imagecodec.ErrNotHFI) && len(in.Head(1)) == 0 {
		if _, err = in.Seekable(); err == nil {
			r, err = imagecodec.NewReader(in.Stream(), nil)
		}
	}
	if err != nil {
		return raster.Original{}, err
	}
	return r.Original(), nil
}

// CheckWhole is a cheap check that a .hfi file is complete. It reads no samples.
func CheckWhole(in Input) (original raster.Original, err error) {
	for info, err := range imagecodec.Inspect(in.Stream()) {
		if original = info.Original; err != nil && !errors.Is(err, imagecodec.ErrNoPages) {
			return original, err
		}
	}
	return original, nil
}

// hfiPages reads the pages of a .hfi file or, if it has none, of the image file that it keeps.
func hfiPages(in Input, o imagecodec.ReadOptions) (raster.PageReader, error) {
	// Salvaging jumps about, and a file that has a note may have to be read twice.
	if original, _ := OriginalOf(in); o.Salvage != nil || original.Note != "" {
		if _, err := in.Seekable(); err != nil {
			return nil, err
		}
	}
	r, err := imagecodec.NewReader(in.Stream(), &o)
	if err != nil {
		return nil, err
	}
	return &hfiReader{in: in, options: o, coded: r}, nil
}

type hfiReader struct {
	in      Input
	options imagecodec.ReadOptions
	coded   *imagecodec.Reader

	kept     *imagefile.Reader // if there are no coded pages
	unpacked spool.Spool
	pages    int // read from kept
}

func (r *hfiReader) ReadPage() (page *raster.Page, err error) {
	if r.kept == nil {
		page, err = r.coded.ReadPage()
		if original := r.coded.Original(); !errors.Is(err, imagecodec.ErrNoPages) || original.Source == raster.NoFormat || original.Note == "" {
			return page, err
		}
		if err = r.unpack(); err == nil {
			page, err = r.readKept()
		}
		if errors.As(err, new(raster.UnsupportedError)) {
			err = fmt.Errorf("the file was kept as it is, and its pixels cannot be read: %w", err)
		}
	} else {
		page, err = r.readKept()
	}
	if err != nil || r.options.Page != 0 {
		_ = r.unpacked.Close() // it has no errors
	}
	return page, err
}

func (r *hfiReader) unpack() error {
	_, err := wholefile.Unpack(&r.unpacked, r.in.Stream(), nil)
	if err == nil {
		r.kept, err = imagefile.NewReader(&r.unpacked, r.unpacked.Size(), &imagefile.ReadOptions{MaxPixels: r.options.MaxPixels})
	}
	return err
}

// readKept applies the options Page and Region, which an image file's reader does not have.
func (r *hfiReader) readKept() (*raster.Page, error) {
	wanted := r.options.Page
	for wanted == 0 || r.pages < wanted {
		page, err := r.kept.ReadPage()
		if errors.Is(err, io.EOF) && wanted != 0 {
			return nil, fmt.Errorf("there is no page %d: the last is page %d", wanted, r.pages)
		}
		if err != nil {
			return nil, err
		}
		if r.pages++; r.pages >= wanted {
			return page, crop(page, r.options.Region, r.pages)
		}
	}
	return nil, io.EOF
}

func crop(page *raster.Page, region image.Rectangle, number int) error {
	if region.Empty() {
		return nil
	}
	if !region.In(image.Rect(0, 0, page.Width, page.Height)) {
		return fmt.Errorf("the region %d,%d,%d,%d is not within the %d×%d pixels of page %d",
			region.Min.X, region.Min.Y, region.Dx(), region.Dy(), page.Width, page.Height, number)
	}
	page.Width, page.Height = region.Dx(), region.Dy()
	for i, plane := range page.Planes {
		page.Planes[i] = plane.Sub(region)
	}
	return nil
}
