package convert

import (
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/access"
	"github.com/imghuff/imghuff/internal/spool"
	"github.com/imghuff/imghuff/internal/wording"
)

var errNotExact = errors.New("was not stored exactly; encode --exact does that")

// Verify decodes a .hfi file in full, which checks every checksum. With exact, it must hold its original's bytes.
func (t *Task) Verify(in Input, exact bool) error {
	grade, err := t.readGrade(in, exact)
	if err != nil {
		return err
	}
	if grade != raster.PixelsOnly {
		_, err = wholefile.Unpack(io.Discard, in.Stream(), t.unpackOptions(t.countDone))
		return err
	}
	pages, err := hfiPages(in, t.readOptions())
	if err != nil {
		return err
	}
	return t.eachPage(pages, func(*raster.Page) error { return nil })
}

func (t *Task) readGrade(in Input, exact bool) (raster.Grade, error) {
	original, err := OriginalOf(in)
	if t.setGrade(original.Grade); err == nil && exact && original.Grade != raster.ExactBytes {
		err = errNotExact
	}
	return original.Grade, err
}

// An Original is a file to compare with.
type Original struct {
	Input
	Name string // for messages
}

// Unreadable words a failure to read the original.
func (o Original) Unreadable(err error) error {
	return fmt.Errorf("cannot read %s: %w", o.Name, wording.Cause(err))
}

// Compare verifies a .hfi file, and that it gives the original's bytes or,
// unless exact is set, at least shows the same pixels.
func (t *Task) Compare(in Input, original Original, exact bool) error {
	grade, err := t.readGrade(in, exact)
	if err != nil {
		return err
	}
	if grade != raster.PixelsOnly {
		if same, err := t.compareBytes(in, original, grade); same || err != nil {
			return err
		}
		if exact || t.Pages == 0 && !IsImage(original) && !IsHFI(original) {
			return fmt.Errorf("differs from %s in its bytes", original.Name)
		}
		t.Pages, t.Pixels = 0, 0
	}
	t.Same = "pixels"
	sameFormat, err := t.comparePixels(in, original)
	if err == nil && sameFormat && grade != raster.PixelsOnly {
		t.Warn(fmt.Sprintf("its pixels are those of %s, but the other bytes differ", original.Name))
	}
	return err
}

func (t *Task) compareBytes(in Input, original Original, grade raster.Grade) (bool, error) {
	file, err := original.Seekable()
	if err != nil {
		return false, original.Unreadable(err)
	}
	if _, err := in.Seekable(); err != nil {
		return false, err
	}
	if t.Same = "bytes"; grade == raster.ExactContent {
		t.Same = "content"
	}
	same, err := restoresTo(file, in.Stream(), grade, t.unpackOptions(t.countDone))
	if failed := (unreadable{}); errors.As(err, &failed) {
		err = original.Unreadable(failed.error)
	}
	return same, err
}

// comparePixels also reports whether the original is in the format that the pages came from.
func (t *Task) comparePixels(in Input, original Original) (sameFormat bool, err error) {
	pages, err := hfiPages(in, t.readOptions())
	if err != nil {
		return false, err
	}
	expected, err := Pages(original, t.readOptions(), func(message string) { t.Warn(original.Name + ": " + message) })
	if err != nil {
		return false, original.Unreadable(err)
	}
	file, isImage := expected.(*imagefile.Reader)
	err = t.eachPage(pages, func(page *raster.Page) error {
		want, err := expected.ReadPage()
		switch sameFormat = isImage && file.Format() == page.Metadata.Source; {
		case errors.Is(err, io.EOF):
			return fmt.Errorf("differs from %s, which has only %s", original.Name, wording.Counted(t.Pages-1, "page"))
		case err != nil:
			return original.Unreadable(err)
		case raster.SamePixels(page, want) || sameFormat && decodesAs(page, want):
			access.Recycle(want)
			return nil
		case page.Width*page.Height != want.Width*want.Height:
			return fmt.Errorf("differs from %s: page %d is %d×%d, not %d×%d",
				original.Name, t.Pages, page.Width, page.Height, want.Width, want.Height)
		}
		return fmt.Errorf("differs from %s in the pixels of page %d", original.Name, t.Pages)
	})
	if err != nil {
		return false, err
	}
	switch _, err = expected.ReadPage(); {
	case err == nil:
		return false, fmt.Errorf("differs from %s, which has more than %s", original.Name, wording.Counted(t.Pages, "page"))
	case !errors.Is(err, io.EOF):
		return false, original.Unreadable(err)
	case isImage && file.OmitsPictures():
		return false, fmt.Errorf("%s holds a picture that this file does not; encode it again to keep all of it", original.Name)
	}
	return sameFormat, nil
}

// decodesAs reports whether a page matches once it has been written in its own
// format and read again. A version 1 file can hold a page as its reader misread
// it, such as a TIFF palette of 8-bit entries, and still give the right file back.
func decodesAs(page, want *raster.Page) bool {
	var file spool.Spool
	defer func() { _ = file.Close() }() // it has no errors
	w, err := imagefile.NewWriter(&file, page.Metadata.Source, nil)
	if err != nil || w.WritePage(page) != nil || w.Close() != nil {
		return false
	}
	r, err := imagefile.NewReader(&file, file.Size(), nil)
	if err != nil {
		return false
	}
	again, err := r.ReadPage()
	return err == nil && raster.SamePixels(again, want)
}
