package main

import (
	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/internal/archive"
)

func newInfoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info FILE...",
		Short: "Describe .hfi files without decoding them",
		Long: `Show the grade, source format, shape, pages, coders and metadata of .hfi files.
Only headers are read and checked; verify checks the rest.`,
		Example: `  imghuff info photo.hfi
  imghuff info --json -r archive`,
		Args: needsInput,
	}
	options := addFileFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return archive.Describe(*options, args) }
	return cmd
}
