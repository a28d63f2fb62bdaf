package main

import (
	"cmp"

	"github.com/spf13/cobra"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare FILE",
		Short: "Code an image with every coder and compare the results",
		Long: `Encode, decode and check an image with each coder, with and without prediction,
and with the three efforts of the default coder. The sizes and times are shown
beside the entropies and the size of a PNG. No file is written. - is standard input.`,
		Example: `  imghuff compare photo.png
  imghuff compare stack.tif --page 3 --json`,
		Args: needsOneInput,
	}
	choice, outputs := addPictureFlags(cmd), addDataFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := cmp.Or(choice.Check(), outputs.Check(cmd.Flags().Changed)); err != nil {
			return err
		}
		return outputs.Compare(args[0], *choice)
	}
	return cmd
}
