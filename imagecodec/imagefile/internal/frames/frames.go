// Package frames reads the formats that are a header and arrays of samples:
// DICOM, FITS, MRC, NIfTI and .npy. Each has only a Locator, which says where
// its frames lie. A recipe keeps the rest of the file.
package frames

import (
	"bufio"
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/arrays"
	"github.com/imghuff/imghuff/internal/spool"
)

// A Locator reads a file's headers and adds its frames.
type Locator func(*File) error

// A File collects what a Locator finds.
type File struct {
	*source.File
	stacks  []Stack
	arrays  int
	content spool.Spool // of the envelope, if there is one
}

// A Stack is frames of one size and layout, each a page.
type Stack struct {
	Page   raster.Page // without planes
	Count  int64
	Offset int64 // of the first frame; the others follow without a gap, even within a byte
	// Layouts are the passes over a frame, in file order. A field is one bit, or
	// whole bytes of the sample; its Xor may flip the top bit.
	Layouts []locate.Layout

	// RLE, if not nil, has each frame's offset and length in DICOM's RLE.
	RLE [][2]int64
	// Finish, if not nil, completes a page once its samples are read, and may replace its fields.
	Finish func(p *raster.Page, place *locate.Place)
}

// Elements describes an array's elements.
type Elements struct {
	Type         raster.SampleType
	Bits         int
	LittleEndian bool
}

// Stack returns a stack of such elements, with the planes of the given page interleaved.
func (e Elements) Stack(p raster.Page, offset int64) Stack {
	p.Type, p.Bits = e.Type, e.Bits
	layout := locate.Layout{Fields: locate.Interleaved(0, p.PlaneCount(), e.Bits)}
	if e.LittleEndian {
		layout.Swap = e.Bits / 8
	}
	return Stack{Page: p, Offset: offset, Layouts: []locate.Layout{layout}}
}

// AddArray adds the frames of an array, whose shape has the slowest axis first
// and no axis for the planes. It sets the stack's size and count.
func (f *File) AddArray(s Stack, shape []int64) error {
	whole := shape
	if planes := s.Page.PlaneCount(); planes > 1 {
		whole = append(shape[:len(shape):len(shape)], int64(planes))
	}
	if _, ok := arrays.Elements(whole); !ok {
		return f.Damaged("no array can have the shape %v", whole[:min(len(whole), 8)])
	}
	if f.arrays++; f.arrays == 1 {
		f.Survey.Array = &raster.Array{Shape: whole, Type: s.Page.Type, Bits: s.Page.Bits}
	} else {
		f.Survey.Array = nil
	}
	for _, run := range arrays.Cut(shape) {
		s.Page.Width, s.Page.Height, s.Count = run.Width, run.Height, run.Count
		if !f.addPresent(s) {
			f.Survey.Array = nil
			f.Warn(fmt.Sprintf("the %v file is shorter than its header says; the samples that it has are read", f.Format))
			break
		}
		s.Offset += s.Count * s.frameBits() / 8
	}
	return nil
}

func (s *Stack) frameBits() (bits int64) {
	for _, l := range s.Layouts {
		bits += l.PixelBits()
	}
	return bits * int64(s.Page.Width) * int64(s.Page.Height)
}

// addPresent adds the frames that the file has, and the rows of one that it has
// in part. It reports whether those were all.
func (f *File) addPresent(s Stack) bool {
	wanted, bits := s.Count, 8*max(f.Size-s.Offset, 0)
	if s.Count = min(wanted, bits/s.frameBits()); s.RLE != nil {
		s.Count = min(wanted, int64(len(s.RLE)))
	}
	if s.Count > 0 {
		f.stacks = append(f.stacks, s)
	}
	if before := s.Count * s.frameBits(); s.Count < wanted && s.RLE == nil && len(s.Layouts) == 1 && before%8 == 0 {
		part := s
		part.Count, part.Offset = 1, s.Offset+before/8
		if part.Page.Height = int((bits - before) / (s.frameBits() / int64(s.Page.Height))); part.Page.Height > 0 {
			f.stacks = append(f.stacks, part)
		}
	}
	return s.Count == wanted
}

// Unsupported returns the error for a valid file that has no pages for us.
func (f *File) Unsupported(format string, args ...any) error {
	return raster.UnsupportedError(fmt.Sprintf("the %v file %s", f.Format, fmt.Sprintf(format, args...)))
}

// Unwrap replaces the file by what it holds, compressed, from an offset on.
func (f *File) Unwrap(offset int64, kind rebuild.Kind) error {
	if f.Survey.Envelope != nil {
		return f.Unsupported("is compressed twice")
	}
	const bestRatio = 1032 // of Deflate
	stage, packed := rebuild.Stage{Kind: kind}, f.section(offset, f.Size-offset)
	content := bufio.NewWriterSize(&f.content, 256<<10)
	used, err := rebuild.Unpack(stage, packed, content, bestRatio*packed.Size())
	if failure := content.Flush(); failure != nil {
		return failure
	}
	if err != nil {
		return f.Damaged("%v", err)
	}
	if used < packed.Size() {
		f.Unkept("bytes after the compressed data are not kept")
	}
	f.Survey.Envelope = &locate.Envelope{Offset: offset, Stage: stage, Content: f.content.Reader()}
	f.ReaderAt, f.Size = &f.content, f.content.Size()
	return nil
}
