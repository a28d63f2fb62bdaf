package main

import (
	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/archive"
	"github.com/imghuff/imghuff/internal/batch"
	"github.com/imghuff/imghuff/internal/wording"
)

// addFileFlags adds the flags of every command that takes many files.
func addFileFlags(cmd *cobra.Command) *batch.Options {
	o := &batch.Options{Console: console}
	cmd.Flags().BoolVarP(&o.Recursive, "recursive", "r", false, "take the files in folders and their subfolders")
	cmd.Flags().BoolVar(&o.JSON, "json", false, "print one line of JSON for each file")
	cmd.Flags().StringArrayVar((*[]string)(&o.Exclude), "exclude", nil, "leave out the files and folders that match this `pattern`; may be repeated")
	return o
}

// addBatchFlags adds the flags of the commands that code many files.
func addBatchFlags(cmd *cobra.Command) *batch.Options {
	o, flags := addFileFlags(cmd), cmd.Flags()
	flags.BoolVarP(&o.Quiet, "quiet", "q", false, "print only warnings and errors")
	flags.IntVar(&o.Threads, "threads", 0, "use at most `N` cores (default: all)")
	flags.Int64Var(&o.MaxPixels, "max-pixels", raster.DefaultMaxPixels, "refuse pages of more than `N` pixels")
	return o
}

func checkBatchFlags(o *batch.Options) error {
	switch {
	case o.Threads < 0:
		return wording.UsageError("--threads cannot be negative")
	case o.MaxPixels < 1:
		return wording.UsageError("--max-pixels must be at least 1")
	}
	return nil
}

// addOutputFlags adds the flags of the commands that write one file for each input.
func addOutputFlags(cmd *cobra.Command) *archive.Destination {
	to := &archive.Destination{}
	cmd.Flags().StringVarP(&to.Path, "output", "o", "", "write to this `path`: a file, a folder, or - for standard output")
	cmd.Flags().BoolVarP(&to.Force, "force", "f", false, "overwrite existing files, but never an input")
	cmd.Flags().BoolVar(&to.SkipExisting, "skip-existing", false, "pass over inputs whose output exists, to resume a run")
	return to
}

func checkOutputFlags(cmd *cobra.Command, to *archive.Destination) error {
	switch {
	case to.Force && to.SkipExisting:
		return wording.UsageError("-f and --skip-existing contradict each other")
	case to.Path == "" && cmd.Flags().Changed("output"):
		return wording.UsageError("-o is empty")
	}
	return nil
}

// needsInput is the check of arguments for a command that takes files.
func needsInput(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return wording.UsageError("name at least one input file, or - for standard input")
	}
	return nil
}
