package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/present"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/wording"
)

// studyFlagUses are those of hist and code.
var studyFlagUses = []flagUse{
	{"context", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Adaptive}},
	{"literal-bits", []imagecodec.Coder{imagecodec.Adaptive}},
	{"arity", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Extended}},
	{"steps", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Adaptive, imagecodec.Extended, imagecodec.ShannonFano, imagecodec.Tunstall}},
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
	var view study.View
	choice, coder, outputs := addPictureFlags(cmd), addCoderFlags(cmd, imagecodec.Huffman), addStudyFlags(cmd, &view.Arity)
	flags := cmd.Flags()
	flags.IntSliceVar(&view.Context, "context", nil, "show the code used after the value `V`, or after V1,V2,... (oldest first)")
	flags.IntVar(&view.Tile, "tile", 0, "show only tile `N` of a large image, counted from 1")
	flags.StringVar(&outputs.Plot, "plot", "", "draw the histogram and code lengths in `FILE`, a .png or .svg")
	cobra.CheckErr(cmd.MarkFlagFilename("plot", "png", "svg"))
	cmd.RunE = func(_ *cobra.Command, args []string) (err error) {
		if view.Coding, err = coder.options(); err != nil {
			return err
		}
		err = cmp.Or(checkFlagUses(flags, studyFlagUses, view.Coding.Coder), checkView(&view, flags.Changed), choice.Check(), outputs.Check(flags.Changed))
		if err != nil {
			return err
		}
		return outputs.Hist(args[0], *choice, view)
	}
	return cmd
}

// checkView also takes the order from --context, if no flag gives it.
func checkView(v *study.View, changed func(flag string) bool) error {
	if changed("context") && !changed("order") && !changed("markov") {
		v.Coding.Order = len(v.Context)
	}
	switch {
	case changed("context") && len(v.Context) != v.Coding.Order:
		return wording.UsageErrorf("--context has %s, but the order is %d", wording.Counted(len(v.Context), "value"), v.Coding.Order)
	case v.Coding.Validate() != nil:
		return wording.UsageErrorf("--context is too long: %v", v.Coding.Validate())
	case v.Arity < 2 || v.Arity > study.MaxArity:
		return wording.UsageErrorf("--arity must be from 2 to %d, not %d", study.MaxArity, v.Arity)
	case changed("tile") && v.Tile < 1:
		return wording.UsageError("--tile counts from 1")
	}
	return nil
}

// addStudyFlags adds the flags that hist and code share.
func addStudyFlags(cmd *cobra.Command, arity *int) *present.Outputs {
	o, flags := addDataFlags(cmd), cmd.Flags()
	flags.IntVar(arity, "arity", 2, fmt.Sprintf("huffman, extended: show a code with `D` digits, 2 to %d", study.MaxArity))
	flags.BoolVar(&o.All, "all", false, "print every row")
	flags.BoolVar(&o.Steps, "steps", false, "print how the code is built: each merge, cut, expansion or adaptive tree")
	flags.StringVar(&o.Tree, "tree", "", "draw the code tree in `FILE`, a .png, .svg or .dot")
	flags.StringVarP(&o.Report, "output", "o", wording.StandardStream, "write the text, JSON or CSV to `FILE`")
	flags.BoolVarP(&o.Force, "force", "f", false, "overwrite existing files, but never the input")
	cobra.CheckErr(cmd.MarkFlagFilename("tree", "png", "svg", "dot"))
	return o
}

func addDataFlags(cmd *cobra.Command) *present.Outputs {
	o := &present.Outputs{Console: console, Report: wording.StandardStream}
	cmd.Flags().BoolVar(&o.JSON, "json", false, "print everything as JSON")
	cmd.Flags().BoolVar(&o.CSV, "csv", false, "print the table as CSV")
	return o
}

func addPictureFlags(cmd *cobra.Command) *present.Choice {
	c := &present.Choice{}
	cmd.Flags().IntVar(&c.Page, "page", 1, "look at page `N` of a stack, counted from 1")
	cmd.Flags().Int64Var(&c.MaxPixels, "max-pixels", raster.DefaultMaxPixels, "refuse pages of more than `N` pixels")
	return c
}

func needsOneInput(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return wording.UsageErrorf("%s takes one file, not %d", cmd.Name(), len(args))
	}
	return needsInput(cmd, args)
}
