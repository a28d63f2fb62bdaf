package convert

import (
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Decoding says what to make of a .hfi file. The zero value means the original.
type Decoding struct {
	Extension string // of the format to write; empty for the original's
	Page      int    // counted from 1; zero for all
	Region    image.Rectangle
	Salvage   bool
}

// Partial reports whether the output may be only a part of the picture.
func (d Decoding) Partial() bool { return d.Page != 0 || !d.Region.Empty() || d.Salvage }

// Decode writes a .hfi file as an image file.
func (t *Task) Decode(w io.Writer, in Input, d Decoding) error {
	options := t.readOptions()
	options.Page, options.Region = d.Page, d.Region
	if d.Salvage {
		options.Salvage = func(found imagecodec.Damage) { t.Damage = append(t.Damage, damageOf(found)) }
	}
	pages, err := hfiPages(in, options)
	if err != nil {
		return err
	}
	err = t.copyPages(pages, func(first *raster.Page) (raster.PageWriter, error) {
		format, extension := imagefile.OriginalFormat(first)
		if chosen, ok := imagefile.FormatOf(d.Extension); ok {
			format, extension = chosen, d.Extension
		}
		return imagefile.NewWriter(w, format, &imagefile.WriteOptions{Threads: t.Threads, Warn: t.Warn, Extension: extension})
	})
	if !d.Salvage {
		return wording.SuggestSalvage(err)
	}
	return err
}

// OriginalExtension reads from a file's first page which format it came from.
func (d Decoding) OriginalExtension(in Input) (string, error) {
	page, err := firstDescription(in)
	if err != nil && d.Salvage {
		page, err = firstSalvagedPixel(in)
	}
	if err != nil {
		return "", err
	}
	_, extension := imagefile.OriginalFormat(page)
	return extension, nil
}

func firstDescription(in Input) (*raster.Page, error) {
	for info, err := range imagecodec.Inspect(in.Stream()) {
		return &info.Page, wording.SuggestSalvage(err)
	}
	return nil, errNoPages
}

func firstSalvagedPixel(in Input) (*raster.Page, error) {
	pages, err := hfiPages(in, imagecodec.ReadOptions{Region: image.Rect(0, 0, 1, 1), Salvage: func(imagecodec.Damage) {}})
	if err != nil {
		return nil, err
	}
	return pages.ReadPage()
}
