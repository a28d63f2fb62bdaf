package ifd

import (
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/internal/byteorder"
)

// Format is the variant of a file.
type Format struct {
	BigEndian bool
	BigTIFF   bool
}

const (
	classicVersion = 42
	bigVersion     = 43
)

// OffsetType returns the type that holds any offset in the file.
func (f Format) OffsetType() Type {
	if f.BigTIFF {
		return Long8
	}
	return Long
}

// HeaderSize returns the length of the file's header.
func (f Format) HeaderSize() int64 { return 2 * int64(f.offsetSize()) }

func (f Format) offsetSize() int { return f.OffsetType().Size() }

// countSize returns the length of the number that starts a directory.
func (f Format) countSize() int {
	if f.BigTIFF {
		return 8
	}
	return 2
}

// entrySize returns the length of a tag, a type, a count and a value or its offset.
func (f Format) entrySize() int { return 4 + 2*f.offsetSize() }

// uint reads a number that fills b.
func (f Format) uint(b []byte) uint64 {
	var word [8]byte
	if f.BigEndian {
		copy(word[8-len(b):], b)
		return binary.BigEndian.Uint64(word[:])
	}
	copy(word[:], b)
	return binary.LittleEndian.Uint64(word[:])
}

// putUint writes a number that fills b.
func (f Format) putUint(b []byte, v uint64) {
	var word [8]byte
	if f.BigEndian {
		binary.BigEndian.PutUint64(word[:], v)
		copy(b, word[8-len(b):])
		return
	}
	binary.LittleEndian.PutUint64(word[:], v)
	copy(b, word[:])
}

// reorder converts values between the file's byte order and big-endian.
func (f Format) reorder(values []byte, t Type) {
	if !f.BigEndian {
		byteorder.Swap(values, t.wordSize())
	}
}

// Stored returns a field's values in the file's byte order.
func (f Format) Stored(field Field) []byte {
	values := slices.Clone(field.Data)
	f.reorder(values, field.Type)
	return values
}
