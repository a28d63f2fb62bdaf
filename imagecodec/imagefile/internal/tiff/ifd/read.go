package ifd

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// MaxFields is the most fields that a directory can have.
const MaxFields = 1<<16 - 1

// A File is a TIFF file that is open for reading.
type File struct {
	Format
	io.ReaderAt
	Size int64
	// Covered, if not nil, is told of the bytes of each directory that is read.
	Covered *source.Coverage

	first          uint64
	tables, values window // values that pages share lie far from most tables
}

// Open reads the header.
func Open(r io.ReaderAt, size int64) (*File, error) {
	f := &File{ReaderAt: r, Size: size}
	f.tables.move(f, 0)
	header, err := f.bytes(0, 8, "header")
	if err != nil {
		return nil, err
	}
	mark := string(header[:2])
	f.BigEndian = mark == "MM"
	version := f.uint(header[2:4])
	if mark != "II" && mark != "MM" || version != classicVersion && version != bigVersion {
		return nil, raster.FormatError("not a TIFF file")
	}
	if f.BigTIFF = version == bigVersion; f.BigTIFF {
		if header, err = f.bytes(0, 16, "header"); err != nil {
			return nil, err
		}
		if f.uint(header[4:6]) != 8 {
			return nil, raster.FormatError("the BigTIFF header gives a wrong offset size")
		}
	}
	f.first = f.uint(header[f.offsetSize():])
	return f, nil
}

// Holds reports whether the given range lies inside the file.
func (f *File) Holds(offset, length uint64) bool {
	return offset <= uint64(f.Size) && length <= uint64(f.Size)-offset
}

// PastEnd returns the error for a part of the file that is not there.
func PastEnd(what string) error {
	return raster.FormatError("truncated or damaged TIFF: the file ends before its " + what + " does")
}

func (f *File) bytes(offset, length uint64, what string) ([]byte, error) {
	if !f.Holds(offset, length) {
		return nil, PastEnd(what)
	}
	held := f.tables.get(offset, length)
	if held == nil && length <= minHeld {
		f.values.move(f, offset)
		held = f.values.get(offset, length)
	}
	if held != nil {
		return slices.Clone(held), nil
	}
	if err := source.Reserve(int64(length)); err != nil {
		return nil, err
	}
	b := make([]byte, length)
	n, err := f.ReadAt(b, int64(offset))
	switch {
	case n == len(b):
		return b, nil
	case errors.Is(err, io.EOF):
		return nil, PastEnd(what)
	}
	return nil, err
}

func (f *File) cover(offset, length uint64) {
	if f.Covered != nil {
		f.Covered.Add(int64(offset), int64(length))
	}
}

// table returns the place of the entries of the directory at offset.
func (f *File) table(offset uint64) (start, length uint64, err error) {
	if offset < uint64(f.HeaderSize()) {
		return 0, 0, raster.FormatError("damaged TIFF: a directory is missing")
	}
	f.tables.move(f, offset)
	b, err := f.bytes(offset, uint64(f.countSize()), "directory")
	if err != nil {
		return 0, 0, err
	}
	count := f.uint(b)
	if count > MaxFields {
		return 0, 0, raster.FormatError(fmt.Sprintf("damaged TIFF: a directory claims %d tags", count))
	}
	return offset + uint64(len(b)), count * uint64(f.entrySize()), nil
}

// Chain returns the offsets of the top-level directories, at least one.
func (f *File) Chain(warn func(string)) ([]uint64, error) {
	var chain []uint64
	seen := map[uint64]bool{}
	for offset := f.first; offset != 0 || chain == nil; {
		if seen[offset] {
			return nil, raster.FormatError("damaged TIFF: its directories form a loop")
		}
		if len(chain) == raster.MaxPages {
			return nil, raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))
		}
		next, err := f.Next(offset, warn)
		if err != nil {
			return nil, err
		}
		seen[offset], chain, offset = true, append(chain, offset), next
	}
	return chain, nil
}

// Next returns the offset of the directory that follows the one at offset, or 0.
func (f *File) Next(offset uint64, warn func(string)) (uint64, error) {
	start, length, err := f.table(offset)
	if err != nil {
		return 0, err
	}
	if start+length == uint64(f.Size) {
		warn("the TIFF file stops without saying whether another page follows")
		return 0, nil
	}
	link, err := f.bytes(start+length, uint64(f.offsetSize()), "directory")
	return f.uint(link), err
}

// Directory reads the directory at offset, without following its pointers. It
// lists as unreadable the tags whose type is unknown or whose values lie
// outside the file. The values' bytes are taken from *budget.
func (f *File) Directory(offset uint64, budget *int64) (d Directory, unreadable []Tag, err error) {
	start, length, err := f.table(offset)
	if err != nil {
		return nil, nil, err
	}
	table, err := f.bytes(start, length, "directory")
	if err != nil {
		return nil, nil, err
	}
	f.cover(offset, start+length+uint64(f.offsetSize())-offset)
	d = make(Directory, 0, len(table)/f.entrySize())
	for entry := range slices.Chunk(table, f.entrySize()) {
		field := Field{Tag: Tag(f.uint(entry[:2])), Type: Type(f.uint(entry[2:4]))}
		count, value := f.uint(entry[4:4+f.offsetSize()]), entry[4+f.offsetSize():]
		size := min(count, uint64(f.Size)+1) * uint64(field.Type.Size())
		inline := size <= uint64(len(value))
		if field.Type.Size() == 0 || !inline && !f.Holds(f.uint(value), size) {
			unreadable = append(unreadable, field.Tag)
			continue
		}
		if *budget -= int64(size) + int64(len(entry)); *budget < 0 {
			return nil, nil, raster.LimitError("a page's TIFF tags overlap or are over the limit for metadata")
		}
		if inline {
			field.Data = value[:size:size]
		} else {
			field.At = f.uint(value)
			if field.Data, err = f.bytes(field.At, size, "tag"); err != nil {
				return nil, nil, err
			}
			f.cover(field.At, size)
		}
		f.reorder(field.Data, field.Type)
		d = append(d, field)
	}
	return d, unreadable, nil
}
