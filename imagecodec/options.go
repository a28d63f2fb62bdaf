package imagecodec

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/internal/classic"
	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Options say how to encode. The zero value means the defaults. A file's bytes
// depend on neither Threads nor the processor.
type Options struct {
	// Effort is 1 (fastest), 2 (the default) or 3 (smallest). It applies to the Auto coder.
	Effort int
	// Threads is the most tiles coded at once. Zero means all cores, or
	// below effort 3 fewer where their memory would outweigh the page's.
	Threads int
	// MaxPixels is the limit on a page's pixels. Zero means [raster.DefaultMaxPixels].
	MaxPixels int64

	Coder     Coder
	Predictor Predictor // for every coder but Auto
	Order     int       // earlier symbols in a context, for Huffman and Adaptive
	Block     int       // symbols in a block, 2 (the default) to 4, for Extended
	Bits      int       // codeword size for Tunstall; zero lets the coder choose
	GolombM   int       // the parameter of Golomb; zero lets the coder choose

	// Original, if not nil, is stored with the pages. Its Grade must be
	// [raster.PixelsOnly], and the pages must make up its Array if it has one.
	Original *raster.Original

	// Progress, if not nil, is told what fraction of a page has been written.
	// It is called during WritePage, on the caller's goroutine.
	Progress func(fraction float64)
}

// A Predictor is what a classic coder subtracts from each sample before it codes it.
type Predictor uint8

// The predictors.
const (
	NoPredictor Predictor = iota
	Left                  // the sample to the left
	MED                   // the median edge detector of JPEG-LS
)

var predictors = [...]struct {
	name    string
	classic classic.Predictor
}{
	NoPredictor: {"none", classic.None},
	Left:        {"left", classic.Left},
	MED:         {"med", classic.MED},
}

// String returns the predictor's name on the command line.
func (p Predictor) String() string {
	if int(p) >= len(predictors) {
		return fmt.Sprintf("Predictor(%d)", p)
	}
	return predictors[p].name
}

// Validate reports an option that is out of range or does not apply to the coder.
func (o *Options) Validate() error {
	switch {
	case o == nil:
		return nil
	case o.Threads < 0 || o.MaxPixels < 0:
		return errNegativeOption
	case o.Effort < 0 || o.Effort > effort.Smallest:
		return fmt.Errorf("effort must be 1, 2 or 3, not %d", o.Effort)
	case o.Original != nil && o.Original.Grade != raster.PixelsOnly:
		return errors.New("pages alone cannot give back a file's bytes: the grade must be PixelsOnly")
	case int(o.Coder) >= len(coders):
		return fmt.Errorf("unknown coder %d", o.Coder)
	case int(o.Predictor) >= len(predictors):
		return fmt.Errorf("unknown predictor %d", o.Predictor)
	case o.Coder != Auto && o.Effort != 0:
		return fmt.Errorf("effort does not apply to the %v coder", o.Coder)
	case o.Coder != Auto:
		return o.classicParams().Validate()
	case o.Predictor != NoPredictor || o.Order != 0 || o.Block != 0 || o.Bits != 0 || o.GolombM != 0:
		return errors.New("the auto coder takes no predictor, order, block, bits or Golomb parameter")
	}
	return nil
}

var errNegativeOption = errors.New("threads, pages and pixel limits must not be negative")

func (o *Options) effort() int { return cmp.Or(o.Effort, effort.Default) }

// classicParams returns the options as the classic coders take them.
func (o *Options) classicParams() classic.Params {
	return classic.Params{
		Coder:     classic.Coder(coders[o.Coder].first),
		Predictor: predictors[o.Predictor].classic,
		Order:     o.Order,
		Block:     o.Block,
		Bits:      o.Bits,
		GolombM:   o.GolombM,
	}
}
