package wavefront

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/tiletest"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

var subject = tiletest.Coder{Encode: Encode, Decode: Decode}

func TestRoundTrips(t *testing.T)      { subject.TestRoundTrips(t) }
func TestScatteredLevels(t *testing.T) { subject.TestScatteredLevels(t) }
func TestWrongLength(t *testing.T)     { subject.TestWrongLength(t) }
func FuzzDecode(f *testing.F)          { subject.Fuzz(f) }
func BenchmarkPhoto(b *testing.B)      { subject.Benchmark(b, "photo", 1) }
func BenchmarkPhoto16(b *testing.B)    { subject.Benchmark(b, "photo", 2) }

// patchwork has what strains a plan that looks at a sample only: flat, quiet
// and wild rectangles, and lone outliers.
func patchwork(rng *rand.Rand, width, height, bytesPerSample int) raster.Plane {
	tile, levels := raster.NewPlane(width, height, bytesPerSample), 1<<(8*bytesPerSample)
	floor := rng.IntN(levels)
	levels = 1 + rng.IntN(levels-floor)
	fill := func(x0, y0, w, h, base, spread int) {
		for y := y0; y < min(height, y0+h); y++ {
			for x := x0; x < min(width, x0+w); x++ {
				tile.Set(x, y, uint64(floor+(base+rng.IntN(spread))%levels))
			}
		}
	}
	fill(0, 0, width, height, 0, 1+rng.IntN(2))
	for range 12 {
		fill(rng.IntN(width), rng.IntN(height), 1+rng.IntN(width), 1+rng.IntN(height)>>rng.IntN(8), rng.IntN(levels), 1+levels>>rng.IntN(17))
	}
	return tile
}

func TestEveryPlanAroundEveryEdge(t *testing.T) {
	rng, e := rand.New(rand.NewPCG(1, 2)), new(encoder)
	oneRound := effort.FittedPlan
	oneRound.FitRounds = 1
	widths := []int{1, 2, 7, 8, 9, 247, 248, 249, 254, 255, 256, 257, 287, 288, 289, 511, 513, 1025}
	heights := []int{1, 2, 3, 16, 17, 31, 32, 33, 34, 35, 65}
	for _, width := range widths {
		for _, height := range heights {
			tile := patchwork(rng, width, height, 1+rng.IntN(2))
			for _, p := range []effort.Plan{effort.QuickPlan, effort.BankPlan, oneRound} {
				subject.CheckDecodes(t, e.encode(nil, tile, p), tile)
			}
		}
	}
}

func TestWordsOutgrowTheSample(t *testing.T) {
	// Noise only in the lines that the quick plan does not count.
	rng, tile := rand.New(rand.NewPCG(3, 4)), raster.NewPlane(256, 300, 2)
	for y := range tile.Height {
		for x := range tile.Width {
			if line := y + x/kernel.MinSteps; line%effort.QuickPlan.CountedLines == 1 {
				tile.Set(x, y, rng.Uint64())
			}
		}
	}
	subject.CheckDecodes(t, new(encoder).encode(nil, tile, effort.QuickPlan), tile)
}

func TestMoreEffortIsSmaller(t *testing.T) {
	tile := tiletest.Photo(400, 300, 1)
	one, two, three := len(Encode(nil, tile, 1)), len(Encode(nil, tile, 2)), len(Encode(nil, tile, 3))
	if one <= two || two <= three {
		t.Errorf("efforts 1 to 3 take %d, %d and %d bytes", one, two, three)
	}
}

func TestFlatAreasCostFarLessThanABitAPixel(t *testing.T) {
	tile := raster.NewPlane(1000, 1000, 2)
	tile.Set(500, 500, 4000)
	for effort := 1; effort <= 2; effort++ {
		if size := len(Encode(nil, tile, effort)); size > 2000 {
			t.Errorf("effort %d: %d bytes", effort, size)
		}
	}
}

func TestGradientsAreNearlyFree(t *testing.T) {
	tile := raster.NewPlane(600, 600, 2)
	for y := range tile.Height {
		for x := range tile.Width {
			tile.Set(x, y, uint64(31*x+47*y))
		}
	}
	if size := len(Encode(nil, tile, 2)); size > 600*600/8/10 {
		t.Errorf("%d bytes", size)
	}
}

