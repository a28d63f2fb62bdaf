//go:build !unix

package kernel

import "testing"

// Without guard pages the twins are still compared.
type arena struct{}

func newArena(*testing.T, bool) *arena    { return nil }
func (*arena) release()                   {}
func guarded[T any](_ *source, n int) []T { return make([]T, n) }
