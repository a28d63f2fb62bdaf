package pnm

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// byteOrderMark is what Windows editors put before a plain file that was typed by hand.
const byteOrderMark = "\xef\xbb\xbf"

// A Reader yields the images of a file one at a time.
type Reader struct {
	scanner
	started bool
	form    form // of the next image; not valid after the last one
}

// Open returns a reader of f.
func Open(f *source.File) (raster.PageReader, error) {
	return &Reader{scanner: scanner{file: f, in: f.Stream(0)}}, nil
}

// ReadPage returns the next image, or io.EOF after the last one.
func (r *Reader) ReadPage() (*raster.Page, error) {
	first := !r.started
	if first {
		r.started = true
		if err := r.start(); err != nil {
			return nil, r.file.ReadError(err)
		}
		r.file.Survey.Uncompressed = !r.form.plain()
	}
	if !r.form.valid() {
		return nil, io.EOF
	}
	p, err := r.readImage()
	r.metadata = nil // it would keep the page's planes in memory
	if err != nil {
		return nil, r.file.ReadError(err)
	}
	if first && r.file.Packing && !r.file.Survey.Uncompressed && r.form.valid() {
		r.surveyRest()
	}
	return p, nil
}

func (r *Reader) start() error {
	if head, _ := r.in.Peek(len(byteOrderMark)); string(head) == byteOrderMark {
		if err := r.read(make([]byte, len(byteOrderMark))); err != nil {
			return err
		}
	}
	if err := r.readMagic(); err != nil || r.form.valid() {
		return err
	}
	return r.file.Damaged("the magic number is missing")
}

// readMagic reads the magic number of an image, if one comes next.
func (r *Reader) readMagic() error {
	r.form = 0
	magic, err := r.in.Peek(2)
	if errors.Is(err, io.EOF) {
		return nil
	}
	if err != nil || magic[0] != 'P' || !form(magic[1]).valid() {
		return err
	}
	r.form = form(magic[1])
	return r.read(make([]byte, len(magic)))
}

func (r *Reader) readImage() (*raster.Page, error) {
	p := &raster.Page{}
	r.metadata, r.budget = &p.Metadata, source.Budget{}
	meta.Add(&p.Metadata, entryForm, []byte{byte(r.form)})
	maxval, err := r.readHeader(p)
	if err != nil {
		return nil, err
	}
	if r.form.plain() {
		err = r.readPlain(p)
	} else {
		err = r.readRaw(p)
	}
	if err != nil {
		return nil, err
	}
	r.setRange(p, maxval)
	return p, r.findNextImage()
}

// readHeader gives the page the depth of its storage, 8 or 16 bits.
func (r *Reader) readHeader(p *raster.Page) (maxval int, err error) {
	if p.Width, err = r.number("the width"); err != nil {
		return 0, err
	}
	if p.Height, err = r.number("the height"); err != nil {
		return 0, err
	}
	p.Bits = 8
	switch r.form.kind() {
	case PBM:
		return 1, nil
	case PPM:
		p.Model = raster.RGB
	}
	if maxval, err = r.number("the maxval"); err != nil {
		return 0, err
	}
	if maxval < 1 || maxval > math.MaxUint16 {
		return 0, r.file.Damaged("maxval %d is not between 1 and 65535", maxval)
	}
	if maxval > math.MaxUint8 {
		p.Bits = 16
	}
	return maxval, nil
}

// setRange gives the page the depth that its maxval and its real samples need.
func (r *Reader) setRange(p *raster.Page, maxval int) {
	largest := maxval
	if uint32(maxval) != sample.Full(p.Bits) && r.form.kind() != PBM {
		for _, plane := range p.Planes {
			largest = max(largest, int(sample.Largest(sample.Grid(plane))))
		}
	}
	if largest > maxval {
		r.file.Warn(fmt.Sprintf("samples go up to %d, above the maxval of %d; they are kept as they are", largest, maxval))
	}
	p.Bits = bits.Len(uint(largest))
	if uint32(maxval) != sample.Full(p.Bits) {
		p.MaxValue = uint16(maxval)
	}
}

