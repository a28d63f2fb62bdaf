package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/archive"
	"github.com/imghuff/imghuff/internal/convert"
)

func newEncodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode FILE...",
		Short: "Compress images to .hfi files",
		Long: `Compress PNG, BMP, TIFF, PBM, PGM, PPM, JPEG and GIF files without loss.
Each is recognised by its content, and is kept. photo.png becomes photo.hfi.`,
		Example: `  imghuff encode photo.png
  imghuff encode -e 3 --verify -r scans -o archive
  imghuff encode --coder golomb --predictor med photo.png -o golomb.hfi
  imghuff encode - < frame.pgm > frame.hfi`,
		Args: needsInput,
	}
	var e convert.Encoding
	options, to, coderFlags := addBatchFlags(cmd), addOutputFlags(cmd), addCoderFlags(cmd, imagecodec.Auto)
	cmd.Flags().BoolVar(&e.Gray, "gray", false, "convert colour to gray (luma), which discards the colour")
	cmd.Flags().BoolVar(&e.Strip, "strip", false, "drop metadata")
	verify := cmd.Flags().Bool("verify", false, "decode and compare each output before it gets its name")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		e.Coder, err = coderFlags.options()
		if err := cmp.Or(err, checkBatchFlags(options), checkOutputFlags(cmd, to)); err != nil {
			return err
		}
		return archive.Encode(*options, args, *to, e, *verify)
	}
	return cmd
}
