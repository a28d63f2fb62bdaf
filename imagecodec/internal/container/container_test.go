package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/deflate"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// Package imagecodec tests whole files. These are the cases that its Writer cannot produce.

func TestMalformedHeadersAreRefused(t *testing.T) {
	size := appendUints(nil, 40000, 100)
	tiled := func(width, height int) []byte { return appendUints([]byte{0, 8, flagTileSize}, width, height) }
	if _, _, err := unmarshalHeader(slices.Concat(size, tiled(MaxTileSide, MaxTilePixels/MaxTileSide)), 0, 1); err != nil {
		t.Errorf("the largest tile: %v", err)
	}
	for name, rest := range map[string][]byte{
		"cut short":                {0, 8},
		"a byte too many":          append(tiled(100, 100), 0),
		"one tile that is wide":    {0, 8, 0},
		"empty tiles":              tiled(0, 100),
		"tiles beyond the page":    tiled(100, 101),
		"tiles of too many pixels": tiled(MaxTileSide, 65),
		"a transform of gray":      {0, 8, flagTileSize | flagColourTransform, 9, 9},
		"an empty palette":         {byte(raster.Indexed), 8, flagTileSize, 9, 9, 0, 0},
		"a palette cut short":      {byte(raster.Indexed), 8, flagTileSize, 9, 9, 2, 0, 1, 2, 3},
	} {
		if _, _, err := unmarshalHeader(slices.Concat(size, rest), 0, 1); !errors.As(err, new(raster.FormatError)) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
	if _, _, err := unmarshalHeader(slices.Concat(appendUints(nil, maxSide, maxSide), tiled(1, 1)), 0, 1); !errors.As(err, new(raster.LimitError)) {
		t.Errorf("too many tiles: got error %v", err)
	}
}

func TestMetadataLimits(t *testing.T) {
	megabyte := raster.Entry{Data: make([]byte, 1<<20)}
	large := raster.Metadata{Entries: slices.Repeat([]raster.Entry{megabyte}, raster.MaxMetadataBytes>>20+1)}
	if _, err := (&Header{Page: raster.Page{Metadata: large}}).metadataContent(); !errors.Is(err, errMetadataLimit) {
		t.Errorf("writing too many bytes: got error %v", err)
	}
	emptyEntries := Pack(nil, make([]byte, 1+2*(maxEntries+1)), 1)
	deflated := Pack(nil, make([]byte, 1001), 1)
	if err := new(Header).unmarshalMetadata(emptyEntries, Version); !errors.Is(err, errMetadataLimit) {
		t.Errorf("reading too many entries: got error %v", err)
	}
	for _, body := range [][]byte{{}, {2, 0}, {methodStored}, {methodStored, 0, 1}, emptyEntries[:50], append(emptyEntries, 0), deflated[:len(deflated)-1], append(deflated, 0)} {
		if err := new(Header).unmarshalMetadata(body, Version); !errors.Is(err, errMalformedMetadata) {
			t.Errorf("%.8x: got error %v", body, err)
		}
	}
}

func TestPageLimit(t *testing.T) {
	page, err := Prepare(&Header{Page: raster.Page{Width: 1, Height: 1, Bits: 8}, TileWidth: 1, TileHeight: 1}, 1)
	w := NewWriter(io.Discard)
	for err == nil {
		err = w.BeginPage(page)
	}
	if !errors.Is(err, errPageLimit) || w.index.pages != raster.MaxPages {
		t.Errorf("after %d pages: got error %v", w.index.pages, err)
	}
}

type countingReader struct {
	io.ReadSeeker
	read int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.ReadSeeker.Read(p)
	c.read += int64(n)
	return n, err
}

func TestSalvageOfFalseHeadsDoesBoundedWork(t *testing.T) {
	framing := newFraming(Version)
	falseHead := framing.appendHead(nil, head{typePage, 0, maxHeaderBytes})
	file := binary.LittleEndian.AppendUint32([]byte(signature(Version)), 0)
	file = append(file, bytes.Repeat(falseHead, 2*maxHeaderBytes/len(falseHead))...)
	r := &countingReader{ReadSeeker: bytes.NewReader(file)}
	s, err := NewSalvager(r, func(int, string) {})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.NextPage(0); err == nil || r.read > 8*MaxTileBytes {
		t.Errorf("read %d bytes of a file of %d; error %v", r.read, len(file), err)
	}
}

func TestRecipesThatExpandTooFarOrAreMalformed(t *testing.T) {
	tooLong := make([]byte, access.MaxRecipeBytes+1)
	frame := Pack(nil, make([]byte, 10000), 1)[3:]
	for name, packed := range map[string][]byte{
		"empty":                 nil,
		"too long in Zstandard": Pack(nil, tooLong, 1),
		"too long in Deflate":   deflate.Compress([]byte{methodDeflate}, tooLong, nil),
		"longer than it says":   append(appendUints([]byte{methodZstd}, 9999), frame...),
		"shorter than it says":  append(appendUints([]byte{methodZstd}, 10001), frame...),
	} {
		if _, err := UnpackRecipe(new([]byte), packed); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
	if content, err := UnpackRecipe(new([]byte), append(appendUints([]byte{methodZstd}, 10000), frame...)); err != nil || len(content) != 10000 {
		t.Errorf("got %d bytes and error %v", len(content), err)
	}
}

func TestMalformedRunsAreRefused(t *testing.T) {
	run := func(width, height, bits, count int) []byte {
		return appendUints(append(appendUints(nil, width, height), 0, byte(bits|moreFlags), flagTileSize, flagRun), count, 1, 1)
	}
	if _, _, err := unmarshalHeader(run(16, 16, 64, MaxRunPages), 0, Version); err != nil {
		t.Errorf("the largest run: %v", err)
	}
	for name, body := range map[string][]byte{
		"one page":        run(2, 2, 8, 1),
		"too many pages":  run(2, 2, 8, MaxRunPages+1),
		"too many pixels": run(maxSide, maxSide, 8, 2),
		"too many bytes":  run(16, 17, 64, MaxRunPages),
	} {
		if _, _, err := unmarshalHeader(body, 0, Version); !errors.As(err, new(raster.FormatError)) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
	if _, _, err := unmarshalHeader(run(2, 2, 8, 2), raster.MaxPages-1, Version); !errors.Is(err, errPageLimit) {
		t.Errorf("a run past the last page: got error %v", err)
	}
}
