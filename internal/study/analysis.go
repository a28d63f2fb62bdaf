package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/typed"
)

// An Analysis is what one coder makes of a picture or of a typed exercise.
type Analysis struct {
	*Picture                 // nil for an exercise
	Alphabet *typed.Alphabet `json:"-"` // nil for a picture
	Notes    []string        `json:"notes"`
	Settings
	Quantity string `json:"quantity"` // what is counted: intensity, luma, residual or symbol

	Entropy            float64  `json:"entropy"`
	SampleEntropy      float64  `json:"sample_entropy"`
	ConditionalEntropy float64  `json:"conditional_entropy"`
	AverageLength      float64  `json:"average_length"`
	CompressionRatio   *float64 `json:"compression_ratio"` // nil if no bits are spent
	*Figures                    // nil for the auto coder

	File      *Stored `json:"file"` // nil if no file can hold the code
	Auto      *Auto   `json:"auto,omitempty"`
	Histogram []Bin   `json:"histogram,omitzero"`
	Binned    *Binned `json:"binned,omitempty"` // in place of a histogram and a code, for wide samples

	Code     *Code     `json:"-"` // nil for the auto coder
	Contexts []Context `json:"-"` // one for each table, even at order 0
	Selected *Context  `json:"-"`

	Sent       *Message    `json:"-"` // of a picture, its first pixels
	Received   *Message    `json:"-"`
	Flip       *Flip       `json:"flip,omitempty"`
	LengthRows []LengthRow `json:"length_table,omitempty"`

	source *source
}

// Residual is the Quantity of an analysis with a predictor.
const Residual = "residual"

// A Bin counts one value.
type Bin struct {
	Value int    `json:"value"`
	Count uint64 `json:"count"`
}

// A View says what to show of a page. Zeros are the defaults, but note that the zero coder is Auto.
type View struct {
	Coding  imagecodec.Options
	Arity   int
	Tile    int   // counted from 1
	Context []int // selects one table
}

// AnalysePage does all that hist does between reading a page and printing.
func AnalysePage(page *raster.Page, origin Origin, v View) (*Analysis, error) {
	p, err := NewPicture(page, origin)
	if err == nil && v.Tile > 0 {
		err = p.CropToTile(v.Tile)
	}
	if err != nil {
		return nil, err
	}
	a, err := Analyse(p, v.Coding, cmp.Or(v.Arity, 2))
	if err == nil && len(v.Context) > 0 {
		err = a.Select(v.Context)
	}
	return a, err
}

func (a *Analysis) note(format string, args ...any) {
	a.Notes = append(a.Notes, fmt.Sprintf(format, args...))
}

// Noun says what is coded: "pixel" or "symbol".
func (a *Analysis) Noun() string { return (&source{alphabet: a.Alphabet}).noun() }

// firstPieces is how many codewords of a picture are spelled out.
const firstPieces = 16

// Analyse codes the picture. An arity above 2 is for the Huffman and Extended coders only.
func Analyse(p *Picture, o imagecodec.Options, arity int) (*Analysis, error) {
	if err := checkArity(arity); err != nil {
		return nil, err
	}
	a := &Analysis{Picture: p, Settings: settingsOf(o), Notes: slices.Clone(p.Notes)}
	if p.isWide() {
		return a, a.bin(o)
	}
	s, err := a.count(o)
	if err != nil {
		return nil, err
	}
	if a.source = s; arity == 2 {
		if a.File, err = p.store(o); err != nil {
			return nil, err
		}
	}
	if o.Coder == imagecodec.Auto {
		a.summariseAuto()
		a.compareWith(p.Bits, arity)
		return a, nil
	}
	if a.Code, err = a.build(s, o.Coder, arity); err != nil {
		return nil, err
	}
	a.measure(s, arity)
	a.compareWith(p.Bits, arity)
	pieces, err := a.messages().encode(s.symbols, firstPieces)
	a.Sent = a.message(pieces)
	return a, err
}

func (a *Analysis) compareWith(fixedBits, arity int) {
	if a.AverageLength > 0 {
		a.CompressionRatio = new(float64(fixedBits) / (a.AverageLength * math.Log2(float64(arity))))
	}
}

// count fills in what does not depend on the coder.
func (a *Analysis) count(o imagecodec.Options) (*source, error) {
	s, err := a.Picture.source(imagecodec.NoPredictor)
	if err != nil {
		return nil, err
	}
	a.Quantity, a.SampleEntropy = "intensity", s.histogram.Entropy()
	if a.isLuma {
		a.Quantity = "luma"
	}
	if o.Predictor != imagecodec.NoPredictor {
		a.Quantity = Residual
		if s, err = a.Picture.source(o.Predictor); err != nil {
			return nil, err
		}
	}
	a.Entropy, a.ConditionalEntropy = s.histogram.Entropy(), s.conditionalEntropy(max(o.Order, 1))
	for _, bin := range s.histogram {
		a.Histogram = append(a.Histogram, Bin{s.value(bin.Symbol), bin.Count})
	}
	slices.SortFunc(a.Histogram, func(a, b Bin) int { return cmp.Compare(a.Value, b.Value) })
	return s, nil
}

func (a *Analysis) build(s *source, coder imagecodec.Coder, arity int) (*Code, error) {
	code, err := codeBuilders[coder](s, &a.Settings)
	// A picture's binary code is its file's. Any other comes straight from the merges.
	if merged := coder == imagecodec.Huffman || coder == imagecodec.Extended; err == nil && merged && (arity > 2 || s.alphabet != nil) {
		err = code.fromMerges(arity, a.Settings)
	}
	return code, err
}

// measure fills in what follows from the code.
func (a *Analysis) measure(s *source, arity int) {
	a.source = s
	a.Contexts, a.Figures = a.Code.contexts(), a.Code.figures(arity, a.Entropy)
	a.AverageLength = a.averageLength()
	a.noteOnCode()
}

func (a *Analysis) noteOnCode() {
	if a.File != nil && a.File.Tiles > 1 {
		a.note("A .hfi file cuts this picture into %d tiles, each with its own tables. The code shown is the one for the whole picture "+
			"as a single tile, and --tile N shows that of a real one. The table cost and the file's size are those of all %[1]d.", a.File.Tiles)
	}
	a.Notes = append(a.Notes, a.Code.remarks...)
	if a.Picture != nil && a.Arity > 2 {
		a.note("A .hfi file holds binary codes only, so this code has no table cost or file size.")
	}
	if all := uint64(len(a.source.symbols)); all > a.Coded {
		a.note("Codewords cover %d of the %d %ss. What has no whole %s is stored with the table.",
			a.Coded, all, a.Noun(), cmp.Or(a.Code.Unit, "context"))
	}
	if a.TotalLength == 0 && a.Coded > 0 {
		a.note("The table alone says what comes next, so no bits are spent on codewords.")
	}
	if limit := a.LengthLimit; limit != nil {
		a.note("Stored codewords are limited to %d bits, where the unlimited optimum has some of %d. The limit adds %d to the %d bits of that optimum.",
			limit.Limit, limit.UnlimitedLongest, limit.ExtraBits, a.TotalLength-limit.ExtraBits)
	}
}
