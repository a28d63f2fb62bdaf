package report

import (
	"encoding/json"
	"image"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/drawing"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/testenv"
)

var everyCoder = []imagecodec.Options{
	{Effort: 2},
	{Coder: imagecodec.Huffman},
	{Coder: imagecodec.Huffman, Order: 3, Predictor: imagecodec.MED},
	{Coder: imagecodec.Adaptive, Order: 1},
	{Coder: imagecodec.Extended, Block: 4},
	{Coder: imagecodec.ShannonFano, Predictor: imagecodec.Left},
	{Coder: imagecodec.Tunstall},
	{Coder: imagecodec.Golomb, GolombM: 100},
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func pictureOf(t *testing.T, m image.Image) *study.Picture {
	t.Helper()
	p, err := study.NewPicture(raster.FromImage(m), study.Origin{Page: 1, Pages: 1})
	must(t, err)
	return p
}

func noisyRamp16() image.Image {
	m, random := image.NewGray16(image.Rect(0, 0, 96, 64)), rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(m.Pix); i += 2 {
		m.Pix[i], m.Pix[i+1] = byte(i%m.Stride), byte(random.IntN(256))
	}
	return m
}

func checkFits(t *testing.T, text string, width int) {
	t.Helper()
	const twoScreens = 84
	lines := strings.Split(text, "\n")
	for _, line := range lines {
		if columns(line) > width {
			t.Errorf("wider than %d columns: %q", width, line)
		}
	}
	if width >= 80 && len(lines) > twoScreens {
		t.Errorf("%d lines:\n%s", len(lines), text)
	}
}

func TestDefaultViewsFitTheTerminal(t *testing.T) {
	picture := pictureOf(t, noisyRamp16())
	for _, o := range everyCoder {
		a, err := study.Analyse(picture, o, 2)
		must(t, err)
		for _, width := range []int{60, 80, 120} {
			var text strings.Builder
			must(t, WriteText(&text, "a.tif", a, false, Style{Width: width}))
			checkFits(t, text.String(), width)
		}
	}
	c, err := study.Compare(picture, func(int, int) {})
	must(t, err)
	for _, width := range []int{60, 80} {
		var text strings.Builder
		must(t, WriteComparison(&text, "a.tif", c, Style{Width: width}))
		checkFits(t, text.String(), width)
	}
}

func TestOneValueGivesOrdinaryNumbers(t *testing.T) {
	odd := regexp.MustCompile(`NaN|Inf|-0\b|%!`)
	for _, side := range []int{1, 9} {
		picture := pictureOf(t, image.NewGray(image.Rect(0, 0, side, side)))
		for _, o := range everyCoder {
			a, err := study.Analyse(picture, o, 2)
			must(t, err)
			var out strings.Builder
			must(t, WriteText(&out, "a.png", a, true, Style{Width: 80}))
			must(t, WriteCSV(&out, a))
			must(t, json.NewEncoder(&out).Encode(NewDocument(a, false)))
			if odd.MatchString(out.String()) {
				t.Errorf("%s:\n%s", a.Flags(), out.String())
			}
			plot, err := NewPlot("a.png", a)
			must(t, err)
			must(t, drawing.WritePlotSVG(io.Discard, plot))
		}
	}
}

func TestFloatsAreBinnedInEveryForm(t *testing.T) {
	plane := raster.NewPlane(4, 1, 4)
	for x, value := range []float64{0.1, 0.25, math.NaN(), math.Inf(-1)} {
		plane.Set(x, 0, uint64(math.Float32bits(float32(value))))
	}
	page := &raster.Page{Width: 4, Height: 1, Type: raster.Float, Bits: 32, Planes: []raster.Plane{plane}}
	a, err := study.AnalysePage(page, study.Origin{}, study.View{})
	must(t, err)
	var out strings.Builder
	must(t, WriteText(&out, "a.tif", a, true, Style{Width: 80}))
	must(t, WriteCSV(&out, a))
	must(t, WriteJSON(&out, a, true))
	plot, err := NewPlot("a.tif", a)
	must(t, err)
	must(t, drawing.WritePlotSVG(&out, plot))
	for _, want := range []string{
		"4 values from 0.1 to 0.25", "0.25 to 0.26  1  25.0%", "\n0.1,0.101,1,0.25\n", "\nNaN,NaN,1,0.25\n",
		`"nan":1,"negative_infinity":1,"positive_infinity":0`, `"average_length":null`, ">NaN: 1 pixel<",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in the reports", want)
		}
	}
}

func jsonNames(t reflect.Type) (names []string) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || name == "-" {
			continue
		}
		if !field.Anonymous {
			names = append(names, name)
		}
		names = append(names, jsonNames(field.Type)...)
	}
	return names
}

func TestEveryJSONFieldIsDocumented(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "hist.md"))
	must(t, err)
	more, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "code.md"))
	must(t, err)
	manual = append(manual, more...)
	for _, name := range append(jsonNames(reflect.TypeFor[Document]()), jsonNames(reflect.TypeFor[study.Comparison]())...) {
		if name == "" || !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("docs/hist.md and code.md lack the field %q", name)
		}
	}
}
