package fax

import (
	"errors"
	"io"
)

var (
	errCodeword = errors.New("invalid CCITT codeword")
	errLongRow  = errors.New("a CCITT row is too long")
)

// A Decoder reads the rows of one strip or tile after another.
type Decoder struct {
	// DamagedRows counts the rows so far that were completed with white: those
	// too long, garbled in a Group 3 transmission, or after an early end of block.
	DamagedRows int
	// Frame is that of the last row in Group 3.
	Frame Frame

	in             bitReader
	codes          *codeSet
	form           Form
	width          int
	hasEOL         bool // the data has end-of-line codes to find the next row by
	row, reference changes
}

// Reset starts a strip or tile.
func (d *Decoder) Reset(src io.ByteReader, form Form, width int) {
	d.in, d.codes = bitReader{src: src}, codes()
	d.Frame = Frame{}
	d.form, d.width, d.hasEOL, d.row = form, width, false, d.row[:0]
}

// ReadRow decodes the next row into dst.
func (d *Decoder) ReadRow(dst []byte) error {
	d.row, d.reference = d.reference[:0], d.row
	var err error
	switch d.form {
	case ByteAligned:
		d.in.align(8)
		err = d.readRuns()
	case WordAligned:
		d.in.align(16)
		err = d.readRuns()
	case Group4:
		if d.in.peek(endOfBlock.length) == endOfBlock.bits {
			d.DamagedRows++
		} else {
			err = d.readModes()
		}
	default:
		err = d.readGroup3()
	}
	if d.in.overrun() || errors.Is(err, errCodeword) && d.in.exhausted() {
		return d.in.failure()
	}
	d.row.paint(dst, d.width)
	if errors.Is(err, errLongRow) || err != nil && d.hasEOL { // the next row can still be found
		d.DamagedRows++
		return nil
	}
	return err
}

func (d *Decoder) readGroup3() error {
	read := d.readRuns
	if d.hasEOL = d.hasEOL || d.in.peek(eolZeros) == 0; d.hasEOL {
		d.Frame = Frame{EOL: true, Fill: d.in.skipPastEOL()}
		d.Frame.Aligned = d.in.phase%8 == 0
		if d.Frame.Runs = d.form != Group3TwoD || d.in.take(1) == 1; !d.Frame.Runs {
			read = d.readModes
		}
	}
	return read()
}

// blankFrom makes the row white from x on, as libtiff does with a damaged one.
func (d *Decoder) blankFrom(x int) {
	if len(d.row)%2 == 1 {
		d.row = d.row.flip(max(x, 0))
	}
}

// change moves from x to a change of colour at end, which must lie within the row.
func (d *Decoder) change(x, end int) (int, error) {
	if end > d.width {
		d.blankFrom(x)
		return 0, errLongRow
	}
	d.row = d.row.flip(end)
	return end, nil
}

// readLength reads a run's length, which stops growing once it is too long for any row.
func (d *Decoder) readLength(colour int) (length int, ok bool) {
	for {
		symbol, ok := d.in.symbol(&d.codes.runs[colour])
		if !ok || symbol < makeUpStep {
			return length + symbol, ok
		}
		length = min(length+(symbol-makeUpStep+1)*makeUpStep, d.width+1)
	}
}

// readRun reads the run that starts at x, and returns its end.
func (d *Decoder) readRun(x int) (int, error) {
	length, ok := d.readLength(len(d.row) % 2)
	if !ok {
		d.blankFrom(x)
		return 0, errCodeword
	}
	return d.change(x, x+min(length, d.width+1-x))
}

// readRuns reads a row that is coded in one dimension.
func (d *Decoder) readRuns() (err error) {
	for x := 0; x < d.width && err == nil; {
		x, err = d.readRun(x)
	}
	return err
}

// readModes reads a row that is coded against the last one.
func (d *Decoder) readModes() (err error) {
	for a0, b1 := -1, 0; a0 < d.width && err == nil; {
		mode, ok := d.in.symbol(&d.codes.modes)
		b1 = d.reference.after(a0, len(d.row)%2, b1)
		switch a1 := d.reference.at(b1, d.width) + mode - maxShift; {
		case ok && mode == modePass:
			a0 = d.reference.at(b1+1, d.width)
		case ok && mode == modeHorizontal:
			a0, err = d.readTwoRuns(max(a0, 0))
		case ok && a1 >= max(a0, 0):
			a0, err = d.change(a0, a1)
		default:
			d.blankFrom(a0)
			err = errCodeword
		}
	}
	return err
}

func (d *Decoder) readTwoRuns(x int) (int, error) {
	second := 1 - len(d.row)%2
	x, err := d.readRun(x)
	if err == nil {
		return d.readRun(x)
	}
	if errors.Is(err, errLongRow) {
		d.readLength(second) // the next row starts after it
	}
	return 0, err
}
