// Package imagecodec reads and writes .hfi files, imghuff's lossless image format.
//
// [Encode], [Decode] and [DecodeConfig] work like those of image/png, and
// importing the package registers the format with [image.Decode] as "hfi".
// [Writer] and [Reader] work on [raster.Page] values, which also hold what an
// [image.Image] cannot: several pages, any sample type, and metadata. [Open]
// gives the pages and their regions in any order.
//
// Damaged input gives a [raster.FormatError], input that needs a newer version
// a [raster.UnsupportedError], and input beyond a limit a [raster.LimitError].
package imagecodec

import (
	"errors"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func init() { image.RegisterFormat("hfi", container.Magic, Decode, DecodeConfig) }

// Encode writes m to w as a .hfi file. Nil options mean the defaults.
func Encode(w io.Writer, m image.Image, o *Options) error {
	pages, err := NewWriter(w, o)
	if err != nil {
		return err
	}
	if m == nil {
		return errors.New("imagecodec: the image is nil")
	}
	// Converting an image may allocate, so its size is checked first.
	size := raster.Page{Width: m.Bounds().Dx(), Height: m.Bounds().Dy(), Bits: 8}
	if err := size.CheckSize(pages.options.MaxPixels); err != nil {
		return err
	}
	if err := pages.WritePage(raster.FromImage(m)); err != nil {
		return err
	}
	return pages.Close()
}

// Decode reads the first page of a .hfi file, as [raster.Page.Image] converts
// it: an [*image.Gray] or [*image.Gray16] comes back as such. Its bounds start
// at (0, 0). Use a [Reader] for further pages, limits and threads.
func Decode(r io.Reader) (image.Image, error) {
	return decodeImage(r, &ReadOptions{Page: 1})
}

// DecodeRegion is like [Decode] for a rectangle within the page. It decodes
// only the tiles that the rectangle touches and, if r is an [io.Seeker], reads
// only those. The result's bounds start at (0, 0).
func DecodeRegion(r io.Reader, region image.Rectangle) (image.Image, error) {
	if region.Empty() {
		return nil, errEmptyRegion
	}
	return decodeImage(r, &ReadOptions{Page: 1, Region: region})
}

func decodeImage(r io.Reader, o *ReadOptions) (image.Image, error) {
	pages, err := NewReader(r, o)
	if err != nil {
		return nil, err
	}
	page, err := pages.ReadPage()
	if err != nil {
		return nil, err
	}
	return page.Image()
}

// DecodeConfig returns the size and colour model of the image that [Decode]
// would return. It reads the first page's header only.
func DecodeConfig(r io.Reader) (image.Config, error) {
	file, err := container.NewReader(r)
	if err != nil {
		return image.Config{}, err
	}
	header, err := findPage(file, 1)
	if err != nil {
		return image.Config{}, err
	}
	page := header.Describe(0)
	return image.Config{ColorModel: page.ColorModel(), Width: page.Width, Height: page.Height}, nil
}
