package auto

import (
	"math/rand/v2"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/tiletest"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// subject puts the kind behind the payload, so that the shared checks apply.
var subject = tiletest.Coder{
	Encode: func(dst []byte, tile raster.Plane, effort int) []byte {
		kind, dst := Encode(dst, tile, effort)
		return append(dst, byte(kind))
	},
	Decode: func(tile raster.Plane, payload []byte) error {
		if len(payload) == 0 {
			return raster.FormatError("no kind")
		}
		return Decode(Kind(payload[len(payload)-1])%(Last+1), tile, payload[:len(payload)-1])
	},
}

var stored = tiletest.Coder{Encode: encodeStored, Decode: decodeStored}

func TestRoundTrips(t *testing.T)        { subject.TestRoundTrips(t) }
func TestScatteredLevels(t *testing.T)   { subject.TestScatteredLevels(t) }
func TestStoredRoundTrips(t *testing.T)  { stored.TestRoundTrips(t) }
func TestStoredWrongLength(t *testing.T) { stored.TestWrongLength(t) }
func FuzzDecodeStored(f *testing.F)      { stored.Fuzz(f) }

func TestEachContentGetsItsKind(t *testing.T) {
	for _, c := range []struct {
		name   string
		tile   raster.Plane
		effort int
		want   Kind
	}{
		{"blank", tiletest.Blank(300, 200, 2), 1, Constant},
		{"noise", tiletest.Noise(300, 200, 1), 2, Stored},
		{"photo", tiletest.Photo(300, 200, 1), 2, Wavefront},
		{"page", tiletest.Page(300, 200, 1), 1, Pattern},
		{"texture", tiletest.Texture(300, 200, 1), 2, Repeats},
	} {
		if got, _ := Encode(nil, c.tile, c.effort); got != c.want {
			t.Errorf("%s is coded as %v, want %v", c.name, got, c.want)
		}
	}
}

// Noise of n levels, adjacent or scattered, takes log2(n) bits a pixel and at most 0.2% more.
func TestNoiseHardlyGrows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ bits, spacing, bytesPerSample int }{{1, 255, 1}, {4, 1, 1}, {4, 17, 1}, {8, 1, 1}, {4, 4001, 2}, {12, 1, 2}, {16, 1, 2}} {
		tile := raster.NewPlane(400, 300, c.bytesPerSample)
		for y := range tile.Height {
			for x := range tile.Width {
				tile.Set(x, y, uint64(rng.IntN(1<<c.bits)*c.spacing))
			}
		}
		for effort, ideal := 1, 400*300*c.bits/8; effort <= 3; effort++ {
			if _, payload := Encode(nil, tile, effort); len(payload) > ideal+ideal/500 {
				t.Errorf("%+v, effort %d: %d bytes for %d", c, effort, len(payload), ideal)
			}
		}
	}
}

func TestConstantNeedsOneSample(t *testing.T) {
	if err := Decode(Constant, raster.NewPlane(3, 3, 2), []byte{7}); err == nil {
		t.Error("took one byte for a two-byte sample")
	}
}

func TestTilesAreBoundedAndEven(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		width, height := 1+rng.IntN(1<<rng.IntN(22)), 1+rng.IntN(1<<rng.IntN(22))
		w, h := TileSize(width, height)
		if w < 1 || h < 1 || w > min(width, maxTileWidth) || h > min(height, maxTileHeight) || w*h > tilePixels {
			t.Fatalf("%d×%d has tiles of %d×%d", width, height, w, h)
		}
	}
	if w, h := TileSize(2049, 1025); w != 1025 || h != 513 {
		t.Errorf("2049×1025 has tiles of %d×%d", w, h)
	}
}
