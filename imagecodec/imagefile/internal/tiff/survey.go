package tiff

// When a file is packed, the reader also yields the images in directories that
// tags point to, and passes over those that it cannot read.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// survey goes through all pages from the first, whose blocks are given, without reading their samples.
func (r *Reader) survey(blocks []extent) error {
	ahead := *r
	ahead.further, ahead.listed, ahead.warn = slices.Clone(r.further), maps.Clone(r.listed), r.source.Unkept
	found := &r.source.Survey
	defer func() { r.file.Covered = nil }()

	found.Uncompressed = true
	mainPages := 0
	var earlierEnd uint64 // of the samples of the pages before
	for err := error(nil); !errors.Is(err, io.EOF); blocks, err = ahead.nextPage() {
		if err != nil { // it is reported when its turn comes
			return nil //nolint:nilerr // see above
		}
		found.Uncompressed = found.Uncompressed && ahead.current.compression == codec.None
		if ahead.nextDirectory <= len(r.chain) {
			mainPages++
		} else {
			found.MainPages = mainPages
		}
		ahead.cover(blocks)
		end := earlierEnd
		for i, e := range blocks {
			if e.absent() {
				ahead.lose("which strips or tiles the TIFF file leaves out is not kept")
				continue
			}
			e = ahead.ownBytes(e, ahead.current.block(i))
			found.Scattered, end = found.Scattered || e.offset < earlierEnd, max(end, e.offset+e.length)
		}
		earlierEnd = end
	}
	return r.surveyGaps()
}

// cover accounts for the blocks of the current page.
func (r *Reader) cover(blocks []extent) {
	for i, e := range blocks {
		if !e.absent() {
			e = r.ownBytes(e, r.current.block(i))
			r.file.Covered.Add(int64(e.offset), int64(e.length))
		}
	}
}

// surveyGaps passes over what writers of several pages leave behind, which says
// nothing: Pillow a file header for each page, and tifffile the values of tags
// that it then shares with the first page.
func (r *Reader) surveyGaps() error {
	const maxValues, maxValueSize = 16, 1 << 10
	if r.source.HasLost { // that explains the gaps, or makes them moot
		return nil
	}
	var values [][]byte
	for _, f := range r.firstFields {
		if f.At != 0 && len(f.Data) <= maxValueSize && len(values) < maxValues && !slices.Contains(storageTags, f.Tag) {
			values = append(values, r.file.Stored(f))
		}
	}
	header := r.file.Header(0)
	return r.source.SurveyGaps(r.file.Covered, func(gap []byte) (length int) {
		if len(r.chain) == 1 {
			return 0
		}
		if bytes.HasPrefix(gap, header[:len(header)/2]) {
			return len(header)
		}
		for _, value := range values {
			if bytes.HasPrefix(gap, value) {
				length = max(length, len(value))
			}
		}
		return length
	})
}

// passOver reports whether reading goes on after a failure in the directory
// that was entered last. Damage to a main page is the file's, and ends it.
func (r *Reader) passOver(err error) bool {
	isFaulty := errors.As(err, new(raster.FormatError)) || errors.As(err, new(raster.LimitError)) && !locate.CanRetry(err, r.source.MaxPixels)
	if !r.source.Packing || !errors.As(err, new(raster.UnsupportedError)) && (!isFaulty || r.nextDirectory <= len(r.chain)) {
		return false
	}
	if r.current = nil; r.refusal == nil {
		r.refusal = err
		r.lose("a picture in the TIFF file is not kept: " + err.Error())
	}
	if r.source.Survey.Note == "" {
		r.source.Survey.Note = fmt.Sprintf("directory %d is kept as it is: %v", r.nextDirectory, err)
	}
	return true
}

// listFurther adds a directory to those that are read after the main ones, unless it is known.
func (r *Reader) listFurther(offset uint64) {
	if !r.source.Packing {
		return
	}
	if r.listed == nil {
		r.listed = map[uint64]bool{0: true}
		for _, main := range r.chain {
			r.listed[main] = true
		}
	}
	if !r.listed[offset] && len(r.listed) <= raster.MaxPages {
		r.listed[offset], r.further, r.source.ManyPages = true, append(r.further, offset), true
	}
}

// listSubIFDs lists the directories that hang from one, which need not be readable itself.
func (r *Reader) listSubIFDs(fields ifd.Directory) {
	if f, _ := fields.Find(tagSubIFDs); f.IsInteger() {
		for i := range f.Count() {
			r.listFurther(f.Uint(i))
		}
	}
}

// surveyTags finds what the page's own fields do not hold of the tags that they stand for.
func (r *Reader) surveyTags(d *directory, taken []ifd.Tag) {
	if d.photometric == filterArray || d.photometric == linearRaw {
		r.lose("that the samples are a camera's raw ones is not kept")
	}
	seen := make([]bool, len(taken))
	for _, f := range d.fields {
		at := slices.Index(taken, f.Tag)
		if at < 0 {
			continue
		}
		const undefinedFormat = 4
		saysMore := f.Tag == tagOrientation && f.Count() > 1 ||
			f.Tag == tagColorMap && f.Count() > 3<<d.bits ||
			f.Tag == tagSampleFormat && f.IsInteger() && f.Uint(0) == undefinedFormat ||
			f.Tag == tagExtraSamples && f.Count() > len(d.page.Extras)
		if seen[at] || saysMore {
			r.lose(fmt.Sprintf("TIFF tag %d is repeated or irregular, and is not kept as it is", f.Tag))
		}
		seen[at] = true
	}
}
