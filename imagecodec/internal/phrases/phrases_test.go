package phrases

import (
	"fmt"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/tiletest"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

var plans = []Plan{{Model: Plain}, {Model: Predicted}, {Model: Predicted, Period: Period{3, MaxPeriod}}, {Model: Recent}}

// subject takes the plans in turn by effort, and falls back on the plain one where another declines.
func subject(first int) tiletest.Coder {
	return tiletest.Coder{Decode: Decode, Encode: func(dst []byte, tile raster.Plane, level int) []byte {
		if payload := plans[(first+level)%len(plans)].Encode(dst, tile, level); len(payload) > len(dst) {
			return payload
		}
		return Plan{}.Encode(dst, tile, level)
	}}
}

func TestRoundTrips(t *testing.T)      { subject(0).TestRoundTrips(t) }
func TestScatteredLevels(t *testing.T) { subject(0).TestScatteredLevels(t) }
func FuzzDecode(f *testing.F)          { subject(0).Fuzz(f) }

func TestWrongLength(t *testing.T) {
	for first := range plans {
		subject(first).TestWrongLength(t)
	}
}

func TestHolesAreLeftOut(t *testing.T) {
	tile := tiletest.Photo(90, 70, 2)
	holes := make([]byte, 90*70)
	for i := range holes {
		holes[i] = byte(i / 7 % 2)
	}
	for _, p := range plans {
		t.Run(fmt.Sprint(p), func(t *testing.T) {
			whole := len(p.Encode(nil, tile, 2))
			p.Holes = holes
			payload, got := p.Encode(nil, tile, 2), raster.NewPlane(90, 70, 2)
			if err := DecodeAround(got, payload, holes); err != nil || len(payload) > whole*2/3 {
				t.Fatalf("%d bytes, and %d without holes; error %v", len(payload), whole, err)
			}
			for i, hole := range holes {
				if hole == 0 && got.At(i%90, i/90) != tile.At(i%90, i/90) {
					t.Fatalf("sample %d differs", i)
				}
			}
		})
	}
}

func TestEstimateIsNearThePlainSize(t *testing.T) {
	for _, name := range []string{"photo", "terraces", "text", "page"} {
		tile := tiletest.Drawings[name](400, 300, 2)
		size := len(Plan{}.Encode(nil, tile, 2))
		if estimate := EstimatePlain(tile, size); estimate < size*3/4 || estimate > size*5/4 {
			t.Errorf("%s: estimated %d bytes for %d", name, estimate, size)
		}
	}
}
