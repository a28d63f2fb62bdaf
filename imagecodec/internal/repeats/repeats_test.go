package repeats

import (
	"bytes"
	"os/exec"
	"runtime"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/tiletest"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

var subject = tiletest.Coder{Encode: Encode, Decode: Decode}

func TestRoundTrips(t *testing.T)      { subject.TestRoundTrips(t) }
func TestScatteredLevels(t *testing.T) { subject.TestScatteredLevels(t) }
func TestWrongLength(t *testing.T)     { subject.TestWrongLength(t) }
func FuzzDecode(f *testing.F)          { subject.Fuzz(f) }

func TestEveryPlan(t *testing.T) {
	c := new(coder)
	tiletest.EachTile(t, func(t *testing.T, tile raster.Plane) {
		c.levels.Collect(tile)
		for i := range 32 {
			p := plan{layout{filter(i & 3), i&4 != 0, i&8 != 0}, search(i >> 4)}
			if !p.ranked || len(c.levels.Values) <= maxRanks {
				subject.CheckDecodes(t, c.encode(nil, tile, p), tile)
			}
		}
	})
}

var goldens = map[string]raster.Plane{
	"plain8":           tiletest.Text(120, 50, 1),
	"west-ranked16":    tiletest.Scatter(tiletest.Terraces(90, 41, 2)),
	"north-ranked8":    tiletest.Page(70, 40, 1),
	"gradient-phased8": tiletest.Photo(33, 21, 1),
	"lattice16":        tiletest.Lattice(61, 45, 2),
}

func TestGoldenPayloads(t *testing.T) {
	for name, tile := range goldens {
		t.Run(name, func(t *testing.T) { subject.CheckGolden(t, name, tile) })
	}
}

func TestZstdReadsFramesWithoutMatches(t *testing.T) {
	var content []byte
	var ends []int
	for _, drawing := range []tiletest.Drawing{tiletest.Blank, tiletest.Noise, tiletest.Terraces} {
		content = append(content, drawing(400, 333, 1).Pix...)
		ends = append(ends, len(content)-70, len(content)-5, len(content))
	}
	cmd := exec.Command(testenv.Tool(t, "zstd"), "-d")
	cmd.Stdin = bytes.NewReader(new(compressor).appendLiterals(nil, content, ends))
	if got, err := cmd.Output(); err != nil || !bytes.Equal(got, content) {
		t.Fatalf("got %d of %d bytes, error %v", len(got), len(content), err)
	}
}

func TestBombIsRefusedEarly(t *testing.T) {
	payload := append([]byte{0}, frameStart...)
	for range 4096 {
		payload = append(appendBlockHeader(payload, runBlock, 1<<17), 0)
	}
	payload = appendBlockHeader(payload, lastBlock, 0)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := Decode(raster.NewPlane(100, 100, 1), payload)
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 4<<20 {
		t.Errorf("allocated %d bytes, error %v", allocated, err)
	}
}

func TestLatticeCostsItsEntropy(t *testing.T) {
	tile := tiletest.Lattice(512, 512, 2)
	// The residuals take nine values, the outer ones rarely.
	if size := len(Encode(nil, tile, 2)); size > 512*512*3/8 {
		t.Errorf("%d bytes is more than 3 bits a sample", size)
	}
}

func TestSigns(t *testing.T) {
	for _, c := range []struct {
		name            string
		tile            raster.Plane
		copies, lattice bool
	}{
		{"texture", tiletest.Texture(640, 480, 1), true, false},
		{"lattice", tiletest.Lattice(640, 480, 2), false, true},
		{"photo", tiletest.Photo(640, 480, 1), false, false},
		{"wide photo", tiletest.Photo(640, 480, 2), false, false},
		{"scaled photo", scaled(tiletest.Photo(640, 480, 2), 257), false, false},
		{"noise", tiletest.Noise(640, 480, 2), false, false},
	} {
		if HasCopies(c.tile, false) != c.copies || HasCopies(c.tile, true) != c.copies || OnLattice(c.tile) != c.lattice {
			t.Errorf("%s: want copies %v and lattice %v", c.name, c.copies, c.lattice)
		}
	}
}

func scaled(p raster.Plane, factor uint64) raster.Plane {
	for y := range p.Height {
		for x := range p.Width {
			p.Set(x, y, p.At(x, y)*factor)
		}
	}
	return p
}

func TestSignsTakeAnyTile(t *testing.T) {
	tiletest.EachTile(t, func(t *testing.T, tile raster.Plane) {
		if OnLattice(tile); HasCopies(tile, false) && !HasCopies(tile, true) {
			t.Errorf("%d×%d has copies that a wider search misses", tile.Width, tile.Height)
		}
	})
}

func BenchmarkTiles(b *testing.B) {
	subject.Benchmark(b, "text", 1)
	subject.Benchmark(b, "lattice", 2)
}

func BenchmarkSigns(b *testing.B) {
	for name, bytesPerSample := range map[string]int{"photo8": 1, "photo16": 2} {
		tile := tiletest.Photo(768, 512, bytesPerSample)
		b.Run(name, func(b *testing.B) {
			b.SetBytes(768 * 512)
			for b.Loop() {
				HasCopies(tile, false)
				OnLattice(tile)
			}
		})
	}
}
