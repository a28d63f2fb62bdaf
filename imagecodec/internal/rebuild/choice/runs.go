package choice

import "math"

// Runs builds a list of values, as pairs of a count and a value.
type Runs struct {
	done         []byte
	value, count int
}

// Add adds a value to the list.
func (r *Runs) Add(value int) {
	if value != r.value || r.count == math.MaxInt32 {
		r.Break()
	}
	r.value = value
	r.count++
}

// Break makes the next value start a pair.
func (r *Runs) Break() {
	if r.count > 0 {
		r.done, r.count = Append(r.done, r.count, r.value), 0
	}
}

// Size returns about how many bytes the list takes.
func (r *Runs) Size() int { return len(r.done) }

// AppendTo appends the list.
func (r *Runs) AppendTo(dst []byte) []byte {
	if dst = append(dst, r.done...); r.count > 0 {
		dst = Append(dst, r.count, r.value)
	}
	return dst
}

// A RunReader reads the list that Runs built, which goes on to the end of its Reader.
type RunReader struct {
	*Reader
	value, count int
}

// Next returns the next value, which lies from low to high, or false at the end of the list.
func (r *RunReader) Next(low, high int) (int, bool) {
	if r.count == 0 {
		if !r.Reader.More() {
			return low, false
		}
		r.count, r.value = r.Int(1, math.MaxInt32), r.Int(low, high)
	}
	r.count--
	return r.value, !r.invalid
}

// Repeats reports whether the last value comes again in the same pair.
func (r *RunReader) Repeats() bool { return r.count > 0 }

// More reports whether the list has more values.
func (r *RunReader) More() bool { return r.Repeats() || r.Reader.More() }

// Finish returns an error unless the whole list was valid and has been read.
func (r *RunReader) Finish() error {
	if r.Repeats() {
		return ErrMisfit
	}
	return r.Reader.Finish()
}
