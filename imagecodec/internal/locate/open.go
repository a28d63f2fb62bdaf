package locate

import (
	"io"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Package imagefile sets these, so that it need not export them. Import it to use them.
var (
	// Open is imagefile.NewReader for a file that is to be packed. What the pages
	// do not hold goes to the Survey instead of warn, which may be nil. The format
	// is returned with an error too, if it is known.
	Open func(r io.ReaderAt, size, maxPixels int64, warn func(string)) (Reader, raster.Format, error)

	// StoredForm returns a shallow copy of a page with the planes and the palette
	// that its file had. Places refer to those.
	StoredForm func(*raster.Page) *raster.Page
)
