//go:build unix

package kernel

import (
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// An arena puts each buffer between pages that fault, touching one of them.
type arena struct {
	t        *testing.T
	atEnd    bool
	mappings [][]byte
}

func newArena(t *testing.T, atEnd bool) *arena { return &arena{t: t, atEnd: atEnd} }

func guarded[T any](s *source, n int) []T {
	size, page := n*int(unsafe.Sizeof(*new(T))), os.Getpagesize()
	usable := (size + page - 1) &^ (page - 1)
	mapping, err := unix.Mmap(-1, 0, usable+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		s.t.Fatal(err)
	}
	s.mappings = append(s.mappings, mapping)
	if err := unix.Mprotect(mapping[page:page+usable], unix.PROT_READ|unix.PROT_WRITE); err != nil {
		s.t.Fatal(err)
	}
	start := page
	if s.atEnd {
		start += usable - size
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&mapping[start])), n)
}

func (a *arena) release() {
	for _, mapping := range a.mappings {
		if err := unix.Munmap(mapping); err != nil {
			a.t.Error(err)
		}
	}
}
