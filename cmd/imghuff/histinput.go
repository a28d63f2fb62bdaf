package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/wording"
)

// pictureFlags say which picture of a file hist and compare look at.
type pictureFlags struct {
	page      int
	maxPixels int64
}

func addPictureFlags(cmd *cobra.Command) *pictureFlags {
	f := &pictureFlags{}
	cmd.Flags().IntVar(&f.page, "page", 1, "look at page `N` of a stack, wording.Counted from 1")
	cmd.Flags().Int64Var(&f.maxPixels, "max-pixels", raster.DefaultMaxPixels, "refuse pages of more than `N` pixels")
	return f
}

func needsOneInput(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return wording.UsageErrorf("%s takes one file, not %d", cmd.Name(), len(args))
	}
	return needsInput(cmd, args)
}

func (f *pictureFlags) check() error {
	switch {
	case f.page < 1:
		return wording.UsageError("--page counts from 1")
	case f.maxPixels < 1:
		return wording.UsageError("--max-pixels must be at least 1")
	}
	return nil
}

// read goes through the whole file, to count its pages and to report any damage.
func (f *pictureFlags) read(name string) (*study.Picture, error) {
	in, err := files.Open(console, name)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	isHFI := convert.IsHFI(in)
	// A reader's warnings are about metadata that cannot be kept, and nothing is kept here.
	pages, err := convert.Pages(in, imagecodec.ReadOptions{MaxPixels: f.maxPixels}, func(string) {})
	if err != nil {
		return nil, err
	}
	var chosen *raster.Page
	count := 0
	err = convert.EachPage(pages, func(page *raster.Page) error {
		if count++; count == f.page {
			chosen = new(*page)
			chosen.Planes = slices.Clone(page.Planes) // convert.EachPage lets go of the page's own
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if chosen == nil {
		return nil, fmt.Errorf("there is no page %d: the file has %s", f.page, wording.Counted(count, "page"))
	}
	return study.NewPicture(chosen, study.Origin{Input: name, InputBytes: in.Size(), Page: f.page, Pages: count, IsHFI: isHFI})
}
