package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/internal/archive"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/wording"
)

func newDecodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode FILE...",
		Short: "Turn .hfi files back into their originals, or into other formats",
		Long: `Give back the files that .hfi files were made from: photo.hfi becomes photo.png
or, if that exists, photo.decoded.png. With --format, --page, --region, --window
or another format's extension after -o, write their pages as an image instead.`,
		Example: `  imghuff decode photo.hfi
  imghuff decode photo.hfi -o photo.tif
  imghuff decode -r archive -o restored
  imghuff decode stack.hfi --page 3 --region 100,200,640,480 -o detail.png
  imghuff decode ct.hfi --window -160,240 -o ct.png
  imghuff decode --salvage damaged.hfi -o rescued.tif
  imghuff decode --format pgm - < frame.hfi > frame.pgm`,
		Args: needsInput,
	}
	var d convert.Decoding
	options, to := addBatchFlags(cmd), addOutputFlags(cmd)
	format := cmd.Flags().String("format", "", "write this `format`: "+strings.Join(convert.FormatNames(), ", ")+" (default: the original's)")
	cmd.Flags().IntVar(&d.Page, "page", 0, "decode only page `N`, counted from 1")
	cmd.Flags().Var((*regionFlag)(&d.Region), "region", "decode only this rectangle, reading only the tiles it needs")
	cmd.Flags().Var(windowFlag{&d.Window}, "window", "write an 8-bit picture to look at, from black at LOW to white at HIGH; not lossless")
	cmd.Flags().BoolVar(&d.Salvage, "salvage", false, "write what is intact of a damaged file, and list what is lost")
	completeWith(cmd, "format", convert.FormatNames()...)
	completeWith(cmd, "window", "auto")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("page") && d.Page < 1 {
			return wording.UsageError("--page counts from 1")
		}
		if _, ok := imagefile.FormatOf(*format); ok {
			d.Format = "." + strings.ToLower(strings.TrimPrefix(*format, "."))
		} else if *format != "" {
			return wording.UsageErrorf("--format takes %s; not %q", strings.Join(convert.FormatNames(), ", "), *format)
		}
		if err := cmp.Or(checkBatchFlags(options), checkOutputFlags(cmd, to)); err != nil {
			return err
		}
		return archive.Decode(*options, args, *to, d)
	}
	return cmd
}
