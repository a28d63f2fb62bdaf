package study

import (
	"bytes"

	"github.com/imghuff/imghuff/imagecodec"
)

// Size is how large a file of the picture is.
type Size struct {
	Bytes        int64   `json:"bytes"`
	BitsPerPixel float64 `json:"bits_per_pixel"`
	Ratio        float64 `json:"ratio"`
}

func (p *Picture) sizeOf(fileBytes int64) Size {
	bits := 8 * float64(fileBytes)
	return Size{fileBytes, bits / float64(p.Pixels), p.rawBits() / bits}
}

// Stored describes a real .hfi file of the picture.
type Stored struct {
	Size
	TableBytes *int64 `json:"table_bytes"` // nil if a tile does not keep its tables apart
	Tiles      int    `json:"tiles"`

	tiles []imagecodec.TileInfo
}

func (p *Picture) store(o imagecodec.Options) (*Stored, error) {
	var file bytes.Buffer
	if err := p.encode(&file, o); err != nil {
		return nil, err
	}
	return p.describe(file.Bytes())
}

func (p *Picture) describe(file []byte) (*Stored, error) {
	tiles, err := imagecodec.DescribeTiles(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	stored := &Stored{Size: p.sizeOf(int64(len(file))), Tiles: len(tiles), tiles: tiles}
	var tableBytes int64
	for _, tile := range tiles {
		if tile.TableBytes < 0 {
			return stored, nil
		}
		tableBytes += int64(tile.TableBytes)
	}
	stored.TableBytes = &tableBytes
	return stored, nil
}
