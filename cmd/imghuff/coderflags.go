package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/wording"
)

var (
	allCoders = []imagecodec.Coder{
		imagecodec.Auto, imagecodec.Huffman, imagecodec.Adaptive, imagecodec.Extended,
		imagecodec.ShannonFano, imagecodec.Tunstall, imagecodec.Golomb,
	}
	allPredictors = []imagecodec.Predictor{imagecodec.NoPredictor, imagecodec.Left, imagecodec.MED}
)

// A flagUse lists the coders that a flag applies to.
type flagUse struct {
	flag   string
	coders []imagecodec.Coder
}

var coderFlagUses = []flagUse{
	{"effort", []imagecodec.Coder{imagecodec.Auto}},
	{"markov", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Adaptive}},
	{"order", []imagecodec.Coder{imagecodec.Huffman, imagecodec.Adaptive}},
	{"block", []imagecodec.Coder{imagecodec.Extended}},
	{"bits", []imagecodec.Coder{imagecodec.Tunstall}},
	{"golomb-m", []imagecodec.Coder{imagecodec.Golomb}},
	{"predictor", allCoders[1:]},
}

// coderFlags are the flags that choose a coder and its parameters.
type coderFlags struct {
	flags            *pflag.FlagSet
	coder, predictor string
	markov           bool
	numbers          imagecodec.Options
}

// addCoderFlags gives cmd the coder flags, with the coder to use when none is named.
func addCoderFlags(cmd *cobra.Command, defaultCoder imagecodec.Coder) *coderFlags {
	f := &coderFlags{flags: cmd.Flags()}
	f.flags.StringVar(&f.coder, "coder", defaultCoder.String(), "the coder's `name`: "+strings.Join(namesOf(allCoders), ", "))
	f.flags.IntVarP(&f.numbers.Effort, "effort", "e", 2, "auto: 1 is fastest, 3 is smallest")
	f.flags.BoolVar(&f.markov, "markov", false, "short for --order 1; alone, it also means --coder huffman")
	f.flags.IntVar(&f.numbers.Order, "order", 0, "huffman, adaptive: one code for each context of `N` earlier symbols")
	f.flags.IntVar(&f.numbers.Block, "block", 0, "extended: code `M` symbols at a time, 2 (the default) to 4")
	f.flags.IntVar(&f.numbers.Bits, "bits", 0, "tunstall: codewords of `N` bits (default: chosen)")
	f.flags.IntVar(&f.numbers.GolombM, "golomb-m", 0, "golomb: the parameter `M` (default: the best)")
	f.flags.StringVar(&f.predictor, "predictor", "none", "all but auto: the predictor's `name`: "+strings.Join(namesOf(allPredictors), ", "))
	completeWith(cmd, "coder", namesOf(allCoders)...)
	completeWith(cmd, "predictor", namesOf(allPredictors)...)
	completeWith(cmd, "effort", "1", "2", "3")
	return f
}

// options returns what the flags ask for, or a usage error.
func (f *coderFlags) options() (imagecodec.Options, error) {
	o := f.numbers
	var err error
	if o.Coder, err = named("--coder", f.coder, allCoders); err != nil {
		return o, err
	}
	if o.Predictor, err = named("--predictor", f.predictor, allPredictors); err != nil {
		return o, err
	}
	if f.markov {
		if f.flags.Changed("order") && o.Order != 1 {
			return o, wording.UsageErrorf("--markov means --order 1, not %d", o.Order)
		}
		if o.Order = 1; !f.flags.Changed("coder") {
			o.Coder = imagecodec.Huffman
		}
	}
	if err := checkFlagUses(f.flags, coderFlagUses, o.Coder); err != nil {
		return o, err
	}
	// The library would take a zero for its default.
	for _, name := range []string{"effort", "block", "bits", "golomb-m"} {
		if flag := f.flags.Lookup(name); flag.Changed && flag.Value.String() == "0" {
			return o, wording.UsageErrorf("--%s cannot be 0", name)
		}
	}
	if o.Coder != imagecodec.Auto {
		o.Effort = 0
	}
	if err := o.Validate(); err != nil {
		return o, wording.UsageError(err.Error())
	}
	return o, nil
}

func checkFlagUses(flags *pflag.FlagSet, uses []flagUse, coder imagecodec.Coder) error {
	for _, use := range uses {
		if flags.Changed(use.flag) && !slices.Contains(use.coders, coder) {
			return wording.UsageErrorf("--%s does not apply to --coder %v, only to %s", use.flag, coder, strings.Join(namesOf(use.coders), ", "))
		}
	}
	return nil
}

func namesOf[T fmt.Stringer](values []T) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.String()
	}
	return names
}

func named[T fmt.Stringer](flag, name string, values []T) (value T, err error) {
	names := namesOf(values)
	if i := slices.Index(names, name); i >= 0 {
		return values[i], nil
	}
	return value, wording.UsageErrorf("%s takes %s; not %q", flag, strings.Join(names, ", "), name)
}

// completeWith lets the shell offer a flag's values.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
