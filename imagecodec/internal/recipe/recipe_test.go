package recipe

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func noise(seed uint64, n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data)
	return data
}

func noisePage(seed uint64, width, height int) *raster.Page {
	return &raster.Page{Width: width, Height: height, Bits: 8,
		Planes: []raster.Plane{{Width: width, Height: height, BytesPerSample: 1, Stride: width, Pix: noise(seed, width*height)}}}
}

func rows(p *raster.Page, offset, top, bottom int, stages ...rebuild.Stage) locate.Place {
	s := locate.Samples{Rect: image.Rect(0, top, p.Width, bottom), Layout: locate.Layout{Fields: locate.Interleaved(0, 1, 8)}}
	return locate.Place{Offset: int64(offset), Length: s.Size(), Stages: stages, Samples: []locate.Samples{s}}
}

type located struct {
	page   *raster.Page
	places []locate.Place
}

// roundTrip checks that the file comes back, and returns its recipe.
func roundTrip(t *testing.T, file []byte, scattered bool, pages ...located) (all []byte) {
	t.Helper()
	var out bytes.Buffer
	r, _ := NewRestorer(&out, int64(len(file)))
	defer r.Close()
	w := NewWriter(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), scattered, func(record []byte) error {
		all = append(all, record...)
		return r.Run(record)
	})
	defer w.Close()
	for _, p := range pages {
		if err := errors.Join(r.AddPage(p.page, func() {}), w.AddPage(p.page, p.places)); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(w.Finish(), r.Finish()); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(out.Bytes(), file) {
		t.Fatal("other bytes came back")
	}
	return all
}

func TestAThousandStripsAndTheirTableTakeAFewBytes(t *testing.T) {
	p := noisePage(1, 50, 1000)
	file, places := slices.Concat([]byte("head"), p.Planes[0].Pix), []locate.Place{}
	for y := range p.Height {
		places = append(places, rows(p, 4+50*y, y, y+1))
		file = binary.LittleEndian.AppendUint32(file, uint32(4+50*y))
	}
	if n := len(roundTrip(t, file, false, located{p, places})); n > 30 {
		t.Errorf("the recipe has %d bytes", n)
	}
}

func TestMetadataIsStoredOnce(t *testing.T) {
	p, text, numbers := noisePage(1, 8, 8), noise(2, 3<<20), noise(3, 800)
	p.Metadata = raster.Metadata{ICCProfile: noise(4, 500), Entries: []raster.Entry{
		{Name: "text", Data: text}, {Name: "doubles", Data: slices.Concat([]byte{0, 12}, numbers)}}}
	file := slices.Concat(p.Metadata.ICCProfile, p.Planes[0].Pix, swapped(numbers, 8), []byte{1}, text)
	if n := len(roundTrip(t, file, false, located{p, []locate.Place{rows(p, 500, 0, 8)}})); n > 40 {
		t.Errorf("the recipe has %d bytes", n)
	}
}

func TestPagesInReverseOrderAreNotStoredTwice(t *testing.T) {
	a, b := noisePage(1, 100, 100), noisePage(2, 100, 100)
	file := slices.Concat([]byte("head"), b.Planes[0].Pix, []byte("gap"), a.Planes[0].Pix, []byte("tail"))
	if n := len(roundTrip(t, file, true, located{a, []locate.Place{rows(a, 10007, 0, 100)}}, located{b, []locate.Place{rows(b, 4, 0, 100)}})); n > 60 {
		t.Errorf("the recipe has %d bytes", n)
	}
}

func TestAFewWrongBytesCostLittle(t *testing.T) {
	p := noisePage(1, 2000, 2000)
	file := slices.Clone(p.Planes[0].Pix)
	file[0], file[300000], file[len(file)-1] = ^file[0], ^file[300000], ^file[len(file)-1]
	if n := len(roundTrip(t, file, false, located{p, []locate.Place{rows(p, 0, 0, 2000)}})); n > 1000 {
		t.Errorf("the recipe has %d bytes", n)
	}
}

func TestPackedStripsAreRebuiltWithTheirTables(t *testing.T) {
	p := noisePage(1, 64, 100)
	var file, offsets []byte
	var places []locate.Place
	for y := range p.Height {
		place := rows(p, len(file), y, y+1, rebuild.Stage{Kind: rebuild.ReverseBits})
		places, offsets = append(places, place), binary.BigEndian.AppendUint32(offsets, uint32(len(file)))
		w, _ := rebuild.NewWriter(appender{&file}, rebuild.Step{Kind: rebuild.ReverseBits})
		_, _ = w.Write(p.Planes[0].Row(y))
		_ = w.Close()
		file = append(file, make([]byte, y%3)...)
	}
	all := roundTrip(t, append(file, offsets...), false, located{p, places})
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(all)
	if _ = z.Close(); packed.Len() > 100 {
		t.Errorf("the recipe compresses to %d bytes", packed.Len())
	}
}

type appender struct{ to *[]byte }

func (a appender) Write(p []byte) (int, error) {
	*a.to = append(*a.to, p...)
	return len(p), nil
}

func TestWrongPlacesLoseNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for round := range uint64(500) {
		file := noise(round, r.IntN(3000))
		var pages []located
		for range r.IntN(4) {
			p := located{page: noisePage(round, 1+r.IntN(40), 1+r.IntN(40))}
			for range r.IntN(5) {
				place := rows(p.page, r.IntN(3000)-10, r.IntN(3), r.IntN(50))
				place.Length += r.Int64N(20) - 10
				place.Samples[0].Fields[0].Plane = r.IntN(10) / 9
				for range r.IntN(3) {
					place.Stages = append(place.Stages, rebuild.Stage{Kind: rebuild.Kind(r.IntN(17)), Width: p.page.Width, Height: r.IntN(5), Bits: 8})
				}
				p.places = append(p.places, place)
			}
			pages = append(pages, p)
		}
		roundTrip(t, file, round%2 == 0, pages...)
	}
}

func TestLongFilesAndStacksSpanRecords(t *testing.T) {
	file, pages := noise(1, 5<<20), []located{}
	for i := range uint64(20) {
		p := noisePage(i, 1024, 1024)
		pages = append(pages, located{p, []locate.Place{rows(p, len(file), 0, 1024)}})
		file = append(file, p.Planes[0].Pix...)
	}
	file[6<<20] ^= 1
	if n := len(roundTrip(t, file, false, pages...)); n > 5<<20+1000 {
		t.Errorf("the recipe has %d bytes", n)
	}
}

func run(record []byte, length int64) error {
	r, err := NewRestorer(io.Discard, length)
	if err != nil {
		return err
	}
	defer r.Close()
	p := noisePage(1, 16, 16)
	p.Metadata.Entries = []raster.Entry{{Name: "a", Data: noise(2, 20)}}
	if err := errors.Join(r.AddPage(p, func() {}), r.Run(record)); err != nil {
		return err
	}
	return r.Finish()
}

var bytesLayout = appendLayout(nil, &locate.Layout{Fields: locate.Interleaved(0, 1, 8)})

var badRecipes = map[string][]byte{
	"no end":             {opLiteral, 1, 0},
	"wrong checksum":     {opLiteral, 1, 0, opEnd, 0, 0, 0, 0},
	"too short":          {opEnd, 0, 0, 0, 0},
	"too long":           {opLiteral, 2, 0, 0},
	"cut short":          {opLiteral, 9, 0},
	"no layout":          {opSamples, 0},
	"no page":            slices.Concat(bytesLayout, []byte{opNextPage, opSamples, 0}),
	"takes too much":     slices.Concat(bytesLayout, []byte{opOpenSamples, 0, opTake, 0x81, 2}),
	"no step":            {opEndStep},
	"deep steps":         bytes.Repeat([]byte{opBeginStep, byte(rebuild.ReverseBits), 0}, 9),
	"no such entry":      {opQuote, 0, 2, 0, 1},
	"no such form":       {opProgression, 9, 1, 0, 0},
	"moves past the end": {opMoveTo, 2},
	"leaves a hole":      {opMoveTo, 1, opEnd, 0x51, 0x53, 0x7d, 0x52},
}

func TestBadRecipesAreDamage(t *testing.T) {
	if err := run([]byte{opLiteral, 1, 0, opEnd, 0x51, 0x53, 0x7d, 0x52}, 1); err != nil {
		t.Fatalf("a good recipe: %v", err)
	}
	for name, record := range badRecipes {
		if err := run(record, 1); !errors.Is(err, container.ErrDamaged) {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, record := range [][]byte{{200}, {opBeginStep, 100, 0}} {
		if err := run(record, 1); !errors.Is(err, container.ErrTooNew) {
			t.Errorf("%v: %v", record, err)
		}
	}
}

func TestBombsAreRefused(t *testing.T) {
	huge := appendRect(slices.Concat(bytesLayout, []byte{opSamples}), image.Rect(0, 0, 1<<20, 1<<20), image.Rect(0, 0, 16, 16))
	many := bytes.Repeat(appendOp(nil, opProgression, 8, maxOperand, 0, 1), 9)
	for _, err := range []error{run(huge, MaxFileSize), run(many, MaxFileSize), run(nil, MaxFileSize+1)} {
		if !errors.As(err, new(raster.LimitError)) {
			t.Errorf("got %v, want a limit", err)
		}
	}
	r, _ := NewRestorer(io.Discard, 1)
	defer r.Close()
	large := &raster.Page{Width: maxWaiting, Height: 1, Bits: 8}
	if first, second := r.AddPage(large, nil), r.AddPage(large, nil); first != nil || second == nil {
		t.Errorf("two large pages without operations: %v, %v", first, second)
	}
}

func FuzzRestorer(f *testing.F) {
	for _, record := range badRecipes {
		f.Add(record)
	}
	f.Add(slices.Concat(bytesLayout, []byte{opBeginStep, 10, 0, opSamples, 0, opEndStep, opExtents, 0, 4, opQuote, 0, 1, 2, 2, opMoveTo, 9, opEnd}))
	f.Fuzz(func(t *testing.T, record []byte) {
		err := run(record, 1000)
		if err != nil && !errors.Is(err, container.ErrDamaged) && !errors.Is(err, container.ErrTooNew) && !errors.As(err, new(raster.LimitError)) {
			t.Errorf("an error without a cause: %v", err)
		}
	})
}
