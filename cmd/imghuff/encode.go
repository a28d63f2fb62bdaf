package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/archive"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/formats"
	"github.com/imghuff/imghuff/internal/wording"
)

func newEncodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode FILE...",
		Short: "Compress images to .hfi files",
		Long: `Compress ` + formats.Readable().String() + ` files.
Each is recognised by its content, and is kept. photo.png becomes photo.hfi.

Most files come back byte for byte. A compressed image, such as the usual PNG,
comes back with the same pixels and metadata, newly compressed. A JPEG or GIF
file cannot be restored: its pixels are kept, and come back as PNG.
With --exact every file comes back byte for byte, also one that is no image.`,
		Example: `  imghuff encode photo.png
  imghuff encode -r --exact scans -o archive
  imghuff encode -e 3 --verify -r scans -o archive
  imghuff encode --coder golomb --predictor med photo.png -o golomb.hfi
  imghuff encode - < frame.pgm > frame.hfi`,
		Args: needsInput,
	}
	var e convert.Encoding
	options, to, coderFlags := addBatchFlags(cmd), addOutputFlags(cmd), addCoderFlags(cmd, imagecodec.Auto)
	cmd.Flags().BoolVar(&e.Exact, "exact", false, "keep every file byte for byte, as NAME.EXT.hfi; -r then takes all files")
	cmd.Flags().BoolVar(&e.Gray, "gray", false, "convert colour to gray (luma), which discards the colour")
	cmd.Flags().BoolVar(&e.Strip, "strip", false, "drop metadata")
	verify := cmd.Flags().Bool("verify", false, "decode and compare each output before it gets its name")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if e.Exact && (e.Gray || e.Strip) {
			return wording.UsageError("--gray and --strip change a file, and cannot go with --exact")
		}
		e.Coder, err = coderFlags.options()
		if err := cmp.Or(err, checkBatchFlags(options), checkOutputFlags(cmd, to)); err != nil {
			return err
		}
		return archive.Encode(*options, args, *to, e, *verify)
	}
	return cmd
}
