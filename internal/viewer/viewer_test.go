package viewer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/testenv"
	"github.com/imghuff/imghuff/internal/window"
)

// A script stands in for the page's.
type script struct {
	*testing.T
	session Session
	file    *File
	output  bytes.Buffer
	read    int
}

type countingReader struct {
	io.ReaderAt
	read *int
}

func (r countingReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.ReaderAt.ReadAt(p, offset)
	*r.read += n
	return n, err
}

func scriptFor(t *testing.T, name string, content []byte) *script {
	s := &script{T: t}
	s.file = &File{name, int64(len(content)), countingReader{bytes.NewReader(content), &s.read}}
	return s
}

func (s *script) try(format string, args ...any) ([]byte, error) {
	s.output.Reset()
	return s.session.Answer(Call{fmt.Appendf(nil, format, args...), s.file, &s.output, func(float64) {}})
}

func ask[Reply any](s *script, format string, args ...any) (reply Reply) {
	s.Helper()
	data, err := s.try(format, args...)
	if err == nil {
		err = json.Unmarshal(data, &reply)
	}
	if err != nil {
		s.Fatalf("%s: %v", fmt.Sprintf(format, args...), err)
	}
	return reply
}

// painted returns a whole page in its first window.
func (s *script) painted(page, step int) []byte {
	s.Helper()
	d := ask[description](s, `{"op":"page","page":%d}`, page)
	ask[painted](s, `{"op":"paint","page":%d,"region":{"width":%d,"height":%d,"step":%d},"window":{"low":%v,"high":%v}}`,
		page, d.Width, d.Height, step, d.Window.Low, d.Window.High)
	return s.output.Bytes()
}

// filled gives a page samples, pixel by pixel. It is one row unless it has a width.
func filled(p raster.Page, samples ...uint64) *raster.Page {
	pixels := len(samples) / p.PlaneCount()
	if p.Width == 0 {
		p.Width = pixels
	}
	p.Height = pixels / p.Width
	if err := p.Allocate(0); err != nil {
		panic(err)
	}
	for i, sample := range samples {
		at := i / len(p.Planes)
		p.Planes[i%len(p.Planes)].Set(at%p.Width, at/p.Width, sample)
	}
	return &p
}

