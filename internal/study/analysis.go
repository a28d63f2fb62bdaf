package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
)

// An Analysis is what one coder makes of a picture.
type Analysis struct {
	Picture
	Settings
	Quantity string `json:"quantity"` // what is counted: intensity, luma or residual

	Entropy            float64  `json:"entropy"`
	SampleEntropy      float64  `json:"sample_entropy"`
	ConditionalEntropy float64  `json:"conditional_entropy"`
	AverageLength      float64  `json:"average_length"`
	CompressionRatio   *float64 `json:"compression_ratio"` // nil if no bits are spent
	*Figures                    // nil for the auto coder

	File      *Stored `json:"file"` // nil if no file can hold the code
	Auto      *Auto   `json:"auto,omitempty"`
	Histogram []Bin   `json:"histogram"`

	Code     *Code     `json:"-"` // nil for the auto coder
	Contexts []Context `json:"-"` // one for each table, even at order 0
	Selected *Context  `json:"-"`
}

// Residual is the Quantity of an analysis with a predictor.
const Residual = "residual"

// A Bin counts one value.
type Bin struct {
	Value int    `json:"value"`
	Count uint64 `json:"count"`
}

// Analyse codes the picture. An arity above 2 is for the Huffman and Extended coders only.
func Analyse(p *Picture, o imagecodec.Options, arity int) (*Analysis, error) {
	if arity < 2 || arity > MaxArity {
		return nil, fmt.Errorf("an arity of %d is outside 2 to %d", arity, MaxArity)
	}
	a := &Analysis{Picture: *p, Settings: settingsOf(o)}
	a.Notes = slices.Clone(p.Notes)
	s, err := a.count(o)
	if err != nil {
		return nil, err
	}
	if arity == 2 {
		if a.File, err = p.store(o); err != nil {
			return nil, err
		}
	}
	if o.Coder == imagecodec.Auto {
		a.summariseAuto()
	} else if err := a.buildCode(s, o.Coder, arity); err != nil {
		return nil, err
	}
	if a.AverageLength > 0 {
		a.CompressionRatio = new(float64(p.Bits) / (a.AverageLength * math.Log2(float64(arity))))
	}
	return a, nil
}

// count fills in what does not depend on the coder.
func (a *Analysis) count(o imagecodec.Options) (*source, error) {
	s, err := a.source(imagecodec.NoPredictor)
	if err != nil {
		return nil, err
	}
	a.Quantity, a.SampleEntropy = "intensity", s.histogram.Entropy()
	if a.isLuma {
		a.Quantity = "luma"
	}
	if o.Predictor != imagecodec.NoPredictor {
		a.Quantity = Residual
		if s, err = a.source(o.Predictor); err != nil {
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

func (a *Analysis) buildCode(s *source, coder imagecodec.Coder, arity int) (err error) {
	if a.Code, err = codeBuilders[coder](s, &a.Settings); err != nil {
		return err
	}
	if arity > 2 {
		a.Code.withArity(arity)
	}
	a.Contexts, a.Figures = a.Code.contexts(), a.Code.figures(arity, a.Entropy)
	a.AverageLength = a.averageLength()
	a.noteOnCode()
	return nil
}

func (a *Analysis) noteOnCode() {
	if a.File != nil && a.File.Tiles > 1 {
		a.note("A .hfi file cuts this picture into %d tiles, each with its own tables. The code shown is the one for the whole picture "+
			"as a single tile, and --tile N shows that of a real one. The table cost and the file's size are those of all %[1]d.", a.File.Tiles)
	}
	a.Notes = append(a.Notes, a.Code.remarks...)
	if uncoded := a.Pixels - a.CodedPixels; uncoded > 0 {
		a.note("Codewords cover %d of the %d pixels. What has no whole %s is stored with the table.",
			a.CodedPixels, a.Pixels, cmp.Or(a.Code.Unit, "context"))
	}
	if a.TotalLength == 0 && a.CodedPixels > 0 {
		a.note("The table alone says what comes next, so no bits are spent on codewords.")
	}
	if limit := a.LengthLimit; limit != nil {
		a.note("Stored codewords are limited to %d bits, where the unlimited optimum has some of %d. The limit adds %d to the %d bits of that optimum.",
			limit.Limit, limit.UnlimitedLongest, limit.ExtraBits, a.TotalLength-limit.ExtraBits)
	}
}
