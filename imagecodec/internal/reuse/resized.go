package reuse

import "slices"

// Resized returns n elements of any content, in the memory of s if that is large enough.
func Resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