func TestMostlyFlatTilesAreMappedToo(t *testing.T) {
	tile, detail := raster.NewPlane(800, 800, 1), tiletest.Terraces(800, 100, 1)
	copy(tile.Pix, detail.Pix)
	for effort := 1; effort <= 2; effort++ {
		adjacent, scattered := len(Encode(nil, tile, effort)), len(Encode(nil, tiletest.Scatter(tile), effort))
		if scattered > adjacent+adjacent/50 {
			t.Errorf("effort %d: %d bytes with scattered levels, %d with adjacent ones", effort, scattered, adjacent)
		}
	}
}

// slanted is noise in which every sample repeats the one dx to the right and dy above.
func slanted(dx, dy int) raster.Plane {
	rng, tile := rand.New(rand.NewPCG(5, 6)), raster.NewPlane(320, 200, 1)
	for y := range tile.Height {
		for x := range tile.Width {
			if tile.Set(x, y, rng.Uint64()); y >= dy && x+dx < tile.Width {
				tile.Set(x, y, tile.At(x+dx, y-dy))
			}
		}
	}
	return tile
}

func TestFitFindsAFarPredictor(t *testing.T) {
	tile := slanted(1, 2)
	if bank, fitted := len(Encode(nil, tile, 2)), len(Encode(nil, tile, 3)); fitted > bank/4 {
		t.Errorf("%d bytes fitted, %d with the bank", fitted, bank)
	}
}

func TestDescribeAccountsForEveryPixelAndBlock(t *testing.T) {
	tile := tiletest.Scatter(tiletest.Terraces(300, 100, 2))
	payload := Encode(nil, tile, 2)
	s, err := Describe(raster.Plane{Width: 300, Height: 100, BytesPerSample: 2}, payload)
	if err != nil {
		t.Fatal(err)
	}
	pixels, blocks := 0, 0
	for _, c := range s.Contexts {
		pixels += c.Pixels
	}
	for _, p := range s.Predictors {
		blocks += p.Blocks
	}
	// 30 strips of 10 steps, and 129 lines in bands of 12.
	if pixels != 300*100 || blocks != 30*11 || s.Levels == 0 || s.TableBytes <= 0 || s.TableBytes >= len(payload) {
		t.Errorf("%d pixels, %d blocks, %d levels, %d of %d bytes in tables", pixels, blocks, s.Levels, s.TableBytes, len(payload))
	}
}

func TestDamagedTileShowsNothingOfTheLast(t *testing.T) {
	tile := tiletest.Scatter(tiletest.Terraces(90, 40, 2))
	payload := Encode(nil, tile, 2)
	other := tiletest.Scatter(tiletest.Photo(300, 300, 2))
	otherPayload := Encode(nil, other, 2)
	for i := 0; i < len(payload); i += 3 {
		damaged := bytes.Clone(payload)
		damaged[i] ^= 0x11
		first, second := raster.NewPlane(90, 40, 2), raster.NewPlane(90, 40, 2)
		firstErr := Decode(first, damaged)
		subject.CheckDecodes(t, otherPayload, other)
		if err := Decode(second, damaged); (err == nil) != (firstErr == nil) || !bytes.Equal(first.Pix, second.Pix) {
			t.Fatalf("byte %d: the result depends on the tile before", i)
		}
	}
}

func TestTrainLearnsFromItsTiles(t *testing.T) {
	bank := Train([]raster.Plane{slanted(1, 1)}, 2, 6)
	const northEast = 2
	if len(bank) != 1 || bank[0][northEast] != weightOne {
		t.Errorf("weights %v", bank)
	}
}

func TestCodesAreCompleteWhateverTheCounts(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 2000 {
		var counts tokenCounts
		for range 1 + rng.IntN(len(counts)) {
			counts[rng.IntN(len(counts)>>rng.IntN(3))] = 1 + uint32(rng.IntN(1<<15))>>rng.IntN(16)
		}
		var c code
		if c.build(&counts, escapes{}); !c.complete() {
			t.Fatalf("counts %v give %v", counts, c.words[:c.size])
		}
		var entries tokenEntries
		var table [1 << kernel.CodeBits]kernel.Entry
		values, runs := counts.used()
		c.fillEncodeTable(entries[:], 1, values, runs)
		c.fillDecodeTable(&table)
		for token, count := range counts[:firstRunSymbol] {
			base, rawBits := kernel.TokenRange(token)
			value := uint16(base + rng.Uint32N(1<<rawBits))
			if bits := entries[token].Bits(value); count > 0 && table[bits%(1<<kernel.CodeBits)].Value(bits) != value {
				t.Fatalf("counts %v: %d does not come back", counts, value)
			}
		}
	}
}
