package imagefile

import (
	"io"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func init() { locate.Open, locate.StoredForm = openLocator, storedForm }

// A locator is a Reader that passes on what the format's reader has noted in the file.
type locator struct{ *Reader }

func openLocator(r io.ReaderAt, size, maxPixels int64, warn func(string)) (locate.Reader, raster.Format, error) {
	f := &source.File{ReaderAt: r, Size: size, MaxPixels: maxPixels, Warn: orSilent(warn), Packing: true}
	reader, err := open(f)
	if err != nil {
		return nil, f.Format, err
	}
	return locator{reader}, f.Format, nil
}

func (l locator) Places() []locate.Place { return l.file.PagePlaces() }
func (l locator) Survey() locate.Survey  { return l.file.Survey }

func (l locator) Close() error {
	if closer, ok := l.pages.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

func storedForm(p *raster.Page) *raster.Page {
	stored := *p
	restoreLayout(&stored)
	return &stored
}
