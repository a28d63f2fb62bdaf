package viewer

import (
	"errors"
	"fmt"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/bars"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/window"
	"github.com/imghuff/imghuff/internal/wording"
)

// A coding has the values of the command's flags. Zeros and empty names are flags not given.
type coding struct {
	Coder, Predictor            string
	Order, Block, Bits, GolombM int
}

func (c coding) options() (o imagecodec.Options, err error) {
	o = imagecodec.Options{Order: c.Order, Block: c.Block, Bits: c.Bits, GolombM: c.GolombM}
	if o.Coder, err = named(c.Coder, imagecodec.Huffman, imagecodec.Golomb); err != nil {
		return o, err
	}
	if o.Predictor, err = named(c.Predictor, imagecodec.NoPredictor, imagecodec.MED); err != nil {
		return o, err
	}
	return o, o.Validate()
}

func named[T interface {
	~uint8
	fmt.Stringer
}](name string, usual, last T) (T, error) {
	if name == "" {
		return usual, nil
	}
	for value := range last + 1 {
		if value.String() == name {
			return value, nil
		}
	}
	return usual, fmt.Errorf("%q is no coder or predictor", name)
}

// A lesson is the analysis of one page with one coding.
type lesson struct {
	*study.Analysis
	page      int
	coding    coding
	residuals *raster.Page // nil without a predictor
}

func (j *job) origin() study.Origin {
	// Without Pages, no note says how to pick another: the slider is in view.
	return study.Origin{Input: j.Name, InputBytes: j.Size, IsHFI: j.isHFI, Page: j.Page}
}

func (j *job) studied() (*lesson, error) {
	if j.lesson != nil && j.lesson.page == j.Page && j.lesson.coding == j.Coding {
		return j.lesson, nil
	}
	j.lesson = nil
	options, err := j.Coding.options()
	if err != nil {
		return nil, err
	}
	page, err := j.page()
	if err != nil {
		return nil, err
	}
	l := &lesson{page: j.Page, coding: j.Coding}
	if l.Analysis, err = study.AnalysePage(page, j.origin(), study.View{Coding: options}); err != nil {
		return nil, err
	}
	if l.residuals, err = l.Residuals(); err != nil {
		return nil, err
	}
	j.lesson = l
	return l, nil
}

func (j *job) residuals() (*raster.Page, error) {
	l, err := j.studied()
	if err != nil {
		return nil, err
	}
	if l.residuals == nil {
		return nil, errors.New("there are no residuals without a predictor")
	}
	return l.residuals, nil
}

type analysed struct {
	Chart  *chart         `json:"chart"` // nil if no sample is a finite number
	Report []report.Block `json:"report"`
	Table  *codeTable     `json:"table"`
	// Residuals is the window for the residual picture, with zero at its middle. It is nil if there is none.
	Residuals *levels `json:"residuals"`
}

type codeTable struct {
	Context string         `json:"context"`
	Blocks  []report.Block `json:"blocks"`
}

func (l *lesson) codeTable(t *study.Table) *codeTable {
	return &codeTable{study.Spell(t.Context), report.TableBlocks(l.Analysis, t)}
}

func (j *job) analyse() (analysed, error) {
	l, err := j.studied()
	if err != nil {
		return analysed{}, err
	}
	reply := analysed{Chart: chartOf(l.Analysis), Report: report.PictureBlocks(l.Analysis, j.Columns)}
	if t := l.MainTable(); t != nil {
		reply.Table = l.codeTable(t)
	}
	if l.residuals != nil {
		r := window.Auto(l.residuals)
		reach := max(-r.Low, r.High, 1)
		reply.Residuals = &levels{-reach, reach}
	}
	return reply, nil
}

type pointed struct {
	Text  string     `json:"text"`
	Value *float64   `json:"value"` // nil if it is not finite
	Row   []string   `json:"row"`   // nil if the pixel has no codeword
	Table *codeTable `json:"table"` // nil if it is the one on show
}

// point finds a pixel in the histogram and the code.
func (j *job) point() (pointed, error) {
	l, err := j.studied()
	if err == nil {
		err = j.checkPoint(l.Width, l.Height)
	}
	if err != nil {
		return pointed{}, err
	}
	pixel := l.PixelAt(j.X, j.Y)
	reply := pointed{Text: l.Quantity + " " + bars.Number(pixel.Value)}
	if l.IsFloat && l.Bits <= 32 {
		reply.Text = fmt.Sprint(l.Quantity, " ", float32(pixel.Value))
	}
	if isFinite(pixel.Value) {
		reply.Value = &pixel.Value
	}
	t := pixel.Table
	if t == nil {
		if l.Code != nil {
			reply.Text += ", stored with the table"
		}
		return reply, nil
	}
	reply.Row = report.TableRow(l.Analysis, t, pixel.Row)
	if len(t.Context) > 0 {
		reply.Text += " after " + study.Spell(t.Context)
	}
	if l.Code.Unit != "" {
		reply.Text += fmt.Sprintf(" in the %s [%s]", l.Code.Unit, reply.Row[0])
	}
	if reply.Text += " → " + reply.Row[len(reply.Row)-1]; study.Spell(t.Context) != j.Context {
		reply.Table = l.codeTable(t)
	}
	return reply, nil
}

// tree returns the SVG of the code that is used most.
func (j *job) tree() (string, error) {
	l, err := j.studied()
	if err != nil {
		return "", err
	}
	return treeOf(wording.Printable(j.Name), l.Analysis, false)
}

// treeOf returns "" where there is no tree to draw. Tunstall's codewords are all of one length.
func treeOf(name string, a *study.Analysis, withSteps bool) (string, error) {
	if a.Code == nil || len(a.Contexts) == 0 || a.Coder == imagecodec.Tunstall.String() {
		return "", nil
	}
	tree, err := report.NewTree(name, a, withSteps)
	if err != nil {
		return "", err
	}
	if a.Picture != nil {
		tree.Rows = 20 // to fit beside the panels
	}
	var svg strings.Builder
	err = tree.WriteSVG(&svg)
	return svg.String(), err
}

func (j *job) compare() ([]report.Block, error) {
	page, err := j.page()
	if err != nil {
		return nil, err
	}
	picture, err := study.NewPicture(page, j.origin())
	if err != nil {
		return nil, err
	}
	c, err := study.Compare(picture, func(done, total int) { j.progress(float64(done) / float64(total)) })
	if err != nil {
		return nil, err
	}
	return report.ComparisonBlocks(wording.Printable(j.Name), c), nil
}

// An exercise has the values of the code command's flags.
type exercise struct {
	study.Exercise
	Steps bool
}

type solved struct {
	Report []report.Block `json:"report"`
	Tree   string         `json:"tree"`
}

func (j *job) solve() (reply solved, err error) {
	e := j.Exercise.Exercise
	if e.Coding, err = j.Coding.options(); err != nil {
		return reply, err
	}
	a, err := study.Solve(e)
	if err != nil {
		return reply, err
	}
	reply.Report = report.ExerciseBlocks(e.Name(), a, j.Exercise.Steps, j.Columns)
	reply.Tree, err = treeOf(e.Name(), a, j.Exercise.Steps)
	return reply, err
}
