package specdecoder

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/internal/scenes"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A painter gives a sample; top is the largest that the page's depth holds.
type painter func(random *rand.Rand, x, y, top int) int

func waves(x, y, top int) int {
	return int(float64(top) * (0.5 + 0.2*math.Sin(float64(x)/9) + 0.2*math.Cos(float64(x+2*y)/13)))
}

var painters = map[string]painter{
	"flat":   func(_ *rand.Rand, _, _, top int) int { return top / 3 },
	"noise":  func(r *rand.Rand, _, _, top int) int { return r.IntN(top + 1) },
	"photo":  func(r *rand.Rand, x, y, top int) int { return waves(x, y, top) + r.IntN(2+top>>6*(x/40%3)) },
	"combed": func(r *rand.Rand, x, y, top int) int { return (waves(x, y, 80) + r.IntN(3)) * (top / 85) },
	"specks": func(r *rand.Rand, x, y, top int) int { return x/2 + y + iverson(r.IntN(90) == 0)*r.IntN(top/2) },
	"blots":  func(r *rand.Rand, x, y, top int) int { return top * iverson(waves(x, y, 200)+r.IntN(3) > 100) },
	"screen": func(_ *rand.Rand, x, y, top int) int {
		glyph := (x/7*31 + y/9*17) * (x/7 + 3) % 11
		return iverson(y%9 < 6 && x%7 < 5) * ((glyph + 2) * (x%7 + 1) * (y%9 + 3) % 7) * (top / 7)
	},
}

func paint(random *rand.Rand, p painter, bits int) (*raster.Page, error) {
	page := &raster.Page{Width: 1 + random.IntN(400), Height: 1 + random.IntN(120), Bits: bits}
	if err := page.Allocate(0); err != nil {
		return nil, err
	}
	for y := range page.Height {
		for x := range page.Width {
			page.Planes[0].Set(x, y, uint64(p(random, x, y, 1<<bits-1)))
		}
	}
	return page, nil
}

func encode(page *raster.Page, effort int) ([]byte, error) {
	var file bytes.Buffer
	w, err := imagecodec.NewWriter(&file, &imagecodec.Options{Effort: effort})
	if err != nil {
		return nil, err
	}
	if err := w.WritePage(page); err != nil {
		return nil, err
	}
	err = w.Close()
	return file.Bytes(), err
}

// The golden files stay as they are while the encoder may change. This test
// holds the page to what the encoder writes now.
func TestFreshlyEncodedPictures(t *testing.T) {
	for name, p := range painters {
		for _, bits := range []int{8, 12, 16} {
			for effort := 1; effort <= 3; effort++ {
				t.Run(fmt.Sprintf("%s/%d bits/effort %d", name, bits, effort), func(t *testing.T) {
					seed := rand.NewPCG(uint64(crc(0, []byte(name))), uint64(4*bits+effort))
					checkFreshPicture(t, rand.New(seed), p, bits, effort)
				})
			}
		}
	}
}

func checkFreshPicture(t *testing.T, random *rand.Rand, p painter, bits, effort int) {
	want, err := paint(random, p, bits)
	if err != nil {
		t.Fatal(err)
	}
	checkFreshPage(t, want, effort)
}

func TestFreshlyEncodedScenes(t *testing.T) {
	for i, scene := range scenes.All {
		t.Run(scene.Name, func(t *testing.T) {
			checkFreshPage(t, scene.Page(101+i, 67, scenes.Storages[i%len(scenes.Storages)], 1), 2)
			checkFreshPage(t, scene.Page(1+i%5, 300, scenes.Storages[i%2], 2), 2)
		})
	}
}

func checkFreshPage(t *testing.T, want *raster.Page, effort int) {
	file, err := encode(want, effort)
	if err != nil {
		t.Fatal(err)
	}
	pages, err := decodeFile(file)
	if err != nil {
		t.Fatal(err)
	}
	if len(pages) != 1 || !bytes.Equal(pages[0].pixelBytes(), want.Planes[0].Pix) {
		t.Errorf("a picture of %d×%d came back changed", want.Width, want.Height)
	}
}
