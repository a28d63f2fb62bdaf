package study

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/imghuff/imghuff/huffman/extended"
	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Comparison is the outcome of coding one picture in every way.
type Comparison struct {
	Picture
	RawBytes  int64       `json:"raw_bytes"`
	PNG       *Size       `json:"png"` // nil if PNG cannot hold the samples
	OwnPNG    bool        `json:"png_is_input"`
	Entropies []Entropies `json:"entropies"`
	Trials    []Trial     `json:"rows"`
}

// Entropies are those of the samples, or of one predictor's residuals.
type Entropies struct {
	Predictor          string  `json:"predictor"`
	Entropy            float64 `json:"entropy"`
	ConditionalEntropy float64 `json:"conditional_entropy"`
}

// A Trial is a file that was written, read back and found to hold the picture.
type Trial struct {
	Settings
	Flags string `json:"flags"`
	Stored
	EncodeMilliseconds float64 `json:"encode_ms"`
	DecodeMilliseconds float64 `json:"decode_ms"`
}

var comparedPredictors = []imagecodec.Predictor{imagecodec.NoPredictor, imagecodec.Left, imagecodec.MED}

func comparedOptions() []imagecodec.Options {
	var list []imagecodec.Options
	for _, predictor := range comparedPredictors {
		for _, o := range []imagecodec.Options{
			{Coder: imagecodec.Huffman},
			{Coder: imagecodec.Huffman, Order: 1},
			{Coder: imagecodec.Huffman, Order: 2},
			{Coder: imagecodec.Adaptive},
			{Coder: imagecodec.Adaptive, Order: 1},
			{Coder: imagecodec.Extended, Block: extended.DefaultSize},
			{Coder: imagecodec.ShannonFano},
			{Coder: imagecodec.Tunstall},
			{Coder: imagecodec.Golomb},
		} {
			o.Predictor = predictor
			list = append(list, o)
		}
	}
	return append(list, imagecodec.Options{Effort: 1}, imagecodec.Options{Effort: 2}, imagecodec.Options{Effort: 3})
}

// Compare encodes and decodes the picture with each coder, and tells progress
// before each trial. It fails if a file does not give the picture back.
func Compare(p *Picture, progress func(done, total int)) (*Comparison, error) {
	c := &Comparison{Picture: *p, RawBytes: int64(math.Ceil(p.rawBits() / 8))}
	c.Notes = slices.Clone(p.Notes)
	c.OwnPNG = p.gray.Metadata.Source == raster.PNG && !p.IsHFI && !p.isPart
	if err := c.measurePNG(); err != nil {
		return nil, err
	}
	c.Entropies = []Entropies{}
	for _, predictor := range comparedPredictors {
		if p.isWide() {
			c.note("The coders take these samples in parts of 16 bits, each with its own tables, so no entropy is shown beside them.")
			break
		}
		s, err := p.source(predictor)
		if err != nil {
			return nil, err
		}
		c.Entropies = append(c.Entropies, Entropies{predictor.String(), s.histogram.Entropy(), s.conditionalEntropy(1)})
	}
	all := comparedOptions()
	for i, o := range all {
		progress(i, len(all))
		trial, err := p.try(o)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", settingsOf(o).Flags(), err)
		}
		c.Trials = append(c.Trials, trial)
	}
	return c, nil
}

func (c *Comparison) measurePNG() error {
	if c.OwnPNG {
		c.PNG = new(c.sizeOf(c.InputBytes))
		return nil
	}
	var file bytes.Buffer
	writer, err := imagefile.NewWriter(&file, raster.PNG, nil)
	if err == nil {
		err = c.writeTo(writer)
	}
	if errors.As(err, new(raster.UnsupportedError)) {
		c.note("PNG cannot hold these samples, so there is no PNG size.")
		return nil
	}
	c.PNG = new(c.sizeOf(int64(file.Len())))
	return err
}

func (p *Picture) try(o imagecodec.Options) (trial Trial, err error) {
	trial.Settings = settingsOf(o)
	trial.Flags = trial.Settings.Flags()
	var file bytes.Buffer
	if trial.EncodeMilliseconds, err = timed(func() error {
		file.Reset()
		return p.encode(&file, o)
	}); err != nil {
		return trial, err
	}
	if trial.DecodeMilliseconds, err = p.check(file.Bytes()); err != nil {
		return trial, err
	}
	stored, err := p.describe(file.Bytes())
	if err != nil {
		return trial, err
	}
	trial.Stored = *stored
	return trial, nil
}

var errDiffers = errors.New("the decoded picture differs from the input")

// check decodes a file, compares it with the picture and returns the time that decoding took.
func (p *Picture) check(file []byte) (milliseconds float64, err error) {
	var decoded *raster.Page
	milliseconds, err = timed(func() error {
		reader, err := imagecodec.NewReader(bytes.NewReader(file), &imagecodec.ReadOptions{MaxPixels: int64(p.Pixels)})
		if err == nil {
			decoded, err = reader.ReadPage()
		}
		return err
	})
	if err == nil && !raster.SamePixels(decoded, &p.gray) {
		err = errDiffers
	}
	return milliseconds, err
}

// timed repeats short work and takes its best time, since a first run mostly measures cold memory.
func timed(work func() error) (milliseconds float64, err error) {
	const mostRuns, longEnough = 3, 50 * time.Millisecond
	best := time.Duration(math.MaxInt64)
	for run := 0; run < mostRuns && err == nil; run++ {
		start := time.Now()
		err = work()
		if best = min(best, time.Since(start)); best > longEnough {
			break
		}
	}
	return best.Seconds() * 1000, err
}
