// Package cause marks an error with a value that errors.Is finds, without changing its text or its type for errors.As.
package cause

// Mark returns err with the given cause.
func Mark(err, cause error) error { return marked{err, cause} }

type marked struct {
	error
	cause error
}

func (m marked) Unwrap() error        { return m.error }
func (m marked) Is(target error) bool { return target == m.cause }
