package imagecodec

import (
	"fmt"
	"image"
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/classic"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/valid"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// TileInfo says how one tile of a .hfi file is coded.
type TileInfo struct {
	Bounds image.Rectangle // within the page
	Bytes  int             // of the payload
	// TableBytes is the part of Bytes that sets the decoder up, rather than
	// coding samples. It is −1 for a method that does not keep the two apart.
	TableBytes int

	Kind string // for Auto, the method that it chose, such as "wavefront"

	// Only wavefront tiles have these.
	MappedLevels int // the values in use, if they are renumbered before prediction
	Predictors   []PredictorUse
	Contexts     []ContextUse // quietest first
}

// DescribeTiles reads the first page of a .hfi file and describes its tiles, in file order.
// The tiles of a small page may hold the next pages too.
func DescribeTiles(r io.Reader) ([]TileInfo, error) {
	file, err := container.NewReader(r)
	if err != nil {
		return nil, err
	}
	header, err := findPage(file, 1)
	if err != nil {
		return nil, err
	}
	var infos []TileInfo
	var tile container.Tile
	for number := range header.Tiles() {
		if tile, err = file.ReadTile(tile.Payload[:0], number); err != nil {
			return nil, err
		}
		info := TileInfo{Bounds: header.Cell(number / header.TilesPerCell()), Bytes: len(tile.Payload)}
		if header.Run != nil {
			if info.Bounds = areaInPage(info.Bounds, header.Run, 0); info.Bounds.Empty() {
				continue
			}
		}
		if err := info.describe(tile, min(header.Page.BytesPerSample(), 2)); err != nil {
			return nil, fmt.Errorf("tile %d: %w", number+1, container.AsDamage(err))
		}
		infos = append(infos, info)
	}
	return infos, nil
}

func (info *TileInfo) describe(tile container.Tile, bytesPerSample int) error {
	coder, err := coderOf(tile.Coder)
	if err != nil {
		return err
	}
	if coder != Auto {
		_, info.TableBytes, err = classic.Describe(classic.Coder(tile.Coder), tile.Payload)
		return err
	}
	return info.describeAuto(auto.Kind(tile.Coder), bytesPerSample, tile.Payload)
}

// Symbols returns what the textbook coders see of a page's first plane, taken
// as one tile: its samples or their residuals, row by row. The function value
// gives the sample or the signed residual that a symbol stands for. Samples
// of more than 16 bits are a [raster.UnsupportedError].
func Symbols(p *raster.Page, predictor Predictor) (symbols []uint16, value func(symbol uint16) int, err error) {
	if int(predictor) >= len(predictors) {
		return nil, nil, fmt.Errorf("unknown predictor %d", predictor)
	}
	if err := p.CheckSize(math.MaxInt64); err != nil {
		return nil, nil, err
	}
	if err := valid.Planes(p); err != nil {
		return nil, nil, err
	}
	if p.Type == raster.Float || p.BytesPerSample() > 2 {
		return nil, nil, raster.UnsupportedError("only integer samples of up to 16 bits are symbols as they are")
	}
	plane, zero := p.Planes[0], 0
	if p.Type == raster.Signed {
		plane, zero = raster.NewPlane(p.Width, p.Height, p.BytesPerSample()), 1<<(8*p.BytesPerSample()-1)
		copyPlane(plane, p.Planes[0])
		toUnsigned(plane, p.Type)
	}
	value = classic.Residual
	if predictor == NoPredictor {
		value = func(symbol uint16) int { return int(symbol) - zero }
	}
	return classic.Symbols(plane, predictors[predictor].classic), value, nil
}
