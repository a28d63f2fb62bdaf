package auto

import (
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Summary says what a tile's coder chose. Only wavefront tiles have anything to
// tell. TableBytes is −1 for the kinds that mix tables and samples.
type Summary = wavefront.Summary

// Describe summarises a payload. It uses the tile's size but not its samples.
func Describe(kind Kind, tile raster.Plane, payload []byte) (Summary, error) {
	switch kind {
	case Wavefront:
		return wavefront.Describe(tile, payload)
	case Constant, Stored:
		return Summary{}, nil
	}
	return Summary{TableBytes: -1}, nil
}
