package main

import (
	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/internal/archive"
	"github.com/imghuff/imghuff/internal/wording"
)

func newVerifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Check that .hfi files decode, and match their originals",
		Long: `Decode .hfi files in full and check every checksum. Nothing is written.
With --against and a folder, an original that has no .hfi file is a failure.`,
		Example: `  imghuff verify photo.hfi
  imghuff verify photo.hfi --against photo.png
  imghuff verify -r archive --against scans
  imghuff verify -r --exact archive --against scans`,
		Args: needsInput,
	}
	options := addBatchFlags(cmd)
	against := cmd.Flags().String("against", "", "also compare with the file, or the folder of originals, at this `path`")
	exact := cmd.Flags().Bool("exact", false, "accept only files that are stored, and compare equal, byte for byte")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *against == "" && cmd.Flags().Changed("against") {
			return wording.UsageError("--against is empty")
		}
		if err := checkBatchFlags(options); err != nil {
			return err
		}
		return archive.Verify(*options, args, *against, *exact)
	}
	return cmd
}
