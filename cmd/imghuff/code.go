package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/wording"
)

func newCodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "code",
		Short: "Work a textbook exercise: code typed text, weights or bits",
		Long: `Build a code for typed symbols, show how it is built and how good it is, and
encode or decode a message with it. Without flags the coder is plain Huffman.`,
		Example: `  imghuff code --text abracadabra
  imghuff code --weights a=45,b=13,c=12,d=16,e=9,f=5 --steps --tree tree.svg
  imghuff code --weights x=0.3,y=0.5,z=0.2 --coder tunstall --bits 3 --encode zxyxyyyzxy
  imghuff code --codewords a=0,b=10,c=11 --decode 01011 --flip 2
  imghuff code --coder golomb --golomb-m 5 --encode 14`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return wording.UsageErrorf("%q needs a flag, such as --text or --table; put quotes around a value that has spaces", args[0])
			}
			return nil
		},
	}
	var e study.Exercise
	coder, outputs, flags := addCoderFlags(cmd, imagecodec.Huffman), addStudyFlags(cmd, &e.Arity), cmd.Flags()
	flags.StringVar(&e.Text, "text", "", "count the characters of `TEXT`, and code it")
	flags.StringVar(&e.Weights, "weights", "", "a `LIST` such as a=45,b=13: counts, decimals, percentages or fractions")
	flags.StringVar(&e.TableName, "table", "", "read symbols and weights from a CSV or TSV `FILE`")
	flags.StringVar(&e.Codewords, "codewords", "", "use the code in a `LIST` such as a=0,b=10,c=11")
	flags.StringVar(&e.Lengths, "lengths", "", "use the canonical code for a `LIST` such as a=1,b=2,c=2")
	flags.StringVar(&e.Convention, "convention", "", "the `name` of the canonical order: deflate (the default) or first-code")
	flags.StringVar(&e.Ties, "ties", "", "the `rule` for equal weights: min-variance (the default) or max-variance")
	flags.IntVar(&e.LiteralBits, "literal-bits", 0, "adaptive: spell a new symbol in `N` bits (default: as the alphabet needs)")
	flags.StringVar(&e.Encode, "encode", "", "show the bits of `TEXT`")
	flags.StringVar(&e.Decode, "decode", "", "show the symbols of `BITS`")
	flags.IntVar(&e.Flip, "flip", 0, "invert bit `N`, counted from 1, and show what is then decoded")
	completeWith(cmd, "convention", study.Deflate, study.FirstCode)
	completeWith(cmd, "ties", study.MinVariance, study.MaxVariance)
	cobra.CheckErr(cmp.Or(flags.MarkHidden("effort"), flags.MarkHidden("predictor")))
	flags.Lookup("coder").Usage = "the coder's `name`: huffman, adaptive, extended, shannon-fano, tunstall, golomb"
	cmd.RunE = func(*cobra.Command, []string) (err error) {
		if e.Coding, err = coder.options(); err != nil {
			return err
		}
		if err := cmp.Or(checkFlagUses(flags, studyFlagUses, e.Coding.Coder), outputs.Check(flags.Changed), outputs.CheckExercise(e, flags.Changed)); err != nil {
			return err
		}
		return outputs.Code(e)
	}
	return cmd
}