func stored(t *testing.T, pages ...*raster.Page) []byte {
	t.Helper()
	var file bytes.Buffer
	w, err := imagecodec.NewWriter(&file, nil)
	for _, page := range pages {
		err = errors.Join(err, w.WritePage(page))
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestEveryKindOfSampleIsPaintedAndWorded(t *testing.T) {
	float := func(v float64) uint64 { return uint64(math.Float32bits(float32(v))) }
	palette := []color.NRGBA64{{R: 0xffff, A: 0xffff}, {B: 0xffff}}
	alpha, premultiplied := []raster.Extra{raster.Alpha}, []raster.Extra{raster.Premultiplied}
	for name, c := range map[string]struct {
		page   *raster.Page
		step   int
		pixels []byte
		first  string
	}{
		"maxval":        {filled(raster.Page{Bits: 4, MaxValue: 10}, 2, 10), 1, []byte{51, 51, 51, 255, 255, 255, 255, 255}, "2"},
		"white is zero": {filled(raster.Page{Bits: 1, Model: raster.WhiteIsZero}, 0, 1), 1, []byte{255, 255, 255, 255, 0, 0, 0, 255}, "0"},
		"from afar":     {filled(raster.Page{Bits: 1, Width: 3}, 1, 0, 1, 0, 0, 1), 2, []byte{64, 64, 64, 255, 255, 255, 255, 255}, "1"},
		"palette":       {filled(raster.Page{Bits: 1, Model: raster.Indexed, Palette: palette}, 0, 1), 1, []byte{255, 0, 0, 255, 0, 0, 0, 0}, "index 0: RGB 255, 0, 0"},
		"hidden colour": {filled(raster.Page{Bits: 1, Model: raster.Indexed, Palette: palette}, 0, 1), 2, []byte{255, 0, 0, 128}, "index 0: RGB 255, 0, 0"},
		"alpha":         {filled(raster.Page{Bits: 8, Extras: alpha}, 100, 51), 1, []byte{100, 100, 100, 51}, "100, 51"},
		"premultiplied": {filled(raster.Page{Bits: 8, Extras: premultiplied}, 20, 51), 1, []byte{100, 100, 100, 51}, "20, 51"},
		"key": {filled(raster.Page{Bits: 8, Model: raster.RGB, TransparentKey: []uint16{1, 2, 3}}, 1, 2, 4, 1, 2, 3), 1,
			[]byte{1, 2, 4, 255, 0, 0, 0, 0}, "RGB 1, 2, 4"},
		"64 bits": {filled(raster.Page{Bits: 64, Type: raster.Signed}, 1<<63+1, 0), 1, []byte{0, 0, 0, 255, 255, 255, 255, 255}, "-9223372036854775807"},
		"floats": {filled(raster.Page{Bits: 32, Type: raster.Float}, float(0.1), float(math.NaN()), float(math.Inf(1)), float(-1)), 1,
			[]byte{255, 255, 255, 255, 0, 0, 0, 255, 255, 255, 255, 255, 0, 0, 0, 255}, "0.1"},
		"only NaN": {filled(raster.Page{Bits: 32, Type: raster.Float}, float(math.NaN())), 1, []byte{0, 0, 0, 255}, "NaN"},
	} {
		t.Run(name, func(t *testing.T) {
			s := scriptFor(t, "a.hfi", stored(t, c.page))
			if got := s.painted(1, c.step); !bytes.Equal(got, c.pixels) {
				t.Errorf("painted %v, want %v", got, c.pixels)
			}
			if got := ask[string](s, `{"op":"value","page":1}`); got != c.first {
				t.Errorf("the first value is %q, want %q", got, c.first)
			}
			if all := ask[levels](s, `{"op":"extremes","page":1}`); all.Low >= all.High {
				t.Errorf("the extremes are %v", all)
			}
			ask[analysed](s, `{"op":"analyse","page":1}`)
			ask[pointed](s, `{"op":"point","page":1}`)
		})
	}
}

func noise(random *rand.Rand, width, height, levels int) *raster.Page {
	samples := make([]uint64, width*height)
	for i := range samples {
		samples[i] = uint64(min(random.IntN(levels), random.IntN(levels)))
	}
	return filled(raster.Page{Bits: 8, Width: width}, samples...)
}

func TestStackIsReadByPage(t *testing.T) {
	random, pages := rand.New(rand.NewPCG(1, 1)), make([]*raster.Page, 24)
	for i := range pages {
		pages[i] = noise(random, 600, 600, 256)
	}
	s := scriptFor(t, "stack.hfi", stored(t, pages...))
	if o := ask[opened](s, `{"op":"open"}`); o.Pages != len(pages) {
		t.Errorf("opened %+v", o)
	}
	if got := s.painted(20, 1); got[4*601] != pages[19].Planes[0].Pix[601] || s.read > int(s.file.Size)/4 {
		t.Errorf("page 20 shows %d, after reading %d of %d bytes", got[4*601], s.read, s.file.Size)
	}
}

func TestPagesBeforeDamageAreShown(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	file := stored(t, noise(random, 600, 600, 9), noise(random, 600, 601, 9), noise(random, 600, 602, 9))
	s := scriptFor(t, "cut.hfi", file[:len(file)*5/6])
	ask[opened](s, `{"op":"open"}`)
	if d := ask[description](s, `{"op":"page","page":2}`); d.Height != 601 {
		t.Errorf("page 2 is %+v", d)
	}
	if _, err := s.try(`{"op":"page","page":3}`); err == nil || !strings.HasPrefix(err.Error(), "cut.hfi: ") {
		t.Errorf("page 3 gave %v", err)
	}
	if c := ask[counted](s, `{"op":"count"}`); c.Pages != 2 || len(c.Warnings) != 1 {
		t.Errorf("counted %+v", c)
	}
}

func TestFileKeptAsItIsShowsItsPixels(t *testing.T) {
	var photo, hfi bytes.Buffer
	if err := jpeg.Encode(&photo, image.NewGray(image.Rect(0, 0, 8, 8)), nil); err != nil {
		t.Fatal(err)
	}
	if err := new(convert.Task).Encode(&hfi, convert.InputAt(bytes.NewReader(photo.Bytes()), int64(photo.Len())), convert.Encoding{Exact: true, Name: "a.jpg"}); err != nil {
		t.Fatal(err)
	}
	s := scriptFor(t, "a.hfi", hfi.Bytes())
	if got := s.painted(1, 8); !bytes.Equal(got, []byte{0, 0, 0, 255}) {
		t.Errorf("painted %v", got)
	}
	if got := ask[saved](s, `{"op":"decode"}`); got.Name != "a.jpg" || !bytes.Equal(s.output.Bytes(), photo.Bytes()) {
		t.Errorf("saved %+v", got)
	}
}

// The rows that all pixels point at must add up to the counts of the tables.
func TestPointingAgreesWithTheTables(t *testing.T) {
	const width, height = 9, 7
	s := scriptFor(t, "a.hfi", stored(t, noise(rand.New(rand.NewPCG(3, 3)), width, height, 4)))
	for _, coding := range []string{
		`{}`, `{"order":2}`, `{"predictor":"med","order":1}`, `{"coder":"adaptive","order":2}`, `{"coder":"extended","block":2}`,
		`{"coder":"shannon-fano"}`, `{"coder":"tunstall","bits":4}`, `{"coder":"golomb","predictor":"left"}`,
	} {
		hits, want := map[string]int{}, map[string]int{}
		for at := range width * height {
			p := ask[pointed](s, `{"op":"point","page":1,"coding":%s,"x":%d,"y":%d,"context":"none"}`, coding, at%width, at/width)
			if p.Row == nil {
				continue
			}
			if !slices.ContainsFunc(p.Table.Blocks[1].Rows, func(row []string) bool { return slices.Equal(row, p.Row) }) {
				t.Fatalf("%s: %q is not in %v", coding, p.Row, p.Table)
			}
			key, count := p.Table.Context+"/"+p.Row[0], 0
			if _, err := fmt.Sscan(p.Row[1], &count); err != nil {
				t.Fatal(err)
			}
			hits[key]++
			pixel := s.session.document.lesson.PixelAt(at%width, at/width)
			want[key] = count * len(pixel.Table.Word(pixel.Row))
			if at == width*height-1 && strings.Contains(coding, "tunstall") {
				want[key] = hits[key] // the last word is padded
			}
		}
		if len(hits) < 4 || fmt.Sprint(hits) != fmt.Sprint(want) {
			t.Errorf("%s: pixels point at\n%v, and the tables count\n%v", coding, hits, want)
		}
	}
}

func TestWrongRequestsAreErrors(t *testing.T) {
	s := scriptFor(t, "a.hfi", stored(t, filled(raster.Page{Bits: 8}, 1, 2)))
	for _, request := range []string{
		`{`, `{"op":"none"}`, `{"op":"page","page":2}`, `{"op":"value","page":1,"x":2}`, `{"op":"point","page":1,"y":-1}`,
		`{"op":"paint","page":1,"region":{"width":3,"height":1,"step":1}}`, `{"op":"analyse","page":1,"coding":{"order":99}}`,
		`{"op":"analyse","page":1,"coding":{"coder":"none"}}`, `{"op":"solve","exercise":{"arity":2}}`,
	} {
		if reply, err := s.try("%s", request); err == nil {
			t.Errorf("%s gave %s", request, reply)
		}
	}
}

// Where a file has no transparency, the canvas must show what decode --window writes.
func TestSharedFilesLookAsTheCommandShowsThem(t *testing.T) {
	if testing.Short() {
		t.Skip("reads some hundred files")
	}
	formats, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "formats"), "*"))
	originals, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "originals"), "*", "*"))
	compared := 0
	for _, path := range append(formats, originals...) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s := scriptFor(t, filepath.Base(path), content)
		pages, err := convert.Pages(convert.InputAt(s.file.Data, s.file.Size), imagecodec.ReadOptions{}, nil)
		if err != nil {
			continue
		}
		page, err := pages.ReadPage()
		if err != nil || page.Width*page.Height > 1<<20 {
			continue
		}
		want, err := window.Range(ask[description](s, `{"op":"page","page":1}`).Window).Apply(page)
		if err != nil {
			t.Fatal(err)
		}
		got := s.painted(1, 1)
		for i := range len(got) {
			if c := i % 4; c < 3 && got[i|3] == 255 && got[i] != want.Planes[c%want.ColourPlanes()].Pix[i/4] {
				t.Fatalf("%s differs at pixel %d", path, i/4)
			}
		}
		compared++
	}
	if compared < 300 {
		t.Errorf("only %d files were compared", compared)
	}
}
