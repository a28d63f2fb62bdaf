package recipe

import (
	"crypto/subtle"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
)

// The operations in this file make bytes from what is known: samples, metadata and numbers.

func (r *Restorer) open(o *operands) error {
	if r.page == nil {
		return errNoPage()
	}
	last := r.reference(&r.layout)
	s := locate.Samples{Rect: o.rect(*last), Layout: r.layout}
	if err := r.source.Open(s, r.page); err != nil {
		return err
	}
	*last = s.Rect
	if !r.spend(samplesCost(&s, r.page)) {
		return errOverAllowance
	}
	return nil
}

// take writes bytes of the open samples, changed by fix unless that is nil.
func (r *Restorer) take(count int64, fix []byte) error {
	const writeSize = 256 << 10 // the checksum leaves this much in the cache for the write
	if count > r.source.Left() {
		return invalid("it takes more bytes than the samples have")
	}
	for count > 0 {
		piece := r.source.Next(min(count, writeSize))
		if fix != nil {
			r.buffer = append(r.buffer[:0], piece...)
			subtle.XORBytes(r.buffer, piece, fix)
			piece, fix = r.buffer, fix[len(piece):]
		}
		if err := r.write(piece); err != nil {
			return err
		}
		count -= int64(len(piece))
	}
	return nil
}

func (r *Restorer) quote(o *operands) error {
	entry := quotable(r.metadata[o.number(quotablePages-1)], o.count())
	skip, swap := o.count(), int(o.number(8))
	if skip >= len(entry) {
		return invalid("it quotes metadata that the file does not have")
	}
	if !r.spend(int64(len(entry) - skip)) {
		return errOverAllowance
	}
	return r.write(swapped(entry[skip:], swap))
}

func (r *Restorer) progression(o *operands) error {
	form, count := o.form(), o.number(maxOperand)
	first, step := o.number(math.MaxUint64), o.number(math.MaxUint64)
	if !r.spend(int64(count) * int64(form.width())) {
		return errOverAllowance
	}
	r.buffer = r.buffer[:0]
	for i := range count {
		r.buffer = form.append(r.buffer, first+i*step)
	}
	return r.write(r.buffer)
}

func (r *Restorer) extentsTable(o *operands) error {
	column, form := int(o.number(1)), o.form()
	if !r.spend(int64(len(r.extents) * form.width())) {
		return errOverAllowance
	}
	return r.write(r.extentTable(column, form))
}

func (o *operands) form() numberForm {
	form := numberForm(o.count())
	if o.fault = o.fault || !form.valid(); o.fault {
		return 1
	}
	return form
}
