package recipe

import (
	"bytes"
	"cmp"
	"crypto/subtle"
	"errors"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
)

// compareSize is how many bytes are read and compared at a time, within the processor's cache.
const compareSize = 128 << 10

var (
	errTooCostly  = errors.New("restoring the samples would be over the limits of a recipe")
	errNotLocated = errors.New("the file cannot be rebuilt from its samples")
)

// inFileOrder sorts the places, and joins strips that follow one another uncompressed.
func inFileOrder(places []locate.Place) (joined []locate.Place) {
	byOffset := func(a, b locate.Place) int { return cmp.Compare(a.Offset, b.Offset) }
	for _, place := range slices.SortedStableFunc(slices.Values(places), byOffset) {
		if len(joined) == 0 || !continues(&joined[len(joined)-1], &place) {
			place.Samples = slices.Clone(place.Samples)
			joined = append(joined, place)
			continue
		}
		last := &joined[len(joined)-1]
		last.Length += place.Length
		last.Samples[0].Rect.Max.Y = place.Samples[0].Rect.Max.Y
	}
	return joined
}

func continues(upper, lower *locate.Place) bool {
	if len(upper.Stages)+len(lower.Stages) > 0 || len(upper.Samples) != 1 || len(lower.Samples) != 1 {
		return false
	}
	a, b := &upper.Samples[0], &lower.Samples[0]
	var layoutA, layoutB [32]byte
	return upper.Offset+upper.Length == lower.Offset && !a.BottomUp && a.Lead == 0 && a.SkipY == 0 && a.SkipX == 0 &&
		a.Rect.Min.X == b.Rect.Min.X && a.Rect.Max.X == b.Rect.Max.X && a.Rect.Max.Y == b.Rect.Min.Y &&
		8*upper.Length == int64(a.Rows())*(int64(a.Columns())*a.PixelBits()+int64(a.RowPadding)) &&
		bytes.Equal(appendLayout(layoutA[:0], &a.Layout), appendLayout(layoutB[:0], &b.Layout))
}

// A layer is one stage of a place, studied.
type layer struct {
	step rebuild.Step
	rest *io.SectionReader // packed bytes after those that the step makes
}

// place writes the operations for a place, or leaves it to the literals.
func (w *Writer) place(p locate.Place) {
	p.Length = min(p.Length, w.content.Size()-p.Offset)
	if w.err != nil || p.Offset < 0 || p.Length <= 0 || p.Offset < w.position && !w.scattered {
		return
	}
	layers, plain, err := w.unpack(p)
	if err != nil {
		if len(p.Samples) > 0 {
			w.Unrebuilt, w.Cause = w.Unrebuilt+p.Length, cmp.Or(w.Cause, err)
		}
		return
	}
	if w.scattered {
		w.moveTo(p.Offset)
		w.written = append(w.written, [2]int64{p.Offset, p.Offset + p.Length})
	} else {
		w.fillTo(p.Offset)
	}
	for _, l := range layers {
		w.beginStep(l.step)
	}
	done := int64(0)
	for _, s := range p.Samples {
		done += w.samples(s, plain, done)
	}
	w.literalsFrom(plain, done)
	for i, l := range slices.Backward(layers) {
		w.op(opEndStep, nil)
		if i == 0 && w.afterwards == nil {
			w.addExtent(p.Offset, p.Length-l.rest.Size())
		}
		w.literals(l.rest)
	}
	w.position = p.Offset + p.Length
}

