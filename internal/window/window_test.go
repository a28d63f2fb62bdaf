package window

import (
	"bytes"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// rowOf returns a page of one row with the given bits.
func rowOf(t *testing.T, kind raster.SampleType, bits int, samples ...uint64) *raster.Page {
	t.Helper()
	p := &raster.Page{Width: len(samples), Height: 1, Type: kind, Bits: bits}
	if err := p.Allocate(0); err != nil {
		t.Fatal(err)
	}
	for x, sample := range samples {
		p.Planes[0].Set(x, 0, sample)
	}
	return p
}

func signed(v int64) uint64 { return uint64(v) }

func TestApply(t *testing.T) {
	f32 := func(v float64) uint64 { return uint64(math.Float32bits(float32(v))) }
	inverted := rowOf(t, raster.Unsigned, 12, 0, 100, 4000)
	inverted.Model = raster.WhiteIsZero
	indexed := rowOf(t, raster.Unsigned, 8, 1, 0, 7)
	indexed.Model, indexed.Palette = raster.Indexed, []color.NRGBA64{{R: 0x1414, G: 0x1414, B: 0x1414, A: 0xffff}, {R: 0xffff, G: 0xffff, B: 0xffff, A: 0xffff}}
	for name, c := range map[string]struct {
		page   *raster.Page
		window Range
		want   []byte
	}{
		"signed":        {rowOf(t, raster.Signed, 16, signed(-2000), signed(-100), signed(-60), 100, 3000), Range{-100, 100}, []byte{0, 0, 51, 255, 255}},
		"float":         {rowOf(t, raster.Float, 32, f32(math.NaN()), f32(math.Inf(1)), f32(math.Inf(-1)), f32(0.2)), Range{0, 1}, []byte{0, 255, 0, 51}},
		"half":          {rowOf(t, raster.Float, 16, 0x3c00, 0xbc00, 0x4500), Range{0, 5}, []byte{51, 0, 255}},
		"extreme":       {rowOf(t, raster.Float, 64, 0), Range{-math.MaxFloat64, math.MaxFloat64}, []byte{128}},
		"white is zero": {inverted, Range{0, 500}, []byte{255, 204, 0}},
		"palette":       {indexed, Range{0, 100}, []byte{255, 51, 0}},
		"by table":      {rowOf(t, raster.Signed, 8, slices.Repeat([]uint64{signed(-3)}, 300)...), Range{-4, 1}, bytes.Repeat([]byte{51}, 300)},
	} {
		shown, err := c.window.Apply(c.page)
		if err != nil {
			t.Fatal(err)
		}
		if got := shown.Planes[0].Pix; !bytes.Equal(got, c.want) || shown.Model != raster.Gray {
			t.Errorf("%s: got %v in model %d, want %v", name, got, shown.Model, c.want)
		}
	}
}

func TestAuto(t *testing.T) {
	var ramp []uint64
	for v := range uint64(1000) {
		ramp = append(ramp, v)
	}
	for name, c := range map[string]struct {
		samples []uint64
		want    Range
	}{
		"ramp":        {ramp, Range{5, 994}},
		"padding":     {append(slices.Repeat([]uint64{signed(-2000), 32767}, 400), ramp...), Range{5, 994}},
		"sparse mask": {append(make([]uint64, 999), 3), Range{0, 3}},
		"zeros":       {[]uint64{0, 0}, Range{0, 1}},
		"flat":        {[]uint64{9, 9}, Range{0, 9}},
	} {
		if got := Auto(rowOf(t, raster.Signed, 16, c.samples...)); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestParse(t *testing.T) {
	if got, err := Parse("-1e3, 2.5"); err != nil || got != (Range{-1000, 2.5}) {
		t.Errorf("got %v, error %v", got, err)
	}
	for _, text := range []string{"", "1", "1,1", "2,1", "1,2,3", "nan,1", "0,inf"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
