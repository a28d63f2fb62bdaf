package study

import (
	"bytes"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/huffman"
	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func pictureOf(t *testing.T, width int, pixels []byte) *Picture {
	t.Helper()
	m := &image.Gray{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, len(pixels)/width)}
	p, err := NewPicture(raster.FromImage(m), Origin{Page: 1, Pages: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func withCounts(counts ...int) (pixels []byte) {
	for value, count := range counts {
		pixels = append(pixels, bytes.Repeat([]byte{byte(value)}, count)...)
	}
	return pixels
}

func analyse(t *testing.T, p *Picture, o imagecodec.Options, arity int) *Analysis {
	t.Helper()
	a, err := Analyse(p, o, arity)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-4 }

var plainHuffman = imagecodec.Options{Coder: imagecodec.Huffman}

func TestTextbookTotals(t *testing.T) {
	text := []byte("ababcabbcbaccaaabc")
	// Of 100 pairs from a source with p = 0.9 and 0.1, 81 are 00, 9 are 01, 9 are 10 and one is 11.
	pairs := slices.Concat(bytes.Repeat([]byte{0, 0}, 81), bytes.Repeat([]byte{0, 1, 1, 0}, 9), []byte{1, 1})
	for _, c := range []struct {
		pixels  []byte
		options imagecodec.Options
		arity   int
		total   uint64
		average float64
	}{
		{withCounts(45, 13, 12, 16, 9, 5), plainHuffman, 2, 224, 2.24},
		{withCounts(45, 13, 12, 16, 9, 5), plainHuffman, 3, 153, 1.53},
		{withCounts(35, 17, 17, 16, 15), plainHuffman, 2, 230, 2.30},
		{withCounts(35, 17, 17, 16, 15), imagecodec.Options{Coder: imagecodec.ShannonFano}, 2, 231, 2.31},
		{text, plainHuffman, 2, 29, 29.0 / 18},
		{text, imagecodec.Options{Coder: imagecodec.Huffman, Order: 1}, 2, 25, 25.0 / 17},
		{pairs, imagecodec.Options{Coder: imagecodec.Extended}, 2, 129, 0.645},
		// The textbook's 22 bits have three literals of 5 bits; here they have 8.
		{[]byte("xyzxz"), imagecodec.Options{Coder: imagecodec.Adaptive}, 2, 31, 6.2},
		// With x, y and z at 0.3, 0.5 and 0.2, this parses as z, xy, xy, yy, z, xy.
		{[]byte("zxyxyyyzxy"), imagecodec.Options{Coder: imagecodec.Tunstall, Bits: 3}, 2, 18, 1.8},
		{[]byte{14}, imagecodec.Options{Coder: imagecodec.Golomb, GolombM: 5}, 2, 6, 6},
	} {
		a := analyse(t, pictureOf(t, len(c.pixels), c.pixels), c.options, c.arity)
		if a.TotalLength != c.total || !near(a.AverageLength, c.average) {
			t.Errorf("%s in base %d: %d digits, %v a pixel; want %d and %v", a.Flags(), c.arity, a.TotalLength, a.AverageLength, c.total, c.average)
		}
	}
}

func TestFiguresOfTheMinimumVarianceCode(t *testing.T) {
	a := analyse(t, pictureOf(t, 10, withCounts(4, 2, 2, 1, 1)), plainHuffman, 2)
	for name, c := range map[string][2]float64{
		"entropy":    {a.Entropy, 2.1219},
		"redundancy": {a.Redundancy, 0.0781},
		"bound":      {*a.RedundancyBound, 0.486},
		"efficiency": {a.Efficiency, 0.9645},
		"variance":   {a.LengthVariance, 0.16},
		"longest":    {float64(a.LongestCode), 3},
		"Kraft sum":  {a.KraftSum, 1},
		"ratio":      {*a.CompressionRatio, 8 / 2.2},
	} {
		if !near(c[0], c[1]) {
			t.Errorf("%s is %v, want %v", name, c[0], c[1])
		}
	}
}

func TestLengthLimitIsReported(t *testing.T) {
	counts := []int{1, 1}
	for len(counts) < 26 {
		counts = append(counts, counts[len(counts)-1]+counts[len(counts)-2])
	}
	// Fibonacci counts give lengths 25, 25, 24, 23 and so on. Four of 24 cost 1×(−1) + 1×(−1) + 3×1.
	a := analyse(t, pictureOf(t, 10, withCounts(counts...)), plainHuffman, 2)
	if a.LengthLimit == nil || *a.LengthLimit != (LengthLimit{24, 25, 1}) || a.LongestCode != 24 {
		t.Errorf("limit %+v with a longest code of %d", a.LengthLimit, a.LongestCode)
	}
	if !strings.Contains(strings.Join(a.Notes, " "), "limited to 24 bits") {
		t.Errorf("notes: %q", a.Notes)
	}
}

func randomPicture(t *testing.T, random *rand.Rand) *Picture {
	width, spread := 1+random.IntN(30), math.Exp(5*random.Float64()-2)
	pixels := make([]byte, width*(1+random.IntN(30)))
	for i := range pixels {
		pixels[i] = byte(int(random.ExpFloat64() * spread))
	}
	return pictureOf(t, width, pixels)
}

func TestRedundancyStaysWithinItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		p := randomPicture(t, random)
		for _, o := range comparedOptions() {
			arity := 2
			if o.Coder == imagecodec.Huffman {
				arity += random.IntN(3)
			}
			a := analyse(t, p, o, arity)
			if a.Figures != nil && a.RedundancyBound != nil && (a.Redundancy < 0 || a.Redundancy > *a.RedundancyBound || a.KraftSum > 1) {
				t.Errorf("%s in base %d: redundancy %v, bound %v, Kraft sum %v", a.Flags(), arity, a.Redundancy, *a.RedundancyBound, a.KraftSum)
			}
		}
	}
}

// spellOut codes values as a student would, with nothing but the tables that are shown.
func spellOut(a *Analysis, values []int) string {
	codewords := map[[2]string]string{}
	for table := range a.Tables() {
		for row := range table.Counts {
			codewords[[2]string{Spell(table.Context), table.Label(row)}] = table.Codeword(row)
		}
	}
	var bits strings.Builder
	for start, end := a.Order, a.Order+1; end <= len(values); end++ {
		if codeword, ok := codewords[[2]string{Spell(values[start-a.Order : start]), Spell(values[start:end])}]; ok {
			bits.WriteString(codeword)
			start = end
		}
	}
	return bits.String()
}

func TestTablesShownAreTheFilesOwn(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pixels := make([]byte, 40*30)
	for i := range pixels {
		pixels[i] = byte(int(3 * random.NormFloat64()))
	}
	for _, sampleType := range []raster.SampleType{raster.Unsigned, raster.Signed} {
		p := pictureOf(t, 40, pixels)
		p.gray.Type = sampleType
		for _, o := range comparedOptions() {
			if o.Coder == imagecodec.Auto || o.Coder == imagecodec.Adaptive {
				continue // neither sends the codewords of one fixed table
			}
			if o.Coder == imagecodec.Tunstall {
				o.Bits = 10
			}
			a := analyse(t, p, o, 2)
			s, sourceErr := p.source(o.Predictor)
			var file bytes.Buffer
			bits, bitsErr := huffman.ParseBits(spellOut(a, s.values(s.symbols)))
			if err := errors.Join(sourceErr, bitsErr, p.encode(&file, o)); err != nil {
				t.Fatal(err)
			}
			// The last Tunstall word may reach past the picture, and is then not spelled out.
			if a.TotalLength-bits.Len > uint64(o.Bits) || !bytes.Contains(file.Bytes(), bits.Bytes[:bits.Len/8]) || a.File.Bytes != int64(file.Len()) {
				t.Errorf("%s: the file of %d bytes does not hold the %d bits that its tables give, of %d", a.Flags(), file.Len(), bits.Len, a.TotalLength)
			}
		}
	}
}

func TestCheckNoticesAnotherPicture(t *testing.T) {
	var file bytes.Buffer
	if err := pictureOf(t, 2, []byte{1, 2, 3, 4}).encode(&file, plainHuffman); err != nil {
		t.Fatal(err)
	}
	if _, err := pictureOf(t, 2, []byte{1, 2, 3, 5}).check(file.Bytes()); !errors.Is(err, errDiffers) {
		t.Errorf("got %v", err)
	}
}

func TestPreviewIsStretchedAndUpright(t *testing.T) {
	p := pictureOf(t, 2, []byte{3, 9})
	p.gray.Model, p.gray.Metadata.Orientation = raster.WhiteIsZero, 6 // the first column is the top
	preview := p.Preview()
	top, _, _, _ := preview.At(0, 0).RGBA()
	bottom, _, _, _ := preview.At(0, 1).RGBA()
	if preview.Bounds().Size() != image.Pt(1, 2) || top != 0xffff || bottom != 0 {
		t.Errorf("a preview of %v has %#x above %#x", preview.Bounds(), top, bottom)
	}
}
