package recipe

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Restorer runs a recipe. It is given the pages and records in file order.
type Restorer struct {
	known
	out     output
	steps   []io.WriteCloser // outermost first
	stepped int64            // where the outermost began
	layout  locate.Layout
	*scratch
	ended bool

	queue   []waitingPage // the present page and those after it
	waiting int64
}

type waitingPage struct {
	*raster.Page
	done func()
}

func invalid(cause string) error {
	return container.AsDamage(raster.FormatError("damaged: the recipe is invalid: " + cause))
}

var errOverAllowance = raster.LimitError("the recipe asks for more work than the limit for pages of its size")

// NewRestorer returns a Restorer that writes a file of the given length to w.
func NewRestorer(w io.Writer, length int64) (*Restorer, error) {
	if length > MaxFileSize {
		return nil, raster.LimitError(fmt.Sprintf("an original of %d bytes is over the limit of %d", length, int64(MaxFileSize)))
	}
	return &Restorer{out: output{w: w, length: length}, scratch: scratches.Get().(*scratch)}, nil
}

// AddPage takes a page as its file stored it. It calls done when the samples are needed no more.
func (r *Restorer) AddPage(p *raster.Page, done func()) error {
	if r.waiting > maxWaiting {
		return invalid("too many pages come before their operations")
	}
	r.grant(p)
	r.queue, r.waiting = append(r.queue, waitingPage{p, done}), r.waiting+weight(p)
	if len(r.queue) == 1 {
		r.beginPage(p)
	}
	return nil
}

// Run carries out the operations of a record.
func (r *Restorer) Run(record []byte) error {
	for o := (operands{rest: record}); len(o.rest) > 0; {
		if r.ended {
			return invalid("it goes on after its end")
		}
		err := r.run(o.bytes(1)[0], &o)
		switch {
		case r.out.err != nil:
			return r.out.err
		case o.fault:
			return invalid("an operation is cut short or out of range")
		case err != nil:
			return blame(err)
		}
	}
	return nil
}

// blame gives an error of a step or a layout the type of its cause.
func blame(err error) error {
	var format raster.FormatError
	var limit raster.LimitError
	switch {
	case errors.Is(err, rebuild.ErrUnknownKind):
		return container.TooNew("%v: the file needs a newer imghuff", err)
	case errors.As(err, &format), errors.As(err, &limit), errors.Is(err, container.ErrTooNew):
		return err
	}
	return invalid(err.Error())
}

// run carries out one operation. With faulty operands, which are zeros, its result does not count.
func (r *Restorer) run(op byte, o *operands) error {
	switch op {
	case opEnd:
		return r.end(o.bytes(4))
	case opLiteral:
		return r.write(o.bytes(o.count()))
	case opNextPage:
		return r.nextPage()
	case opLayout:
		r.layout = o.layout()
		return nil
	case opSamples:
		if err := r.open(o); err != nil {
			return err
		}
		return r.take(r.source.Left(), nil)
	case opOpenSamples:
		return r.open(o)
	case opTake:
		return r.take(int64(o.number(math.MaxInt64)), nil)
	case opCorrect:
		fix := o.bytes(o.count())
		return r.take(int64(len(fix)), fix)
	case opBeginStep:
		return r.beginStep(rebuild.Step{Kind: rebuild.Kind(o.number(math.MaxUint8)), Choices: slices.Clone(o.bytes(o.count()))})
	case opEndStep:
		return r.endStep()
	case opQuote:
		return r.quote(o)
	case opProgression:
		return r.progression(o)
	case opExtents:
		return r.extentsTable(o)
	case opMoveTo:
		if len(r.steps) > 0 {
			return invalid("it moves within a step")
		}
		return r.out.moveTo(int64(o.number(MaxFileSize)))
	}
	return container.TooNew("unknown operation %d in the recipe: the file needs a newer imghuff", op)
}

func (r *Restorer) destination() io.Writer {
	if len(r.steps) == 0 {
		return &r.out
	}
	return r.steps[len(r.steps)-1]
}

func (r *Restorer) write(data []byte) error {
	_, err := r.destination().Write(data)
	return err
}

func (r *Restorer) nextPage() error {
	if r.page == nil {
		return errNoPage()
	}
	r.source.Close()
	r.waiting -= weight(r.page)
	r.endPage()
	r.queue[0].done()
	r.queue[0], r.queue = waitingPage{}, r.queue[1:]
	if len(r.queue) > 0 {
		r.beginPage(r.queue[0].Page)
	}
	return nil
}

func errNoPage() error { return invalid("it needs a page that the file does not have") }

func (r *Restorer) beginStep(step rebuild.Step) error {
	if len(r.steps) == maxSteps {
		return invalid("its steps are nested too deeply")
	}
	if !r.spend(setupCost) {
		return errOverAllowance
	}
	destination := r.destination()
	if len(r.steps) == 0 {
		r.stepped = r.out.position
	} else {
		destination = metered{destination, &r.allowance}
	}
	w, err := rebuild.NewWriter(destination, step)
	if err == nil {
		r.steps = append(r.steps, w)
	}
	return err
}

// metered charges for the bytes between two steps, which the file's length does not bound.
type metered struct {
	w io.Writer
	*allowance
}

func (m metered) Write(p []byte) (int, error) {
	if !m.spend(int64(len(p))) {
		return 0, errOverAllowance
	}
	return m.w.Write(p)
}

func (r *Restorer) endStep() error {
	last := len(r.steps) - 1
	if last < 0 {
		return invalid("it ends a step that has not begun")
	}
	err := r.steps[last].Close()
	if r.steps = r.steps[:last]; last == 0 {
		r.addExtent(r.stepped, r.out.position-r.stepped)
	}
	return err
}

func (r *Restorer) end(checksum []byte) error {
	if len(r.steps) > 0 || checksum == nil {
		return invalid("it ends within a step")
	}
	r.ended = true
	return r.out.finish(binary.LittleEndian.Uint32(checksum))
}

// Finish reports whether the recipe has ended, and so made the original's length and checksum.
func (r *Restorer) Finish() error {
	if !r.ended {
		return invalid("it has no end")
	}
	return nil
}

// Close frees the Restorer's memory and temporary file.
func (r *Restorer) Close() {
	r.out.close()
	r.source.Close()
	scratches.Put(r.scratch)
	r.scratch = nil
}
