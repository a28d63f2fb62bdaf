package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

var once = timer{runs: 1}

func noise(bytesPerSample, bits int) raster.Plane {
	rng := rand.New(rand.NewPCG(1, 2))
	p := raster.NewPlane(37, 23, bytesPerSample)
	for i := range p.Width * p.Height {
		p.Set(i%p.Width, i/p.Width, rng.Uint64N(1<<bits))
	}
	return p
}

func TestEveryCodecRoundTrips(t *testing.T) {
	for _, depth := range [][2]int{{1, 1}, {1, 8}, {2, 5}, {2, 12}, {2, 16}} {
		p := newPicture(noise(depth[0], depth[1]))
		if p.bits != depth[1] {
			t.Errorf("found %d bits, want %d", p.bits, depth[1])
		}
		results, err := measureAll(allCodecs(), p, once)
		if err != nil {
			t.Errorf("%d bits in %d bytes: %v", depth[1], depth[0], err)
		}
		for _, c := range allCodecs() {
			if _, took := results[c.name]; took != (c.layout != packedBits || depth[1] == 1) {
				t.Errorf("%s, %d bits: measured is %v", c.name, depth[1], took)
			}
		}
	}
}

func TestBilevelPagesFormAClass(t *testing.T) {
	page, photo := newPicture(noise(1, 1)), newPicture(noise(1, 2))
	got := []string{classOf("scans/a.tif", page), classOf("screen/a.png", page), classOf("scans/b.png", photo), classOf("c.png", photo)}
	if want := []string{"bilevel", "screen", "scans", "top level"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSignedSamplesStartAtZero(t *testing.T) {
	plane := raster.Plane{Width: 3, Height: 1, BytesPerSample: 2, Stride: 6, Pix: []byte{0xFF, 0xFE, 0, 0, 1, 0}}
	if startAtZero(plane); !bytes.Equal(plane.Pix, []byte{0, 0, 0, 2, 1, 2}) {
		t.Errorf("−2, 0 and 256 became %x", plane.Pix)
	}
}

func TestLossIsCaught(t *testing.T) {
	lossy := imghuffCodec(1)
	lossy.decode = func(data []byte, s shape) ([]byte, error) {
		samples, err := decodeImghuff(data, s)
		samples[len(samples)-1]++
		return samples, err
	}
	if _, err := measureAll([]codec{lossy}, newPicture(noise(1, 8)), once); !errors.Is(err, errMismatch) {
		t.Errorf("got %v", err)
	}
}

func TestSelectCodecs(t *testing.T) {
	some := func() []codec { return []codec{{name: "jxl-1"}, {name: "jxl-3"}, {name: baseline}, {name: "png"}} }
	got, err := selectCodecs(some(), "jxl")
	if want := []string{"jxl-1", "jxl-3", baseline}; err != nil || !slices.Equal(codecNames(got), want) {
		t.Errorf("got %v, %v", codecNames(got), err)
	}
	if _, err := selectCodecs(some(), "png,webp"); err == nil {
		t.Error("an unknown codec was accepted")
	}
}

func madeUpReport() report {
	row := func(class string, bytes int, took time.Duration) imageResults {
		return imageResults{"picture", class, 1e6, map[string]result{
			"imghuff-2": {bytes, took, took / 2},
			baseline:    {1000, time.Second / 10, time.Second / 10},
		}}
	}
	page := row("bilevel", 300, time.Second)
	page.byCodec["jbig"] = result{250, time.Second, time.Second}
	return report{[]string{"imghuff-2", baseline, "jbig"}, []imageResults{
		page,
		row("scans", 500, time.Second/20),
		row("x|\x1b", 2000, time.Second/80),
		row("screen", 100, time.Second),
	}}
}

func TestTables(t *testing.T) {
	var out strings.Builder
	madeUpReport().writeClasses(&out)
	for _, want := range []string{
		"| scans | 0.500 | 1.000 | |\n| x\\|� | 2.000 | 1.000 | |\n| continuous tone | 1.000 | 1.000 | |\n| bilevel | 0.300 | 1.000 | 0.250 |",
		"| continuous tone | 4.0 | 10.0 MP/s |",
		"| continuous tone | 8.0 | 10.0 MP/s |",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestPlot(t *testing.T) {
	file := filepath.Join(t.TempDir(), "plot.svg")
	if err := writePlot(file, madeUpReport()); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(file)
	var svg struct {
		Dots []struct{} `xml:"g>circle"`
	}
	if err := xml.Unmarshal(data, &svg); err != nil || len(svg.Dots) != 4 {
		t.Errorf("%d dots, error %v", len(svg.Dots), err)
	}
}

func TestFolderSkipsOtherFiles(t *testing.T) {
	var gray bytes.Buffer
	if err := png.Encode(&gray, image.NewGray(image.Rect(0, 0, 5, 4))); err != nil {
		t.Fatal(err)
	}
	c := config{folder: t.TempDir(), match: regexp.MustCompile(""), timer: once}
	for name, data := range map[string][]byte{"a.png": gray.Bytes(), "notes.txt": []byte("not an image")} {
		if err := os.WriteFile(filepath.Join(c.folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var messages strings.Builder
	got, err := measureFolder(c, []codec{imghuffCodec(1)}, &messages)
	if err != nil || len(got) != 1 || got[0].pixels != 20 || !strings.Contains(messages.String(), "notes.txt") {
		t.Errorf("got %v, error %v, messages %q", got, err, &messages)
	}
}