// unpack takes a place through its stages, and pays for its restoring.
func (w *Writer) unpack(p locate.Place) (layers []layer, plain *io.SectionReader, err error) {
	var cost int64
	for _, s := range p.Samples {
		if err := w.source.Open(s, w.page); err != nil {
			return nil, nil, err
		}
		cost += samplesCost(&s, w.page)
	}
	if len(p.Stages) > len(w.plain) || cost > w.left() {
		return nil, nil, errTooCostly
	}
	// Filter bytes and a writer's surplus rows make more than the samples, but a bomb makes far more.
	limit := 2*cost + p.Length + metadataSize(&w.page.Metadata) + maxOperand
	expected := cost + cost/32
	plain = io.NewSectionReader(w.content, p.Offset, p.Length)
	for i, stage := range p.Stages {
		_ = w.plain[i].Close() // it cannot fail
		if stage.Kind == rebuild.Chunks {
			w.plain[i].Expect(p.Length)
		} else {
			w.plain[i].Expect(expected)
		}
		step, used, err := w.study(stage, plain, &w.plain[i], limit)
		if err != nil {
			return nil, nil, err
		}
		cost += setupCost + used
		layers, plain = append(layers, layer{step, from(plain, used)}), w.plain[i].Reader()
	}
	if w.scattered {
		cost += p.Length // places may overlap
	}
	if !w.spend(cost) {
		return nil, nil, errTooCostly
	}
	return layers, plain, nil
}

func (w *Writer) study(stage rebuild.Stage, packed *io.SectionReader, plain rebuild.Buffer, limit int64) (rebuild.Step, int64, error) {
	step, used, err := w.student.Study(stage, packed, plain, limit)
	if len(step.Choices) > maxChoices {
		err = errTooCostly
	}
	return step, used, err
}

func (w *Writer) beginStep(step rebuild.Step) {
	w.op(opBeginStep, step.Choices, uint64(step.Kind), uint64(len(step.Choices)))
}

// samples compares a rectangle's bytes with those in plain from start on, writes
// the operations that make the latter, and returns how many those are.
func (w *Writer) samples(s locate.Samples, plain *io.SectionReader, start int64) int64 {
	_ = w.source.Open(s, w.page) // unpack has tried it
	length := min(s.Size(), plain.Size()-start)
	if length == 0 {
		return 0
	}
	if layout := appendLayout(nil, &s.Layout); !bytes.Equal(layout, w.layout) {
		w.op(opLayout, layout[1:])
		w.layout = layout
	}
	last := w.reference(&s.Layout)
	c := corrector{Writer: w, rect: appendRect(nil, s.Rect, *last)}
	*last = s.Rect
	for done := int64(0); done < length && w.err == nil; done += compareSize {
		for want := w.read(plain, start+done, min(length-done, compareSize)); len(want) > 0; {
			got := w.source.Next(int64(len(want)))
			c.compare(got, want[:len(got)])
			want = want[len(got):]
		}
	}
	if c.equal == s.Size() {
		w.op(opSamples, c.rect)
	} else {
		c.flush()
	}
	return length
}

// A corrector collects where a rectangle's bytes differ from the file's, as in
// padding that is not zero. The differences gather in fix.
type corrector struct {
	*Writer
	rect  []byte // the operand of opOpenSamples, until that is written
	equal int64  // bytes that agree, before fix
}

func (c *corrector) compare(got, want []byte) {
	// Short stretches of agreement cost less as zeros than as operations.
	const stretch = 256
	if len(c.fix) == 0 && bytes.Equal(got, want) {
		c.equal += int64(len(got))
		return
	}
	for len(got) > 0 {
		n := min(len(got), stretch)
		agrees := bytes.Equal(got[:n], want[:n])
		if len(c.fix) > 0 && agrees || len(c.fix)+n > maxOperand {
			c.flush()
		}
		if agrees {
			c.equal += int64(n)
		} else {
			c.fix = append(c.fix, got[:n]...)
			subtle.XORBytes(c.fix[len(c.fix)-n:], got[:n], want[:n])
		}
		got, want = got[n:], want[n:]
	}
}

func (c *corrector) flush() {
	if c.rect != nil {
		c.op(opOpenSamples, c.rect)
	}
	if c.equal > 0 {
		c.op(opTake, nil, uint64(c.equal))
	}
	if len(c.fix) > 0 {
		c.op(opCorrect, c.fix, uint64(len(c.fix)))
	}
	c.rect, c.equal, c.fix = nil, 0, c.fix[:0]
}
