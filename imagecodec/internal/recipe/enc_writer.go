package recipe

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/spool"
)

const (
	// A record ends when its operations, or the pages that wait for it, reach
	// recordSize. Few records compress better, and small ones need less memory.
	recordSize = 2 << 20
	// maxOperand is the most bytes in a literal or a correction.
	maxOperand = 1 << 20
	// maxChoices keeps a step within a record.
	maxChoices = 4 << 20
)

// A Writer makes the recipe of a file. Whatever no place accounts for becomes a
// literal, so the recipe is complete whatever the places say. The first error
// ends the work and is returned from then on.
type Writer struct {
	known
	*scratch
	emit func(record []byte) error
	err  error

	file     *io.SectionReader
	checksum uint32
	summed   int64 // bytes of the file in checksum

	content    *io.SectionReader // what places refer to: the file, or what its envelope holds
	afterwards *io.SectionReader // the file's bytes after the envelope
	position   int64             // in content
	scattered  bool
	written    [][2]int64 // the starts and ends of the places, if scattered

	layout  []byte // the latest opLayout
	waiting int64  // the weight of the pages since the last record

	// Unrebuilt counts the bytes that hold samples of a page and are literals all
	// the same. After a page without places it is the whole file.
	Unrebuilt int64
	// Cause says why, for the first of them.
	Cause error
}

// scratch is the memory that one file hands on to the next.
type scratch struct {
	ops, buffer, fix []byte
	source           locate.Source
	student          rebuild.Student
	plain            [maxSteps - 1]spool.Spool // an envelope is the other step
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// NewWriter returns a Writer that hands each record to emit, which must not keep it.
// Scattered is as in [locate.Survey].
func NewWriter(file *io.SectionReader, scattered bool, emit func(record []byte) error) *Writer {
	w := &Writer{scratch: scratches.Get().(*scratch), emit: emit, file: file, content: file, scattered: scattered}
	w.ops = w.ops[:0]
	return w
}

// Enter makes all later places refer to an envelope's content. It comes before
// any page, and reports whether the envelope can be rebuilt.
func (w *Writer) Enter(e *locate.Envelope) bool {
	packed := from(w.file, e.Offset)
	step, used, err := w.study(e.Stage, packed, unpacked{e.Content}, e.Content.Size())
	if err != nil || !w.spend(setupCost) {
		w.Unrebuilt, w.Cause = packed.Size(), err
		return false
	}
	w.fillTo(e.Offset)
	w.beginStep(step)
	w.content, w.afterwards, w.position, w.scattered = e.Content, from(packed, used), 0, false
	return true
}

// unpacked is a [rebuild.Buffer] that has its bytes already.
type unpacked struct{ io.ReaderAt }

func (unpacked) Write(p []byte) (int, error) { return len(p), nil }

func from(r *io.SectionReader, offset int64) *io.SectionReader {
	return io.NewSectionReader(r, offset, r.Size()-offset)
}

// AddPage accounts for the places of the page that was last written to the .hfi
// file. It takes the page as its file stored it.
func (w *Writer) AddPage(p *raster.Page, places []locate.Place) error {
	w.grant(p)
	w.beginPage(p)
	if len(places) == 0 {
		w.Unrebuilt, w.Cause = w.file.Size(), cmp.Or(w.Cause, errNotLocated)
	}
	for _, place := range inFileOrder(places) {
		w.place(place)
	}
	w.source.Close()
	w.endPage()
	w.ops = append(w.ops, opNextPage)
	if w.waiting += weight(p); w.waiting >= recordSize {
		w.endRecord()
	}
	return w.err
}

// fillTo brings the recipe to an offset in the content.
func (w *Writer) fillTo(offset int64) {
	if offset > w.position {
		w.literals(io.NewSectionReader(w.content, w.position, offset-w.position))
	}
}

func (w *Writer) moveTo(offset int64) {
	if offset != w.position {
		w.ops, w.position = appendOp(w.ops, opMoveTo, uint64(offset)), offset
	}
}

// Finish accounts for the rest of the file and ends the recipe.
func (w *Writer) Finish() error {
	if w.scattered {
		w.fillGaps()
	} else {
		w.fillTo(w.content.Size())
	}
	if w.afterwards != nil {
		w.ops = append(w.ops, opEndStep)
		w.literals(w.afterwards)
	}
	w.sumTo(w.file.Size())
	w.ops = binary.LittleEndian.AppendUint32(append(w.ops, opEnd), w.checksum)
	w.endRecord()
	return w.err
}

func (w *Writer) fillGaps() {
	slices.SortFunc(w.written, func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })
	end := int64(0)
	for _, place := range append(w.written, [2]int64{w.content.Size()}) {
		if place[0] > end {
			w.moveTo(end)
			w.fillTo(place[0])
			w.position = place[0]
		}
		end = max(end, place[1])
	}
}

// Close frees the Writer's memory and temporary files.
func (w *Writer) Close() {
	w.source.Close()
	for i := range w.plain {
		_ = w.plain[i].Close() // it cannot fail
	}
	scratches.Put(w.scratch)
	w.scratch = nil
}

func (w *Writer) endRecord() {
	if w.err == nil {
		w.err = w.emit(w.ops)
	}
	w.ops, w.waiting = w.ops[:0], 0
}

// op appends an operation, and bytes after it.
func (w *Writer) op(op byte, data []byte, operands ...uint64) {
	if len(w.ops) >= recordSize {
		w.endRecord()
	}
	w.ops = append(appendOp(w.ops, op, operands...), data...)
}

// read returns bytes that last until the next call. Those of the file go into
// its checksum as they pass, which mostly saves reading them again.
func (w *Writer) read(r *io.SectionReader, offset, length int64) []byte {
	outer, start, _ := r.Outer()
	ofFile := outer == io.ReaderAt(w.file) && !w.scattered
	if ofFile {
		w.sumTo(start + offset)
	}
	data := w.fetch(r, offset, length)
	if ofFile && w.summed == start+offset {
		w.sum(data)
	}
	return data
}

func (w *Writer) fetch(r *io.SectionReader, offset, length int64) []byte {
	w.buffer = slices.Grow(w.buffer[:0], int(length))[:length]
	if n, err := r.ReadAt(w.buffer, offset); n < len(w.buffer) && w.err == nil {
		if w.err = err; err == io.EOF {
			w.err = raster.FormatError("the file became shorter while it was read")
		}
	}
	return w.buffer
}

func (w *Writer) sumTo(offset int64) {
	for w.summed < offset && w.err == nil {
		w.sum(w.fetch(w.file, w.summed, min(offset-w.summed, compareSize)))
	}
}

func (w *Writer) sum(data []byte) {
	w.checksum, w.summed = crc32.Update(w.checksum, castagnoli, data), w.summed+int64(len(data))
}
