package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/wording"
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
	pictureFlags := addPictureFlags(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print the results as JSON")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := pictureFlags.check(); err != nil {
			return err
		}
		name := args[0]
		picture, err := pictureFlags.read(name)
		if err != nil {
			return wording.InFile(name, err)
		}
		comparison, err := compareWithProgress(picture)
		if err != nil {
			return wording.InFile(name, err)
		}
		return files.WriteTo(files.Target{Console: console, Name: wording.StandardStream, Text: true}, func(w io.Writer) error {
			if *asJSON {
				return wording.WriteJSONLine(w, comparison)
			}
			return report.WriteComparison(w, wording.Printable(wording.InputName(name)), comparison, styleFor(wording.StandardStream))
		})
	}
	return cmd
}

// compareWithProgress counts the trials on one line of a terminal, and then clears it.
func compareWithProgress(picture *study.Picture) (*study.Comparison, error) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return study.Compare(picture, func(int, int) {})
	}
	var line string
	defer func() { fmt.Fprintf(os.Stderr, "\r%*s\r", len(line), "") }()
	return study.Compare(picture, func(done, total int) {
		line = fmt.Sprintf("coding %d of %d", done+1, total)
		fmt.Fprint(os.Stderr, "\r", line)
	})
}