func (r *Reader) readPlain(p *raster.Page) error {
	if err := r.file.Allocate(p, r.unreadSize(), 1/float64(p.PlaneCount())); err != nil {
		return err
	}
	next, limit := func() (int, error) { return r.number("a sample") }, int(sample.Full(p.Bits))
	if r.form.kind() == PBM {
		next = r.plainBit
	}
	for y := range p.Height {
		for x := range p.Width {
			for _, plane := range p.Planes {
				value, err := next()
				if err != nil {
					return err
				}
				if value > limit {
					return r.file.Damaged("sample %d in row %d is above the maxval", value, y+1)
				}
				plane.Set(x, y, uint64(value))
			}
		}
	}
	return nil
}

// plainBit reads a pixel of a plain PBM, which needs no space after it, as 0 for black.
func (r *Reader) plainBit() (int, error) {
	b, err := r.token()
	if err == nil && b != '0' && b != '1' {
		err = r.unexpected(b, "0 or 1")
	}
	return int('1' - b), err
}

func (r *Reader) readRaw(p *raster.Page) error {
	delimiter, err := r.readDelimiter()
	if err != nil {
		return err
	}
	bitsPerPixel := p.Bits * p.PlaneCount()
	if r.form.kind() == PBM {
		bitsPerPixel = 1
	}
	if err := r.file.Allocate(p, r.unreadSize(), 8/float64(bitsPerPixel)); err != nil {
		return err
	}
	rowSize := sample.PackedSize(p.Width, bitsPerPixel)
	if next, _ := r.in.Peek(1); delimiter == '\r' && string(next) == "\n" && r.unreadSize() == rowSize*int64(p.Height)+1 {
		message := "the header ends in CR LF: as in netpbm, the LF is read as a sample"
		if !r.file.Packing {
			message += " and the file's last byte is not kept"
		}
		r.file.Warn(message)
	}
	r.locate(p, bitsPerPixel)
	if r.form.kind() == PGM {
		return r.read(p.Planes[0].Pix)
	}
	if err := source.Reserve(rowSize); err != nil {
		return err
	}
	return r.readPackedRows(p, make([]byte, rowSize))
}

// locate notes that the page's raw samples come next.
func (r *Reader) locate(p *raster.Page, bitsPerPixel int) {
	rows := locate.Layout{
		Fields:     locate.Interleaved(0, p.PlaneCount(), bitsPerPixel/p.PlaneCount()),
		RowPadding: locate.PaddingTo(int64(p.Width)*int64(bitsPerPixel), 1),
	}
	if r.form.kind() == PBM {
		rows.Fields[0].Xor = 1
	}
	r.file.LocatePlain(r.offset, locate.Samples{Rect: locate.Whole(p), Layout: rows})
}

// surveyRest reads through the remaining images of a plain file, since only that finds what follows them.
func (r *Reader) surveyRest() {
	file := *r.file
	file.Warn = func(string) {}
	ahead := &Reader{scanner: scanner{file: &file, in: file.Stream(r.offset), offset: r.offset}, started: true, form: r.form}
	for err := error(nil); err == nil; { // a fault is reported when its turn comes
		file.Places = nil
		_, err = ahead.ReadPage()
	}
	r.file.Survey.Losses = file.Survey.Losses
}

// readDelimiter reads the one byte of white space between a header and raw samples.
func (r *Reader) readDelimiter() (byte, error) {
	b, err := r.next()
	if b == '#' {
		return '\n', r.comment()
	}
	return b, err
}

func (r *Reader) readPackedRows(p *raster.Page, row []byte) error {
	size := p.BytesPerSample()
	for y := range p.Height {
		if err := r.read(row); err != nil {
			return err
		}
		if r.form.kind() == PBM {
			sample.Invert(row) // 1 is black
			sample.Unpack(p.Planes[0].Row(y), row, 1)
			continue
		}
		for i, plane := range p.Planes {
			sample.Copy(plane.Row(y), size, row[i*size:], len(p.Planes)*size, size, p.Width)
		}
	}
	return nil
}

// findNextImage skips white space, and after a plain image comments, up to the next magic number.
func (r *Reader) findNextImage() error {
	skip := r.token
	if !r.form.plain() {
		skip = r.next
	}
	b, err := skip()
	for err == nil && isSpace(b) {
		b, err = skip()
	}
	if errors.Is(err, io.EOF) {
		r.form = 0
		return nil
	}
	if err != nil {
		return err
	}
	if err := r.back(); err != nil {
		return err
	}
	if err := r.readMagic(); err != nil {
		return err
	}
	if !r.form.valid() {
		r.file.LoseTrailing(r.unreadSize())
	}
	return nil
}
