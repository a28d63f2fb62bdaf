package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/internal/archive"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/wording"
)

func newDecodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode FILE...",
		Short: "Turn .hfi files back into images",
		Long: `Decode .hfi files to the format that they came from, or to the one that -o or
--format names. photo.hfi becomes photo.png or, if that exists, photo.decoded.png.`,
		Example: `  imghuff decode photo.hfi
  imghuff decode photo.hfi -o photo.tif
  imghuff decode -r archive -o restored
  imghuff decode stack.hfi --page 3 --region 100,200,640,480 -o detail.png
  imghuff decode --salvage damaged.hfi -o rescued.tif
  imghuff decode --format pgm - < frame.hfi > frame.pgm`,
		Args: needsInput,
	}
	var d convert.Decoding
	options, to := addBatchFlags(cmd), addOutputFlags(cmd)
	format := cmd.Flags().String("format", "", "write this `format`: "+strings.Join(archive.FormatNames(), ", ")+" (default: the original's)")
	cmd.Flags().IntVar(&d.Page, "page", 0, "decode only page `N`, counted from 1")
	cmd.Flags().Var((*regionFlag)(&d.Region), "region", "decode only this rectangle, reading only the tiles it needs")
	cmd.Flags().BoolVar(&d.Salvage, "salvage", false, "write what is intact of a damaged file, and list what is lost")
	completeWith(cmd, "format", archive.FormatNames()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("page") && d.Page < 1 {
			return wording.UsageError("--page counts from 1")
		}
		if err := cmp.Or(checkBatchFlags(options), checkOutputFlags(cmd, to)); err != nil {
			return err
		}
		return archive.Decode(*options, args, *to, d, *format)
	}
	return cmd
}
