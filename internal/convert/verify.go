package convert

import (
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/wording"
)

// Verify decodes a .hfi file in full, which checks every checksum.
func (t *Task) Verify(in Input) error {
	pages, err := hfiPages(in, t.readOptions())
	if err != nil {
		return err
	}
	return t.eachPage(pages, func(*raster.Page) error { return nil })
}

// CheckWhole is a cheap check that a .hfi file is complete. It reads no samples.
func CheckWhole(in Input) error {
	for _, err := range imagecodec.Inspect(in.Stream()) {
		if err != nil {
			return err
		}
	}
	return nil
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

// Compare verifies a .hfi file, and that it shows the same pixels as the original.
func (t *Task) Compare(in Input, original Original) error {
	pages, err := hfiPages(in, t.readOptions())
	if err != nil {
		return err
	}
	expected, err := Pages(original, t.readOptions(), func(message string) { t.Warn(original.Name + ": " + message) })
	if err != nil {
		return original.Unreadable(err)
	}
	err = t.eachPage(pages, func(page *raster.Page) error {
		want, err := expected.ReadPage()
		switch {
		case errors.Is(err, io.EOF):
			return fmt.Errorf("differs from %s, which has only %s", original.Name, wording.Counted(t.Pages-1, "page"))
		case err != nil:
			return original.Unreadable(err)
		case raster.SamePixels(page, want):
			return nil
		case page.Width*page.Height != want.Width*want.Height:
			return fmt.Errorf("differs from %s: page %d is %d×%d, not %d×%d",
				original.Name, t.Pages, page.Width, page.Height, want.Width, want.Height)
		}
		return fmt.Errorf("differs from %s in the pixels of page %d", original.Name, t.Pages)
	})
	if err != nil {
		return err
	}
	if _, err = expected.ReadPage(); err == nil {
		return fmt.Errorf("differs from %s, which has more than %s", original.Name, wording.Counted(t.Pages, "page"))
	} else if !errors.Is(err, io.EOF) {
		return original.Unreadable(err)
	}
	return nil
}
