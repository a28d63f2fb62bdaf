package auto

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/scenes"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const sceneWidth, sceneHeight = 60, 48

// scenePayloads returns payloads for subject, of 16-bit tiles of every kind.
func scenePayloads(t testing.TB) (payloads [][]byte) {
	unseen := map[Kind]bool{Phrases: true, Halftone: true, Masked: true, Fields: true, Enlarged: true}
	for _, scene := range scenes.All {
		payload := subject.Encode(nil, scene.Page(sceneWidth, sceneHeight, scenes.Storages[1], 1).Planes[0], 2)
		delete(unseen, Kind(payload[len(payload)-1]))
		wide := scene.Page(sceneWidth, sceneHeight, scenes.Storages[3], 1).Planes[0]
		payloads = append(payloads, payload)
		if mapped, _ := EncodeMapped(nil, wide, func(v uint64) uint64 { return v }, 1); len(mapped) > 0 {
			payloads = append(payloads, append(mapped, byte(Mapped)))
		}
	}
	if len(unseen) > 0 {
		t.Fatalf("no scene is coded as %v", unseen)
	}
	return payloads
}

func FuzzDecode(f *testing.F) {
	for _, payload := range scenePayloads(f) {
		f.Add(payload, uint8(sceneWidth-1), uint8(sceneHeight-1), true)
	}
	subject.Fuzz(f)
}

func TestDamagedPayloadsAreHarmless(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, payload := range scenePayloads(t) {
		kind, size := Kind(payload[len(payload)-1]), 2
		if kind == Mapped {
			size = 4
		}
		tile, payload := raster.NewPlane(sceneWidth, sceneHeight, size), payload[:len(payload)-1]
		if Decode(kind, tile, payload) != nil || Decode(kind, tile, payload[:len(payload)-1]) == nil || Decode(kind, tile, append(bytes.Clone(payload), 0)) == nil {
			t.Errorf("%v tile: only the right length must be taken", kind)
		}
		for range 60 {
			damaged := bytes.Clone(payload)
			damaged[rng.IntN(1+rng.IntN(len(damaged)))] ^= 1 << rng.IntN(8)
			if err := Decode(kind, tile, damaged); err != nil && !errors.As(err, new(raster.FormatError)) {
				t.Fatalf("%v tile: %v is not a FormatError", kind, err)
			}
		}
	}
}

func TestNestingIsBounded(t *testing.T) {
	tile, inner := raster.NewPlane(4, 4, 1), []byte{1, 1, byte(Constant), 7}
	if err := Decode(Fields, tile, inner); err != nil {
		t.Fatal(err)
	}
	if Decode(Fields, tile, append([]byte{1, 1, byte(Fields)}, inner...)) == nil {
		t.Error("took a fields tile inside another")
	}
}
