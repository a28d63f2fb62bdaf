package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/wording"
)

// histFlags are the flags of hist.
type histFlags struct {
	picture *pictureFlags
	coder   *coderFlags
	outputs *histOutputs

	context               []int
	arity, tile           int
	all, steps, json, csv bool
}

var histFlagUses = []flagUse{
	{"context", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Adaptive}},
	{"arity", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Extended}},
	{"steps", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Extended}},
	{"tree", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Adaptive, imagecodec.Extended, imagecodec.ShannonFano, imagecodec.Golomb}},
}

func newHistCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hist FILE",
		Short: "Show an image's histogram, code table and entropy",
		Long: `Show the histogram of an image or a .hfi file, the code that a coder builds
for it, and how close that code comes to the entropy. Without flags the coder
is plain Huffman. - is standard input.`,
		Example: `  imghuff hist photo.png
  imghuff hist photo.png --markov --context 128
  imghuff hist photo.png --coder golomb --predictor med --plot golomb.png
  imghuff hist teaching.pgm --steps --tree tree.svg
  imghuff hist photo.png --csv > table.csv`,
		Args: needsOneInput,
	}
	f := &histFlags{picture: addPictureFlags(cmd), coder: addCoderFlags(cmd, imagecodec.Huffman), outputs: addHistOutputs(cmd)}
	flags := cmd.Flags()
	flags.IntSliceVar(&f.context, "context", nil, "show the code used after the value `V`, or after V1,V2,... (oldest first)")
	flags.IntVar(&f.arity, "arity", 2, fmt.Sprintf("huffman, extended: show a code with `D` digits, 2 to %d", study.MaxArity))
	flags.IntVar(&f.tile, "tile", 0, "show only tile `N` of a large image, wording.Counted from 1")
	flags.BoolVar(&f.all, "all", false, "print every row")
	flags.BoolVar(&f.steps, "steps", false, "huffman, extended: print the merges one by one")
	flags.BoolVar(&f.json, "json", false, "print everything as JSON")
	flags.BoolVar(&f.csv, "csv", false, "print the code table as CSV")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options, err := f.options(cmd)
		if err != nil {
			return err
		}
		return f.run(args[0], options)
	}
	return cmd
}

// options checks the flags and returns the coder that they ask for.
func (f *histFlags) options(cmd *cobra.Command) (imagecodec.Options, error) {
	o, err := f.coder.options()
	if err != nil {
		return o, err
	}
	changed := cmd.Flags().Changed
	if err := checkFlagUses(cmd.Flags(), histFlagUses, o.Coder); err != nil {
		return o, err
	}
	if changed("context") && !changed("order") && !changed("markov") {
		o.Order = len(f.context)
	}
	switch {
	case changed("context") && len(f.context) != o.Order:
		return o, wording.UsageErrorf("--context has %s, but the order is %d", wording.Counted(len(f.context), "value"), o.Order)
	case o.Validate() != nil:
		return o, wording.UsageErrorf("--context is too long: %v", o.Validate())
	case f.arity < 2 || f.arity > study.MaxArity:
		return o, wording.UsageErrorf("--arity must be from 2 to %d, not %d", study.MaxArity, f.arity)
	case changed("tile") && f.tile < 1:
		return o, wording.UsageError("--tile counts from 1")
	case f.csv && f.json:
		return o, wording.UsageError("--json and --csv cannot be combined")
	case f.csv && f.steps:
		return o, wording.UsageError("--csv has no place for --steps; use --json")
	}
	return o, cmp.Or(f.picture.check(), f.outputs.check(changed))
}

func (f *histFlags) run(name string, o imagecodec.Options) error {
	files := f.outputs.files(name, f.writeReport)
	return writeHistFiles(files, func() (*study.Analysis, error) {
		analysis, err := f.analyse(name, o)
		return analysis, wording.InFile(name, err)
	})
}

func (f *histFlags) writeReport(w io.Writer, a *study.Analysis) error {
	switch {
	case f.json:
		return wording.WriteJSONLine(w, report.NewDocument(a, f.steps))
	case f.csv:
		console.PrintEach(wording.InputName(a.Input)+": note: ", a.Notes)
		return report.WriteCSV(w, a)
	}
	style := styleFor(f.outputs.report)
	style.All = f.all
	return report.WriteHist(w, wording.Printable(wording.InputName(a.Input)), a, f.steps, style)
}

func (f *histFlags) analyse(name string, o imagecodec.Options) (*study.Analysis, error) {
	picture, err := f.picture.read(name)
	if err == nil && f.tile > 0 {
		err = picture.CropToTile(f.tile)
	}
	if err != nil {
		return nil, err
	}
	analysis, err := study.Analyse(picture, o, f.arity)
	if err == nil && len(f.context) > 0 {
		err = analysis.Select(f.context)
	}
	return analysis, err
}
