package imagecodec_test

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/internal/scenes"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// checkedSize returns the size of a page's file, which must give the page back.
func checkedSize(t *testing.T, p *raster.Page, o imagecodec.Options) float64 {
	t.Helper()
	var file bytes.Buffer
	w, err := imagecodec.NewWriter(&file, &o)
	if err != nil || w.WritePage(p) != nil || w.Close() != nil {
		t.Fatalf("%+v: cannot write the page", o)
	}
	r, err := imagecodec.NewReader(bytes.NewReader(file.Bytes()), nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := remainingPages(t, r); !bytes.Equal(got[0].Planes[0].Pix, p.Planes[0].Pix) {
		t.Fatalf("%+v: the page came back changed", o)
	}
	return float64(file.Len())
}

// deflateTIFFSize returns about the size of a TIFF file of the page in one Deflate strip.
func deflateTIFFSize(t *testing.T, p *raster.Page) float64 {
	const directory = 150
	var strip bytes.Buffer
	w := zlib.NewWriter(&strip)
	if _, err := w.Write(p.Planes[0].Pix); err != nil || w.Close() != nil {
		t.Fatal("cannot deflate the page")
	}
	return float64(strip.Len() + directory)
}

func checkNoCliff(t *testing.T, p *raster.Page) {
	const slack = 40 // bytes
	var sizes [4]float64
	for effort := 1; effort <= 3; effort++ {
		sizes[effort] = checkedSize(t, p, imagecodec.Options{Effort: effort})
	}
	deflated := deflateTIFFSize(t, p)
	others := min(checkedSize(t, p, imagecodec.Options{Coder: imagecodec.Huffman}), deflated, sizes[1], sizes[2])
	if sizes[1] > deflated || sizes[2] > 1.1*min(others, sizes[3])+slack || sizes[3] > 1.03*others+slack {
		t.Errorf("efforts take %v bytes, Deflate %v and the best but effort 3 %v", sizes[1:], deflated, others)
	}
}

// Each scene meets the sample types in another order, so that together they cover all types at all sizes.
func TestNoContentFallsOffACliff(t *testing.T) {
	shapes := [][2]int{{330, 250}, {128, 128}, {40, 32}, {5, 900}, {1500, 2}}
	for i, scene := range scenes.All {
		for j, shape := range shapes {
			if testing.Short() && j != 1 && j != 2 {
				continue
			}
			storage := scenes.Storages[(i+j)%len(scenes.Storages)]
			t.Run(fmt.Sprintf("%s/%s/%dx%d", scene.Name, storage.Name, shape[0], shape[1]), func(t *testing.T) {
				t.Parallel()
				checkNoCliff(t, scene.Page(shape[0], shape[1], storage, uint64(j)))
			})
		}
	}
}

// Another type may cost as much as listing the levels in it.
func TestSampleTypeCostsLittle(t *testing.T) {
	const slack = 80
	for i, scene := range scenes.All {
		storage := scenes.Storages[2+i%(len(scenes.Storages)-2)]
		narrow, levels := scene.Page(160, 120, scenes.Storages[1], 1), map[uint64]bool{}
		for i := range 160 * 120 {
			levels[narrow.Planes[0].At(i%160, i/160)] = true
		}
		want := checkedSize(t, narrow, imagecodec.Options{})
		if got := checkedSize(t, scene.Page(160, 120, storage, 1), imagecodec.Options{}); got > 1.1*want+float64(len(levels)*storage.Bits/8)+slack {
			t.Errorf("%s takes %v bytes as %s and %v in 16 bits", scene.Name, got, storage.Name, want)
		}
	}
}

func TestRanksOfMoreThan16Bits(t *testing.T) {
	const levels, rankBits = 100_000, 17
	rng := rand.New(rand.NewPCG(1, 1))
	p := &raster.Page{Width: 700, Height: 500, Bits: 64, Planes: []raster.Plane{raster.NewPlane(700, 500, 8)}}
	for i := range 700 * 500 {
		p.Planes[0].Set(i%700, i/700, rng.Uint64N(levels)*0x123456789AB)
	}
	if size := checkedSize(t, p, imagecodec.Options{}); size > 700*500*(rankBits+1)/8 {
		t.Errorf("%v bytes", size)
	}
}
