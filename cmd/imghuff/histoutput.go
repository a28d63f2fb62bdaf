package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/wording"
)

// histOutputs are the flags that name what hist writes.
type histOutputs struct {
	report, plot, tree string
	force              bool
}

func addHistOutputs(cmd *cobra.Command) *histOutputs {
	f := &histOutputs{}
	cmd.Flags().StringVarP(&f.report, "output", "o", wording.StandardStream, "write the text, JSON or CSV to `FILE`")
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw the histogram and code lengths in `FILE`, a .png or .svg")
	cmd.Flags().StringVar(&f.tree, "tree", "", "draw the code tree in `FILE`, a .svg or .dot")
	cmd.Flags().BoolVarP(&f.force, "force", "f", false, "overwrite existing files, but never the input")
	cobra.CheckErr(cmd.MarkFlagFilename("plot", "png", "svg"))
	cobra.CheckErr(cmd.MarkFlagFilename("tree", "svg", "dot"))
	return f
}

func hasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

func (f *histOutputs) check(changed func(flag string) bool) error {
	switch {
	case changed("plot") && !hasExtension(f.plot, ".png") && !hasExtension(f.plot, ".svg"):
		return wording.UsageErrorf("--plot takes a file name that ends in .png or .svg, not %q", f.plot)
	case changed("tree") && !hasExtension(f.tree, ".svg") && !hasExtension(f.tree, ".dot"):
		return wording.UsageErrorf("--tree takes a file name that ends in .svg or .dot, not %q", f.tree)
	case f.report == "":
		return wording.UsageError("-o needs a file name")
	case hasExtension(f.report, ".png") || hasExtension(f.report, ".svg") || hasExtension(f.report, ".dot"):
		return wording.UsageErrorf("-o takes the text of the report; use --plot or --tree to draw %s", f.report)
	case f.plot != "" && f.tree != "" && (files.Identities{}).KeyOf(f.plot) == (files.Identities{}).KeyOf(f.tree):
		return wording.UsageErrorf("--plot and --tree both name %s", f.plot)
	}
	return nil
}

// A histFile is an output with what it is to hold.
type histFile struct {
	files.Target
	write func(io.Writer, *study.Analysis) error
}

// files lists the drawings that are asked for, and then the report.
func (f *histOutputs) files(input string, writeReport func(io.Writer, *study.Analysis) error) []histFile {
	inputs := files.SetOf(console, input)
	return slices.DeleteFunc([]histFile{
		{files.Target{Console: console, Name: f.plot, Flag: "--plot", Force: f.force, Inputs: inputs}, f.writePlot},
		{files.Target{Console: console, Name: f.tree, Flag: "--tree", Force: f.force, Inputs: inputs}, f.writeTree},
		{files.Target{Console: console, Name: f.report, Force: f.force, Inputs: inputs, Text: true}, writeReport},
	}, func(file histFile) bool { return file.Name == "" })
}

// drawingTitle leaves out the folders, as drawings are made to be passed on.
func drawingTitle(a *study.Analysis) string {
	return wording.Printable(filepath.Base(wording.InputName(a.Input)))
}

func (f *histOutputs) writePlot(w io.Writer, a *study.Analysis) error {
	plot, err := report.NewPlot(drawingTitle(a), a)
	switch {
	case err != nil:
		return wording.InFile(a.Input, err)
	case hasExtension(f.plot, ".svg"):
		return plot.WriteSVG(w)
	}
	return plot.WritePNG(w)
}

func (f *histOutputs) writeTree(w io.Writer, a *study.Analysis) error {
	tree, err := report.NewTree(drawingTitle(a), a)
	switch {
	case err != nil:
		return wording.InFile(a.Input, err)
	case hasExtension(f.tree, ".svg"):
		return tree.WriteSVG(w)
	}
	return tree.WriteDOT(w)
}

// writeHistFiles opens the files before the work, so that a bad name fails at
// once, and gives them their names only when all are whole.
func writeHistFiles(wanted []histFile, analyse func() (*study.Analysis, error)) (err error) {
	outputs := make([]*files.Output, len(wanted))
	for i, file := range wanted {
		if outputs[i], err = file.Create(); err != nil {
			return err
		}
		defer outputs[i].Discard()
	}
	analysis, err := analyse()
	if err != nil {
		return err
	}
	// Streams come last: a pager that quits early ends the process, which must not cost the files.
	if err := fillHistFiles(wanted, outputs, analysis, false); err != nil {
		return err
	}
	return fillHistFiles(wanted, outputs, analysis, true)
}

// fillHistFiles completes either the outputs that are streams or those that are not.
func fillHistFiles(wanted []histFile, outputs []*files.Output, a *study.Analysis, streams bool) error {
	var filled []*files.Output
	for i, out := range outputs {
		if out.IsStream() != streams {
			continue
		}
		if err := wanted[i].write(out, a); err != nil {
			return err
		}
		filled = append(filled, out)
	}
	for _, out := range filled {
		if err := out.Commit(); err != nil {
			return err
		}
		if !streams {
			console.Print("wrote " + out.Name)
		}
	}
	return nil
}
