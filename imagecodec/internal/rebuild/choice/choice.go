// Package choice reads and writes the numbers in which a step records what a writer chose.
package choice

import (
	"encoding/binary"
	"errors"
)

// MaxSize bounds the choices of one step, in bytes.
const MaxSize = 16 << 20

// The ways in which choices can be unusable.
var (
	ErrInvalid = errors.New("the choices are invalid")
	ErrMisfit  = errors.New("the choices do not fit the data")
	ErrTooMany = errors.New("the stream is too irregular to describe")
)

// Append appends each value as a varint.
func Append(dst []byte, values ...int) []byte {
	for _, v := range values {
		dst = binary.AppendUvarint(dst, uint64(v))
	}
	return dst
}

// AppendBytes appends the length of data, and data.
func AppendBytes(dst, data []byte) []byte { return append(Append(dst, len(data)), data...) }

// Flag returns 1 for true and 0 for false.
func Flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

// A Reader takes values from the front of a stranger's choices. After a fault
// it is empty, returns the least value allowed, and reports the fault in Err.
type Reader struct {
	rest    []byte
	invalid bool
}

// NewReader returns a Reader of choices.
func NewReader(choices []byte) *Reader { return &Reader{rest: choices} }

// Int reads a value from low to high.
func (r *Reader) Int(low, high int) int { return int(r.Int64(int64(low), int64(high))) }

// Int64 is Int for sizes of files.
func (r *Reader) Int64(low, high int64) int64 {
	v, n := binary.Uvarint(r.rest)
	if n <= 0 || v < uint64(low) || v > uint64(high) {
		r.rest, r.invalid = nil, true
		return low
	}
	r.rest = r.rest[n:]
	return int64(v)
}

// Require makes it a fault if what was read is not valid together.
func (r *Reader) Require(valid bool) {
	if !valid {
		r.rest, r.invalid = nil, true
	}
}

// Flag reads a 0 or a 1.
func (r *Reader) Flag() bool { return r.Int(0, 1) == 1 }

// Bytes reads what AppendBytes wrote.
func (r *Reader) Bytes() []byte {
	n := r.Int(0, MaxSize)
	if n > len(r.rest) {
		r.rest, r.invalid = nil, true
		return nil
	}
	data := r.rest[:n]
	r.rest = r.rest[n:]
	return data
}

// More reports whether anything is left to read.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// Err returns ErrInvalid if a value was missing or out of range.
func (r *Reader) Err() error {
	if r.invalid {
		return ErrInvalid
	}
	return nil
}

// Finish is Err for when all choices must have been used.
func (r *Reader) Finish() error {
	if r.More() {
		return ErrMisfit
	}
	return r.Err()
}
