package pattern

import (
	"math"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/tiletest"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

var subject = tiletest.Coder{Encode: Encode, Decode: Decode}

func TestRoundTrips(t *testing.T)      { subject.TestRoundTrips(t) }
func TestScatteredLevels(t *testing.T) { subject.TestScatteredLevels(t) }
func TestWrongLength(t *testing.T)     { subject.TestWrongLength(t) }
func FuzzDecode(f *testing.F)          { subject.Fuzz(f) }

func encodeWith(m model, tile raster.Plane) []byte {
	c := new(coder)
	c.levels.Collect(tile)
	return c.encode(nil, tile, m)
}

func TestRecallModelTakesAnyTile(t *testing.T) {
	tiletest.EachTile(t, func(t *testing.T, tile raster.Plane) {
		subject.CheckDecodes(t, encodeWith(recallModel, tile), tile)
	})
}

var goldens = map[string]raster.Plane{
	"bilevel8":  tiletest.Page(203, 90, 1),
	"bilevel16": tiletest.Page(50, 40, 2),
	"edge8":     tiletest.Text(61, 33, 1),
	"edge16":    tiletest.Scatter(tiletest.Terraces(120, 70, 2)),
	"recall8":   tiletest.Text(250, 100, 1),
	"recall16":  tiletest.Photo(40, 30, 2),
}

func TestGoldenPayloads(t *testing.T) {
	for name, tile := range goldens {
		t.Run(name, func(t *testing.T) { subject.CheckGolden(t, name, tile) })
	}
}

func TestRecallPaysOnText(t *testing.T) {
	tile := tiletest.Text(640, 480, 1)
	plain, recalled := len(Encode(nil, tile, 1)), len(Encode(nil, tile, 2))
	if recalled > plain/3 {
		t.Errorf("%d bytes with recall, %d without", recalled, plain)
	}
}

func TestOneSpeckCostsLittle(t *testing.T) {
	tile := raster.NewPlane(2048, 600, 1)
	tile.Set(1000, 400, 255)
	payload := Encode(nil, tile, 2)
	if len(payload) > 64 {
		t.Errorf("%d bytes", len(payload))
	}
	subject.CheckDecodes(t, payload, tile)
}

func TestModelMustFit(t *testing.T) {
	tile := tiletest.Text(20, 20, 1)
	for _, m := range []model{bilevelModel, recallModel + 1} {
		payload := encodeWith(edgeModel, tile)
		payload[0] = payload[0]&^(1<<modelBits-1) | byte(m)
		if Decode(tile, payload) == nil {
			t.Errorf("model %d was accepted", m)
		}
	}
}

func TestNumbersOfEverySize(t *testing.T) {
	var out, in stream
	out.startEncoding()
	values := []uint32{math.MaxUint32}
	for shift := range 32 {
		values = append(values, 1<<shift-1, 1<<shift, 1<<shift+1)
	}
	for _, v := range values {
		out.put(classes, v)
	}
	w := bitio.NewWriter(nil)
	out.writeTo(&w, classes+1)
	if err := in.startDecoding(bitio.NewReader(w.Finish()), classes+1); err != nil {
		t.Fatal(err)
	}
	for _, want := range values {
		if got := in.get(classes); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

func BenchmarkTiles(b *testing.B) {
	subject.Benchmark(b, "page", 1)
	subject.Benchmark(b, "text", 1)
	subject.Benchmark(b, "terraces", 2)
}
