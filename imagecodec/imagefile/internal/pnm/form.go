// Package pnm reads and writes PBM, PGM and PPM files, plain and raw.
package pnm

import (
	"bytes"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Names of metadata entries.
const (
	EntryComment = "pnm:comment"
	entryForm    = "layout:pnm"
)

// Kind is one of the three formats of the family.
type Kind byte

// The kinds, in the order of their magic numbers.
const (
	PBM Kind = iota
	PGM
	PPM
	kindCount
)

// Extension returns the kind's file name extension.
func (k Kind) Extension() string { return [...]string{".pbm", ".pgm", ".ppm"}[k] }

// A form is the digit of a magic number: '1' to '3' are plain, '4' to '6' raw.
type form byte

func newForm(k Kind, plain bool) form {
	if plain {
		return '1' + form(k)
	}
	return '4' + form(k)
}

func (f form) valid() bool { return f >= '1' && f <= '6' }
func (f form) plain() bool { return f >= '1' && f <= '3' }
func (f form) kind() Kind  { return Kind(f-'1') % kindCount }

// storedForm returns the form that a page was read from, which is not valid if there is none.
func storedForm(p *raster.Page) form {
	if data, _ := meta.Find(&p.Metadata, entryForm); len(data) == 1 {
		return form(data[0])
	}
	return 0
}

// KindOf returns the kind that holds a page as it is.
func KindOf(p *raster.Page) Kind {
	stored := storedForm(p)
	switch {
	case p.Model == raster.RGB:
		return PPM
	case p.Bits == 1 && (!stored.valid() || stored.kind() == PBM):
		return PBM
	}
	return PGM
}

// Sniff reports whether a file starts with a magic number, and goes on as a header does.
func Sniff(head []byte, _ int64) bool {
	head = bytes.TrimPrefix(head, []byte(byteOrderMark))
	if len(head) < 2 || head[0] != 'P' || !form(head[1]).valid() {
		return false
	}
	return len(head) == 2 || isSpace(head[2]) || head[2] == '#'
}
