package imagecodec

import (
	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Samples of 32 or 64 bits take a tile for each 16-bit part. If the first of
// them is a mapped tile, it holds the whole samples, and the others are empty.

func isMapped(tile container.Tile) bool { return tile.Coder == uint8(auto.Mapped) }

func (c piece) encodeWide(out *buffer, samples []raster.Plane, o *Options) ([]container.Tile, error) {
	size, sampleType := samples[0].BytesPerSample, c.header.Page.Type
	unsigned := func(v uint64) uint64 { return mapToUnsigned(v<<(64-8*size), sampleType, size) >> (64 - 8*size) }
	start, sure := len(out.bytes), false
	out.bytes, sure = auto.EncodeMapped(out.bytes, samples[0], unsigned, o.effort())
	payload := out.bytes[start:]
	if !sure {
		parts, err := c.encodePlanes(out, samples, o)
		if partsSize := len(out.bytes) - start - len(payload); err != nil || len(payload) == 0 || partsSize <= len(payload) {
			return parts, err
		}
	}
	tiles := make([]container.Tile, c.tiles())
	for i := range tiles {
		tiles[i].Coder = uint8(auto.Mapped)
	}
	tiles[0].Payload = payload
	return tiles, nil
}

func (c piece) decodeWide(samples raster.Plane, tiles []container.Tile) error {
	decode := c.decodeParts
	if isMapped(tiles[0]) {
		decode = c.decodeMapped
	}
	if err := decode(samples, tiles); err != nil {
		return err
	}
	fromUnsigned(samples, c.header.Page.Type)
	return nil
}

func (c piece) decodeMapped(samples raster.Plane, tiles []container.Tile) error {
	for i, tile := range tiles[1:] {
		if !isMapped(tile) || len(tile.Payload) > 0 {
			return c.inTile(i+1, raster.FormatError("a part of a mapped tile is not empty"))
		}
	}
	if err := decodeTile(samples, tiles[0]); err != nil {
		return c.inTile(0, err)
	}
	return nil
}

func (c piece) decodeParts(samples raster.Plane, tiles []container.Tile) error {
	scratch := sampleBuffers.get()
	defer sampleBuffers.put(scratch)
	part := scratch.planes(1, samples.Width, samples.Height, 2)[0]
	for i, tile := range tiles {
		if err := decodeTile(part, tile); err != nil {
			return c.inTile(i, err)
		}
		insertPart(samples, part, i)
	}
	return nil
}
