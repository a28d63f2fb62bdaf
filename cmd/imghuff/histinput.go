package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/study"
)

// pictureFlags say which picture of a file hist and compare look at.
type pictureFlags struct {
	page      int
	maxPixels int64
}

func addPictureFlags(cmd *cobra.Command) *pictureFlags {
	f := &pictureFlags{}
	cmd.Flags().IntVar(&f.page, "page", 1, "look at page `N` of a stack, counted from 1")
	cmd.Flags().Int64Var(&f.maxPixels, "max-pixels", raster.DefaultMaxPixels, "refuse pages of more than `N` pixels")
	return f
}

func needsOneInput(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return usageErrorf("%s takes one file, not %d", cmd.Name(), len(args))
	}
	return needsInput(cmd, args)
}

func (f *pictureFlags) check() error {
	switch {
	case f.page < 1:
		return usageError("--page counts from 1")
	case f.maxPixels < 1:
		return usageError("--max-pixels must be at least 1")
	}
	return nil
}

// read goes through the whole file, to count its pages and to report any damage.
func (f *pictureFlags) read(name string) (*study.Picture, error) {
	in, err := openInput(name)
	if err != nil {
		return nil, err
	}
	defer in.close()
	isHFI := in.isHFI()
	// A reader's warnings are about metadata that cannot be kept, and nothing is kept here.
	pages, err := in.pages(imagecodec.ReadOptions{MaxPixels: f.maxPixels}, func(string) {})
	if err != nil {
		return nil, err
	}
	var chosen *raster.Page
	count := 0
	err = eachPage(pages, func(page *raster.Page) error {
		if count++; count == f.page {
			chosen = new(*page)
			chosen.Planes = slices.Clone(page.Planes) // eachPage lets go of the page's own
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if chosen == nil {
		return nil, fmt.Errorf("there is no page %d: the file has %s", f.page, counted(count, "page"))
	}
	return study.NewPicture(chosen, study.Origin{Input: name, InputBytes: in.size(), Page: f.page, Pages: count, IsHFI: isHFI})
}
