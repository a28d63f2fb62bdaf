// Package ifd reads and writes the skeleton of a TIFF or BigTIFF file: its
// header and its image file directories. It gives no meaning to any tag.
package ifd

import (
	"encoding/binary"
	"slices"
)

// A Tag names a field.
type Tag uint16

// A Type is the type of a field's values.
type Type uint16

// The types of TIFF 6.0 and BigTIFF.
const (
	Byte Type = 1 + iota
	ASCII
	Short
	Long
	Rational
	SByte
	Undefined
	SShort
	SLong
	SRational
	Float
	Double
	Pointer
	Long8    Type = 16
	SLong8   Type = 17
	Pointer8 Type = 18
)

// Size returns the bytes in one value, or 0 for an unknown type.
func (t Type) Size() int {
	switch t {
	case Byte, ASCII, SByte, Undefined:
		return 1
	case Short, SShort:
		return 2
	case Long, SLong, Float, Pointer:
		return 4
	case Rational, SRational, Double, Long8, SLong8, Pointer8:
		return 8
	}
	return 0
}

// wordSize returns the length of the units that byte order applies to.
func (t Type) wordSize() int {
	if t == Rational || t == SRational {
		return 4
	}
	return t.Size()
}

// A Field is a tag with its values, or with the directory that it points to.
type Field struct {
	Tag   Tag
	Type  Type
	Data  []byte // big-endian, whatever the file's byte order
	At    uint64 // where Data was read from, unless that was the directory's table
	Child Directory
}

// Integers returns a field of an integer type.
func Integers(tag Tag, t Type, values ...uint64) Field {
	data := make([]byte, 0, len(values)*t.Size())
	for _, v := range values {
		var word [8]byte
		binary.BigEndian.PutUint64(word[:], v)
		data = append(data, word[8-t.Size():]...)
	}
	return Field{Tag: tag, Type: t, Data: data}
}

// Count returns the number of values.
func (f Field) Count() int { return len(f.Data) / max(f.Type.Size(), 1) }

// IsInteger reports whether the field has values that Uint can return.
func (f Field) IsInteger() bool {
	switch f.Type {
	case Byte, Short, Long, Long8, SByte, SShort, SLong, SLong8, Pointer, Pointer8:
		return len(f.Data) > 0
	}
	return false
}

// Uint returns the bits of value i.
func (f Field) Uint(i int) uint64 {
	var v uint64
	size := f.Type.Size()
	for _, b := range f.Data[i*size:][:size] {
		v = v<<8 | uint64(b)
	}
	return v
}

// A Directory is a list of fields. A tag may occur more than once.
type Directory []Field

// Find returns the first field with the tag, as libtiff does.
func (d Directory) Find(tag Tag) (Field, bool) {
	for _, f := range d {
		if f.Tag == tag {
			return f, true
		}
	}
	return Field{}, false
}

// Without returns a copy of d that lacks the given tags.
func (d Directory) Without(tags ...Tag) Directory {
	return slices.DeleteFunc(slices.Clone(d), func(f Field) bool { return slices.Contains(tags, f.Tag) })
}
