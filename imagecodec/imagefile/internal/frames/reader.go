package frames

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

var gzipSignature = []byte("\x1f\x8b\x08")

// UnknownSize is the size that a sniffer is given for the content of a gzip file.
const UnknownSize = -1

// Sniffer extends a format's sniffer to its files under gzip.
func Sniffer(sniff func(head []byte, size int64) bool) func([]byte, int64) bool {
	return func(head []byte, size int64) bool {
		if !bytes.HasPrefix(head, gzipSignature) {
			return sniff(head, size)
		}
		content, err := gzip.NewReader(bytes.NewReader(head))
		if err != nil {
			return false
		}
		start, _ := io.ReadAll(io.LimitReader(content, 1024)) // the head ends within the stream
		return sniff(start, UnknownSize)
	}
}

// Opener returns a format's way to open a file. Faults come from the first
// ReadPage, when the survey says that such a file is kept whatever is in it.
func Opener(locator Locator) func(*source.File) (raster.PageReader, error) {
	return func(file *source.File) (raster.PageReader, error) {
		file.Survey.Unwritable = true
		r := &reader{File: &File{File: file}}
		r.err = r.locate(locator)
		return r, nil
	}
}

type reader struct {
	*File
	frame int64 // within the first stack
	err   error
}

func (r *reader) locate(locator Locator) error {
	if head, _ := r.Bytes(0, 3); bytes.Equal(head, gzipSignature) {
		if err := r.Unwrap(0, rebuild.Gzip); err != nil {
			return err
		}
	}
	if err := locator(r.File); err != nil {
		return err
	}
	if len(r.stacks) == 0 {
		return r.Unsupported("holds no image")
	}
	var pages int64
	for _, s := range r.stacks {
		// A page that fails later would leave an array without its end.
		if err := s.Page.CheckSize(r.MaxPixels); err != nil {
			return err
		}
		pages += s.Count
	}
	if pages > raster.MaxPages {
		return raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))
	}
	r.ManyPages = pages > 1
	r.Survey.Uncompressed = !slices.ContainsFunc(r.stacks, func(s Stack) bool { return s.RLE != nil })
	return nil
}

func (r *reader) ReadPage() (p *raster.Page, err error) {
	if r.err == nil && len(r.stacks) == 0 {
		r.err = io.EOF
	}
	if r.err == nil {
		p, r.err = r.readFrame(&r.stacks[0])
	}
	if r.err != nil {
		if !r.Packing { // nobody else would
			_ = r.Close()
		}
		return nil, r.err
	}
	if r.frame++; r.frame == r.stacks[0].Count {
		r.stacks, r.frame = r.stacks[1:], 0
	}
	return p, nil
}

func (r *reader) Close() error { return r.content.Close() }

func (f *File) section(offset, length int64) *io.SectionReader {
	return io.NewSectionReader(f.ReaderAt, offset, length)
}

func (r *reader) readFrame(s *Stack) (*raster.Page, error) {
	p := new(s.Page)
	start, end := r.frame*s.frameBits(), (r.frame+1)*s.frameBits()
	// A last byte that is not full belongs to the next frame.
	place := locate.Place{Offset: s.Offset + start/8, Length: end/8 - start/8}
	for _, l := range s.Layouts {
		l.Lead = int(start % 8)
		place.Samples = append(place.Samples, locate.Samples{Rect: locate.Whole(p), Layout: l})
	}
	stored, err := r.stored(s, &place)
	if err == nil {
		err = p.Allocate(r.MaxPixels)
	}
	for i := 0; i < len(place.Samples) && err == nil; i++ {
		err = r.ReadError(readSamples(p, &place.Samples[i], stored))
	}
	if err != nil {
		return nil, err
	}
	if s.Finish != nil {
		s.Finish(p, &place)
	}
	r.Locate(place)
	return p, nil
}

// stored returns a frame's plain bytes, and completes the place of a compressed one.
func (r *reader) stored(s *Stack, place *locate.Place) (io.Reader, error) {
	if s.RLE == nil {
		return r.section(place.Offset, place.Length+1), nil
	}
	const bestRatio = 64
	size := s.frameBits() / 8
	place.Offset, place.Length = s.RLE[r.frame][0], s.RLE[r.frame][1]
	place.Stages = []rebuild.Stage{{Kind: rebuild.DICOMRLE, Width: s.Page.Width, Height: s.Page.Height}}
	if size > bestRatio*place.Length {
		return nil, r.Truncated()
	}
	if err := source.Reserve(2 * size); err != nil {
		return nil, err
	}
	plain := bytes.NewBuffer(make([]byte, 0, size))
	if _, err := rebuild.Unpack(place.Stages[0], r.section(place.Offset, place.Length), plain, size); err != nil {
		return nil, r.Damaged("%v", err)
	}
	return plain, nil
}
