package imagecodec

import (
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/classic"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Coder is a way to code tiles. Decoding needs no choice of coder: each tile names its own.
type Coder uint8

// The coders. All but Auto are textbook methods, whose sizes are there to be compared.
const (
	Auto        Coder = iota // picks the best method for each tile
	Huffman                  // static Huffman, with one code for each context of Order symbols
	Adaptive                 // one-pass adaptive Huffman
	Extended                 // Huffman over blocks of symbols
	ShannonFano              // Shannon-Fano
	Tunstall                 // variable-to-fixed
	Golomb                   // Golomb, for any parameter
)

// coders has one row for each Coder.
var coders = [...]struct {
	name        string
	first, last uint8 // its coder numbers in a file
	tileCoder
}{
	Auto:        {"auto", uint8(auto.Constant), uint8(auto.Last), autoCoder{}},
	Huffman:     {"huffman", uint8(classic.Huffman), uint8(classic.Huffman), classicCoder{}},
	Adaptive:    {"adaptive", uint8(classic.Adaptive), uint8(classic.Adaptive), classicCoder{}},
	Extended:    {"extended", uint8(classic.Extended), uint8(classic.Extended), classicCoder{}},
	ShannonFano: {"shannon-fano", uint8(classic.ShannonFano), uint8(classic.ShannonFano), classicCoder{}},
	Tunstall:    {"tunstall", uint8(classic.Tunstall), uint8(classic.Tunstall), classicCoder{}},
	Golomb:      {"golomb", uint8(classic.Golomb), uint8(classic.Golomb), classicCoder{}},
}

// String returns the coder's name on the command line.
func (c Coder) String() string {
	if int(c) >= len(coders) {
		return fmt.Sprintf("Coder(%d)", c)
	}
	return coders[c].name
}

// A tileCoder codes planes of unsigned samples of one or two bytes.
type tileCoder interface {
	// encode appends the payload to dst and returns the coder number with it.
	encode(dst []byte, tile raster.Plane, o *Options) (uint8, []byte, error)
	decode(number uint8, tile raster.Plane, payload []byte) error
}

type autoCoder struct{}

func (autoCoder) encode(dst []byte, tile raster.Plane, o *Options) (uint8, []byte, error) {
	kind, dst := auto.Encode(dst, tile, o.effort())
	return uint8(kind), dst, nil
}

func (autoCoder) decode(number uint8, tile raster.Plane, payload []byte) error {
	return auto.Decode(auto.Kind(number), tile, payload)
}

type classicCoder struct{}

func (classicCoder) encode(dst []byte, tile raster.Plane, o *Options) (uint8, []byte, error) {
	params := o.classicParams()
	dst, err := classic.Encode(dst, tile, params)
	return uint8(params.Coder), dst, err
}

func (classicCoder) decode(number uint8, tile raster.Plane, payload []byte) error {
	return classic.Decode(classic.Coder(number), tile, payload)
}

// coderOf returns the coder that a number in a file belongs to.
func coderOf(number uint8) (Coder, error) {
	for c, row := range coders {
		if row.first <= number && number <= row.last {
			return Coder(c), nil
		}
	}
	return 0, container.TooNew("unknown coder %d: the file needs a newer imghuff", number)
}

func decodeTile(dst raster.Plane, tile container.Tile) error {
	c, err := coderOf(tile.Coder)
	if err != nil {
		return err
	}
	return coders[c].decode(tile.Coder, dst, tile.Payload)
}
