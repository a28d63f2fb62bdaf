// Command imghuff compresses grayscale images without loss, and shows their
// histograms and Huffman codes. docs/commands.md is its manual.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

var console = &terminal.Console{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}

var commands = []func() *cobra.Command{
	newEncodeCommand, newDecodeCommand, newVerifyCommand, newInfoCommand, newHistCommand, newCodeCommand, newCompareCommand,
}

// packagedVersion is set by the linker in packages.
var packagedVersion string

func main() {
	cleanUpOnSignal()
	os.Exit(run(os.Args[1:]))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "imghuff",
		Short: "Lossless compression of grayscale images with Huffman codes",
		Example: `  imghuff encode photo.png      write photo.hfi
  imghuff decode photo.hfi      get the picture back
  imghuff hist photo.png        show its histogram and Huffman code`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}

// run executes a command line and returns the exit status.
func run(args []string) int {
	root := newRootCommand()
	if len(args) == 0 {
		root.InitDefaultHelpCmd()
		root.InitDefaultCompletionCmd()
		fmt.Fprint(console.Err, root.UsageString())
		return exitUsage
	}
	// Whatever cobra rejects before a command starts is wrong usage.
	started := false
	for _, cmd := range root.Commands() {
		work := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			return work(cmd, args)
		}
	}
	root.SetArgs(args)
	root.SetFlagErrorFunc(suggestFlag)
	cmd, err := root, checkCommandLine(root, args)
	if err == nil {
		cmd, err = root.ExecuteC()
	}
	switch {
	case err == nil:
		return 0
	case terminal.IsClosedPipe(err):
		return exitClosedPipe
	case errors.Is(err, wording.ErrReported):
		return exitFailure
	case !started || errors.As(err, new(wording.UsageError)):
		// Cobra's suggestions come on further lines.
		fmt.Fprintf(console.Err, "imghuff: %s\nRun '%s --help' for usage.\n",
			wording.Printable(strings.Join(strings.Fields(err.Error()), " ")), cmd.CommandPath())
		return exitUsage
	}
	console.Print(err.Error())
	return exitFailure
}

func version() string {
	build, ok := debug.ReadBuildInfo()
	if !ok {
		return cmp.Or(packagedVersion, "(devel)")
	}
	for _, setting := range build.Settings {
		if setting.Key == "vcs.revision" && packagedVersion != "" {
			return fmt.Sprintf("%s+%.7s", packagedVersion, setting.Value)
		}
	}
	return cmp.Or(packagedVersion, build.Main.Version, "(devel)")
}
