package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/imghuff/imghuff/internal/wording"
)

// otherNames are what other programs call our commands and flags.
var otherNames = map[string]string{
	"compress": "encode", "pack": "encode",
	"decompress": "decode", "uncompress": "decode", "extract": "decode", "unpack": "decode", "restore": "decode",
	"test": "verify", "check": "verify",
	"list": "info", "ls": "info", "identify": "info",
	"histogram": "hist",
	"overwrite": "force", "level": "effort", "jobs": "threads", "grey": "gray", "grayscale": "gray", "crop": "region",
}

// checkCommandLine catches, with the likely intent, two slips that cobra would misread.
func checkCommandLine(root *cobra.Command, args []string) error {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	cmd, _, err := root.Find(args)
	if first := args[0]; err != nil && !strings.HasPrefix(first, "-") && !strings.HasPrefix(first, "__") {
		if meant := meantCommand(root, args); meant != nil {
			return wording.DidYouMean(fmt.Sprintf("unknown command %q", first), meant...)
		}
	}
	// Taken letter by letter, -force would write to a file named rce.
	for _, arg := range args {
		if arg == "--" {
			break
		}
		if name, _, _ := strings.Cut(arg, "="); err == nil && len(name) > 2 && name[0] == '-' && cmd.Flags().Lookup(name[1:]) != nil {
			return wording.UsageErrorf("unknown flag: %s. Did you mean this? -%s", name, name)
		}
	}
	return nil
}

// meantCommand returns the arguments that were probably meant, or nil.
func meantCommand(root *cobra.Command, args []string) []string {
	var names []string
	for _, cmd := range root.Commands() {
		names = append(names, cmd.Name())
	}
	info, err := os.Stat(args[0])
	meant := closest(args[0], names)
	switch {
	case meant != "" && (err != nil || len(args) > 1):
		return append([]string{meant}, args[1:]...)
	case strings.EqualFold(filepath.Ext(args[0]), ".hfi"):
		return append([]string{"decode"}, args...)
	case err == nil && info.IsDir():
		return append([]string{"encode", "-r"}, args...)
	case err == nil || filepath.Ext(args[0]) != "":
		return append([]string{"encode"}, args...)
	}
	return nil
}

// suggestFlag adds to the error about an unknown flag the nearest one, or the command that has it.
func suggestFlag(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return err
	}
	name := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName())
	var own, owners []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { own = append(own, f.Name) })
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(name) != nil {
			owners = append(owners, other.Name())
		}
	}
	if len(owners) > 0 {
		return fmt.Errorf("%w; it is a flag of %s", err, strings.Join(owners, ", "))
	}
	if meant := closest(name, own); meant != "" {
		return fmt.Errorf("%w. Did you mean this? --%s", err, meant)
	}
	return err
}

func closest(typed string, names []string) string {
	if meant := otherNames[strings.ToLower(typed)]; slices.Contains(names, meant) {
		return meant
	}
	return wording.Closest(typed, names)
}
