package wholefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/recipe"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
	"github.com/imghuff/imghuff/internal/spool"
)

// An attempt is a .hfi file that is held back until it is known to be worth having.
// Samples that cannot be rebuilt are in it twice, as pages and as literals.
type attempt struct {
	spool.Spool
	limit int64
	note  string // why it was given up
}

var errGivenUp = errors.New("the attempt was given up")

// judge gives up if the file is likely to end up over the limit.
func (a *attempt) judge(r *recipe.Writer, finished bool) error {
	if a == nil || r.Unrebuilt == 0 || a.Size() <= a.limit && (finished || r.Unrebuilt <= a.limit/2) {
		return nil
	}
	a.note = cmp.Or(r.Cause, errGivenUp).Error()
	return errGivenUp
}

// tryRebuilding keeps a compressed file as pages and a recipe, or else as it is.
func (p *packer) tryRebuilding(w io.Writer) error {
	a := &attempt{limit: p.file.Size()}
	a.Expect(a.limit)
	defer func() { _ = a.Close() }() // it cannot fail
	err := p.writeExact(a, raster.ExactBytes, p.file, a)
	if errors.Is(err, errGivenUp) {
		return p.keepAsItIs(w, a.note)
	}
	if err != nil {
		return err
	}
	_, err = io.CopyBuffer(w, a.Reader(), make([]byte, min(a.Size(), 1<<20)))
	return err
}

// keepAsItIs writes a file without pages.
func (p *packer) keepAsItIs(w io.Writer, why string) error {
	p.page, p.survey, p.packed.Pages, p.packed.Original.Note = nil, locate.Survey{}, 0, why
	return p.writeExact(w, raster.ExactBytes, p.file, nil)
}

// writeExact writes the remaining pages and the recipe of file. The attempt may be nil.
func (p *packer) writeExact(w io.Writer, grade raster.Grade, file *io.SectionReader, a *attempt) error {
	pages, err := p.newWriter(w, grade, file.Size())
	if err != nil {
		return err
	}
	var emitted int64
	r := recipe.NewWriter(file, p.survey.Scattered, func(record []byte) error {
		if emitted += int64(len(record)); p.Progress != nil && p.packed.Pages == 0 {
			p.Progress(min(float64(emitted)/float64(file.Size()), 1))
		}
		return access.WriteRecipe(pages, record)
	})
	defer r.Close()
	if envelope := p.survey.Envelope; envelope != nil && grade == raster.ExactBytes && !r.Enter(envelope) {
		a.note = r.Cause.Error()
		return errGivenUp
	}
	for p.page != nil {
		if err := pages.WritePage(p.page); err != nil {
			return err
		}
		p.packed.Pages++
		if err := r.AddPage(locate.StoredForm(p.page), p.reader.Places()); err != nil {
			return err
		}
		if err := a.judge(r, false); err != nil {
			return err
		}
		if err := p.readLaterPage(a); err != nil {
			return err
		}
	}
	if err := r.Finish(); err != nil {
		return err
	}
	if err := pages.Close(); err != nil {
		return err
	}
	return a.judge(r, true)
}

// readLaterPage ends the pages at one that cannot be read, if the file is to be kept all the same.
func (p *packer) readLaterPage(a *attempt) error {
	err := p.readPage()
	switch {
	case err == nil || !p.mayKeepUnread(err):
		return err
	case a != nil:
		a.note = err.Error()
		return errGivenUp
	}
	p.Warn(fmt.Sprintf("what follows page %d is kept as it is, not as pages: %v", p.packed.Pages, err))
	return nil
}
