// Package auto is the default coder. It picks, for each tile, the kind of
// coding that suits its content.
//
// A tile is a [raster.Plane] of unsigned samples of one or two bytes. Only a [Mapped] one can be wider.
package auto

import (
	"github.com/imghuff/imghuff/imagecodec/internal/halftone"
	"github.com/imghuff/imghuff/imagecodec/internal/pattern"
	"github.com/imghuff/imghuff/imagecodec/internal/phrases"
	"github.com/imghuff/imghuff/imagecodec/internal/repeats"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Kind is how a tile is coded. The values are the coder numbers in .hfi files.
type Kind uint8

// The tile kinds.
const (
	Constant Kind = iota
	Stored
	Wavefront
	Pattern
	Repeats
	Phrases
	Halftone
	Masked
	Fields
	Enlarged
	Mapped

	Last = Mapped
)

type kindRow struct {
	name   string
	decode func(tile raster.Plane, payload []byte) error
}

// kinds is filled in by init, as some decoders refer back to it.
var kinds [Last + 1]kindRow

func init() {
	kinds = [...]kindRow{
		Constant:  {"constant", decodeConstant},
		Stored:    {"stored", decodeStored},
		Wavefront: {"wavefront", wavefront.Decode},
		Pattern:   {"pattern", pattern.Decode},
		Repeats:   {"repeats", repeats.Decode},
		Phrases:   {"phrases", phrases.Decode},
		Halftone:  {"halftone", halftone.Decode},
		Masked:    {"masked", decodeMasked},
		Fields:    {"fields", decodeFields},
		Enlarged:  {"enlarged", decodeEnlarged},
		Mapped:    {"mapped", decodeMapped},
	}
}

// String returns the kind's name.
func (k Kind) String() string { return kinds[k].name }

// Decode fills the tile from a payload of one of the kinds above. It writes to
// the tile's own samples only.
func Decode(kind Kind, tile raster.Plane, payload []byte) error {
	return kinds[kind].decode(tile, payload)
}
